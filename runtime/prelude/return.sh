# shellcheck shell=bash
# Functions that end in a chosen status.

# Print a message on stderr and return a status. This is the plain handler.
# Argument: status - UnsignedInteger. Required. From 0 to 255.
# Argument: message... - EmptyString. Optional. Words, joined by spaces.
# Example: returnMessage 3 "no such user" || return $?
returnMessage() {
  local IFS=' ' _returnStatus=${1-}
  [ $# -eq 0 ] || shift
  [ $# -eq 0 ] || printf '%s\n' "$*" >&2
  _checkStatus returnMessage "$_returnStatus" || return $?
  return "$_returnStatus"
}

# Print a message on stderr and return 2.
# Argument: message... - EmptyString. Optional. Words, joined by spaces.
# Return Code: 2 - Always.
# Example: [ $# -eq 1 ] || returnArgument "expected one file" || return $?
returnArgument() {
  returnMessage 2 "$@"
}

# Print a message on stderr and return 1.
# Argument: message... - EmptyString. Optional. Words, joined by spaces.
# Return Code: 1 - Always.
# Example: [ -d .git ] || returnEnvironment "not a repository" || return $?
returnEnvironment() {
  returnMessage 1 "$@"
}

# The handler that prints the message, then the usage comment of the function that failed.
# A private function that documents no arguments is passed over for its caller.
# Argument: status - UnsignedInteger. Required. From 0 to 255.
# Argument: message... - EmptyString. Optional. Words, joined by spaces.
# Example: throwArgument usageError "no file given" || return $?
usageError() {
  returnMessage "$@" || :
  _checkStatus usageError "${1-}" 2>/dev/null || return $?
  if _usageLoad; then _usageOfCaller >&2; fi
  return "$1"
}

# If `--help` is among the arguments, before any `--`, print the calling function's usage comment and succeed.
# `-h` counts too if the comment lists it as another spelling of `--help`.
# Argument: argument... - EmptyString. Optional. The calling function's arguments.
# Return Code: 1 - Help was not asked for.
# Example: usageHelp "$@" && return 0
usageHelp() {
  while [[ $# -gt 0 && $1 != -- ]]; do
    if [ "$1" = --help ] || [ "$1" = -h ]; then
      _usageLoad && _usageAnswer "${FUNCNAME[1]-${0##*/}}" "$1" && return 0
    fi
    shift
  done
  return 1
}

# Only failures and command lines need the comment reader, so it stays out of the load time.
_usageLoad() {
  # shellcheck source=usage.sh
  declare -F _usageOfCaller >/dev/null || source "$_RUNTIME_HOME/prelude/usage.sh"
}

# Delete files and directories, then return a status.
# Argument: status - UnsignedInteger. Required. From 0 to 255.
# Argument: path... - EmptyString. Optional. What to delete. It need not exist.
# Example: catchEnvironment "$handler" mv "$draft" "$file" || returnClean $? "$draft" || return $?
returnClean() {
  _checkStatus returnClean "${1-}" || return $?
  local _returnStatus=$1 _returnPath
  shift
  for _returnPath in "$@"; do
    [ -z "$_returnPath" ] || rm -rf -- "$_returnPath" || :
  done
  return "$_returnStatus"
}

# Run undo steps, last first, then return a status. A step that fails is reported and the rest still run.
# A step cannot hold a `--` of its own: `rm -f -- FILE` is reported and left out, since it would run FILE.
# Argument: status - UnsignedInteger. Required. From 0 to 255.
# Argument: command... - EmptyString. Optional. Commands with their arguments, separated by `--`.
# Example: migrate || returnUndo $? rmdir "$release" -- rm "$release/app" || return $?
returnUndo() {
  _checkStatus returnUndo "${1-}" || return $?
  local _returnStatus=$1
  shift
  _undoSteps "$@"
  return "$_returnStatus"
}

_undoSteps() {
  local -a _undoStep=()
  while [[ $# -gt 0 && $1 != -- ]]; do
    _undoStep[${#_undoStep[@]}]=$1
    shift
  done
  if [ $# -gt 0 ]; then
    shift
    if [[ ${#_undoStep[@]} -gt 0 && -e ${1-} ]] && _undoLoad && _undoCutShort "$1" "${_undoStep[@]}"; then
      _undoStep=()
      while [[ $# -gt 0 && $1 != -- ]]; do shift; done
    fi
    _undoSteps "$@"
  fi
  [ ${#_undoStep[@]} -eq 0 ] || execute "${_undoStep[@]}" || :
}

_undoLoad() {
  # shellcheck source=undo.sh
  declare -F _undoCutShort >/dev/null || source "$_RUNTIME_HOME/prelude/undo.sh"
}

# Return a status, changed by the first pair that matches it.
# Argument: value - UnsignedInteger. Required. The status to look up.
# Argument: pair... - UnsignedInteger. Optional. FROM TO, any number of times.
# Example: grep -q x "$file" || returnMap $? 1 0 || return $?
returnMap() {
  local _mapped
  _mapValue returnMap "$@" || return $?
  _checkStatus returnMap "$_mapped" || return $?
  return "$_mapped"
}

# Print a value, changed by the first pair that matches it.
# Argument: value - EmptyString. Required. The text to look up.
# Argument: pair... - EmptyString. Optional. FROM TO, any number of times.
# Return Code: 2 - The value is missing or a pair is incomplete.
# Example: convertValue "$answer" y true n false
convertValue() {
  local _mapped
  _mapValue convertValue "$@" || return $?
  printf '%s\n' "$_mapped"
}

_mapValue() {
  [ $(($# % 2)) -eq 0 ] || returnArgument "$1: expected a value, then FROM TO pairs" || return $?
  _mapped=$2
  while shift 2 && [ $# -gt 0 ]; do
    if [ "$1" = "$_mapped" ]; then
      _mapped=$2
      break
    fi
  done
}

_checkStatus() {
  case $2 in [0-9] | [1-9][0-9] | 1[0-9][0-9] | 2[0-4][0-9] | 25[0-5]) return 0 ;; esac
  printf '%s\n' "$1: '$2' is not a status from 0 to 255" >&2
  return 2
}
