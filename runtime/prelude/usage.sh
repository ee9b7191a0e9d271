# shellcheck shell=bash
# Prints a function's usage. Loaded on first use.

# shellcheck source=comment.sh
source "$_RUNTIME_HOME/prelude/comment.sh" || return $?

# Prints the usage of the function whose failure is being handled.
_usageOfCaller() {
  local -a _USAGE_LINES _USAGE_LABEL=() _USAGE_NAMES _USAGE_VALUE _USAGE_TYPE _USAGE_REQUIRED _USAGE_REPEATED _USAGE_TEXT
  local _USAGE_SUMMARY _USAGE_DESCRIPTION _USAGE_SYNOPSIS _USAGE_CODES _USAGE_EXAMPLES _USAGE_NOTES
  local _frame _first=1 _name
  # A handler of the user's may stand between usageError and the throw.
  for ((_frame = 1; _frame < ${#FUNCNAME[@]}; _frame++)); do
    if [ "${FUNCNAME[_frame]}" = _callHandler ]; then
      _first=$_frame
      break
    fi
  done
  for ((_frame = _first; _frame < ${#FUNCNAME[@]}; _frame++)); do
    _name=${FUNCNAME[_frame]}
    [[ ${BASH_SOURCE[_frame]-} != "$_RUNTIME_HOME"/prelude/* ]] || continue
    _usageRead "$_name" || return 0
    [[ ${_name##*::} != _* || ${#_USAGE_LABEL[@]} -gt 0 || -n $_USAGE_SYNOPSIS ]] || continue
    [ ${#_USAGE_LINES[@]} -eq 0 ] || _usagePrint "$_name"
    return 0
  done
}

# Prints the usage of the function $1, unless the option $2 is a `-h` that means something else to it.
_usageAnswer() {
  local -a _USAGE_LINES _USAGE_LABEL=() _USAGE_NAMES _USAGE_VALUE _USAGE_TYPE _USAGE_REQUIRED _USAGE_REPEATED _USAGE_TEXT
  local _USAGE_SUMMARY _USAGE_DESCRIPTION _USAGE_SYNOPSIS _USAGE_CODES _USAGE_EXAMPLES _USAGE_NOTES _usageAt
  # With no comment to read there is little to say, but the function still must not run.
  _usageRead "$1" || _usageClear
  [ "$2" = --help ] || { _usageFindOption --help && _holds " ${_USAGE_NAMES[_usageAt]} " " $2 "; } || return 1
  _usagePrint "$1" || :
}

# Prints what _usageRead found, calling the function $1, with $2 at the end of the first line.
_usagePrint() {
  local _index _word _options='' _positionals='' _width=0
  for ((_index = 0; _index < ${#_USAGE_LABEL[@]}; _index++)); do
    _word=${_USAGE_NAMES[_index]##* }${_USAGE_VALUE[_index]:+ ${_USAGE_VALUE[_index]}}
    if ${_USAGE_REPEATED[_index]}; then _word+=...; fi
    ${_USAGE_REQUIRED[_index]} || _word="[$_word]"
    if [[ ${_USAGE_NAMES[_index]} == -* ]]; then _options+=" $_word"; else _positionals+=" $_word"; fi
    [ ${#_USAGE_LABEL[_index]} -le "$_width" ] || _width=${#_USAGE_LABEL[_index]}
  done
  printf 'Usage: %s\n' "${_USAGE_SYNOPSIS:-$1$_options$_positionals${2-}}"
  [ -z "$_USAGE_DESCRIPTION" ] || printf '\n%s\n' "$_USAGE_DESCRIPTION"
  [ -z "$_USAGE_NOTES" ] || printf '\n%s' "$_USAGE_NOTES"
  [ -z "$_positionals" ] || _usagePrintArguments Arguments '' "$_width"
  [ -z "$_options" ] || _usagePrintArguments Options - "$_width"
  _usagePrintSection 'Return codes' "$_USAGE_CODES"
  _usagePrintSection Examples "$_USAGE_EXAMPLES"
}

# Prints, under the title $1, the options if $2 is a dash, or else the positional arguments.
_usagePrintArguments() {
  local _index _note _dash
  printf '\n%s:\n' "$1"
  for ((_index = 0; _index < ${#_USAGE_LABEL[@]}; _index++)); do
    _dash=${_USAGE_NAMES[_index]:0:1}
    [ "${_dash/[!-]/}" = "$2" ] || continue
    _note=${_USAGE_TYPE[_index]#Flag}
    if ${_USAGE_REQUIRED[_index]}; then _note+="${_note:+, }required"; fi
    _usagePrintRow "$3" "${_USAGE_LABEL[_index]}" "${_USAGE_TEXT[_index]}${_note:+${_USAGE_TEXT[_index]:+ }($_note)}"
  done
}

_usagePrintRow() {
  if [ -n "$3" ]; then printf '  %-*s  %s\n' "$1" "$2" "$3"; else printf '  %s\n' "$2"; fi
}

_usagePrintSection() {
  local _rest=$2
  [ -z "$_rest" ] || printf '\n%s:\n' "$1"
  while [ -n "$_rest" ]; do
    printf '  %s\n' "${_rest%%$'\n'*}"
    _rest=${_rest#*$'\n'}
  done
}
