# shellcheck shell=bash
# Ways to run a command that need no handler.

# Run a command. If it fails, print it on stderr and keep its status.
# Argument: command... - EmptyString. Required. The command and its arguments.
# Example: execute cp "$from" "$to" || return $?
execute() {
  _runGuarded '' returnMessage "$@"
}

# Run a command on the arguments after `--` or, if there are none, once on each line of stdin.
# Stops at the first failure, with its status. A second `--` straight after the first is dropped, and stdin is then
# not read even if nothing follows.
# Argument: command... - EmptyString. Required. The command and its first arguments, `--`, then the rest.
# Return Code: 2 - No command was given.
# Example: shout() { executeInputSupport printf '%s!\n' -- "$@"; }
executeInputSupport() {
  local -a _inputCommand=()
  local _inputLine
  while [[ $# -gt 0 && $1 != -- ]]; do
    _inputCommand[${#_inputCommand[@]}]=$1
    shift
  done
  [ ${#_inputCommand[@]} -gt 0 ] || returnArgument "executeInputSupport: no command to run" || return $?
  if [ $# -gt 1 ]; then
    shift
    [ "$1" != -- ] || shift
    "${_inputCommand[@]}" ${1+"$@"} || return $?
    return 0
  fi
  while IFS= read -r _inputLine || [ -n "$_inputLine" ]; do
    "${_inputCommand[@]}" "$_inputLine" </dev/null || return $?
  done
}

# Run a command and drop its stdout.
# Argument: command... - EmptyString. Required. The command and its arguments.
# Example: muzzle pushd "$directory" || return $?
muzzle() {
  "$@" >/dev/null
}

# Run a command and drop its status.
# Argument: command... - EmptyString. Required. The command and its arguments.
# Example: muzzleReturn rmdir "$cache"
muzzleReturn() {
  "$@" || :
}

# Runs a command of the runtime's own with nocasematch off.
_matchingCase() {
  local _caseBefore=-u _caseStatus=0
  if shopt -q nocasematch; then _caseBefore=-s; fi
  shopt -u nocasematch
  "$@" || _caseStatus=$?
  shopt "$_caseBefore" nocasematch
  return "$_caseStatus"
}
