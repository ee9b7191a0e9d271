# shellcheck shell=bash
# Prints a function's usage. Loaded on first use.

# shellcheck source=comment.sh
source "$_RUNTIME_HOME/prelude/comment.sh" || return $?

# Prints the usage of the function whose failure is being handled.
_usageOfCaller() {
  local -a _USAGE_LINES _USAGE_LABEL=() _USAGE_NAMES _USAGE_VALUE _USAGE_TYPE _USAGE_REQUIRED _USAGE_REPEATED _USAGE_TEXT
  local _USAGE_SUMMARY _USAGE_DESCRIPTION _USAGE_SYNOPSIS _USAGE_CODES _USAGE_EXAMPLES _USAGE_NOTES
  local frame first=1 name
  # A handler of the user's may stand between usageError and the throw.
  for ((frame = 1; frame < ${#FUNCNAME[@]}; frame++)); do
    if [ "${FUNCNAME[frame]}" = _callHandler ]; then
      first=$frame
      break
    fi
  done
  for ((frame = first; frame < ${#FUNCNAME[@]}; frame++)); do
    name=${FUNCNAME[frame]}
    [[ ${BASH_SOURCE[frame]-} != "$_RUNTIME_HOME"/prelude/* ]] || continue
    _usageRead "$name" || return 0
    [[ ${name##*::} != _* || ${#_USAGE_LABEL[@]} -gt 0 || -n $_USAGE_SYNOPSIS ]] || continue
    [ ${#_USAGE_LINES[@]} -eq 0 ] || _usagePrint "$name"
    return 0
  done
}

# Prints what _usageRead found, calling the function $1, with $2 at the end of the first line.
_usagePrint() {
  local index word options='' positionals='' width=0
  for ((index = 0; index < ${#_USAGE_LABEL[@]}; index++)); do
    word=${_USAGE_NAMES[index]##* }${_USAGE_VALUE[index]:+ ${_USAGE_VALUE[index]}}
    if ${_USAGE_REPEATED[index]}; then word+=...; fi
    ${_USAGE_REQUIRED[index]} || word="[$word]"
    if [[ ${_USAGE_NAMES[index]} == -* ]]; then options+=" $word"; else positionals+=" $word"; fi
    [ ${#_USAGE_LABEL[index]} -le "$width" ] || width=${#_USAGE_LABEL[index]}
  done
  printf 'Usage: %s\n' "${_USAGE_SYNOPSIS:-$1$options$positionals${2-}}"
  [ -z "$_USAGE_DESCRIPTION" ] || printf '\n%s\n' "$_USAGE_DESCRIPTION"
  [ -z "$_USAGE_NOTES" ] || printf '\n%s' "$_USAGE_NOTES"
  [ -z "$positionals" ] || _usagePrintArguments Arguments '' "$width"
  [ -z "$options" ] || _usagePrintArguments Options - "$width"
  _usagePrintSection 'Return codes' "$_USAGE_CODES"
  _usagePrintSection Examples "$_USAGE_EXAMPLES"
}

# Prints, under the title $1, the options if $2 is a dash, or else the positional arguments.
_usagePrintArguments() {
  local index note dash
  printf '\n%s:\n' "$1"
  for ((index = 0; index < ${#_USAGE_LABEL[@]}; index++)); do
    dash=${_USAGE_NAMES[index]:0:1}
    [ "${dash/[!-]/}" = "$2" ] || continue
    note=${_USAGE_TYPE[index]#Flag}
    if ${_USAGE_REQUIRED[index]}; then note+="${note:+, }required"; fi
    _usagePrintRow "$3" "${_USAGE_LABEL[index]}" "${_USAGE_TEXT[index]}${note:+${_USAGE_TEXT[index]:+ }($note)}"
  done
}

_usagePrintRow() {
  if [ -n "$3" ]; then printf '  %-*s  %s\n' "$1" "$2" "$3"; else printf '  %s\n' "$2"; fi
}

_usagePrintSection() {
  local rest=$2
  [ -z "$rest" ] || printf '\n%s:\n' "$1"
  while [ -n "$rest" ]; do
    printf '  %s\n' "${rest%%$'\n'*}"
    rest=${rest#*$'\n'}
  done
}
