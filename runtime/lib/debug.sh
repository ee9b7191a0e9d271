# shellcheck shell=bash
# Finding out where a script is, and how it got there.

require run || return $?

_DEBUG_WARNED=$'\n'

# Print the calls that led here, innermost first, as `at FUNCTION (FILE:LINE)`.
# Example: debug::stack >&2
debug::stack() {
  debug::_frames 2
}

# Print the stack on stderr when a command fails or a signal arrives.
# ERR turns on `set -E`, so that failures in functions count. A signal still ends the script.
# Argument: event... - String. Required. ERR, INT, TERM or HUP.
# Return Code: 2 - No such event.
# Example: debug::dump_on ERR INT
debug::dump_on() {
  local _event
  for _event in "${@-}"; do
    case $_event in
      ERR) set -E ;;
      INT | TERM | HUP) ;;
      *) throwArgument usageError "event: expected ERR, INT, TERM or HUP, got \"$_event\"" || return $? ;;
    esac
    run::untrap "$_event" debug::_dump "$_event" 2>/dev/null || :
    run::trap "$_event" debug::_dump "$_event" || return $?
  done
}

# Fail, with the stack, if the calling function is nested in itself too deeply.
# Argument: limit - PositiveInteger. Optional. How many calls may be open at once; 1 if left out.
# Return Code: 1 - There are more.
# Return Code: 2 - The limit is not a positive integer.
# Example: debug::guard 50 || return $?
debug::guard() {
  local _name _depth=0
  validate usageError PositiveInteger limit "${1-1}" >/dev/null || return $?
  for _name in "${FUNCNAME[@]}"; do
    [ "$_name" != "${FUNCNAME[1]-}" ] || _depth=$((_depth + 1))
  done
  [ "$_depth" -gt "${1-1}" ] || return 0
  printf '%s\n' "${FUNCNAME[1]}: nested more than ${1-1} deep" >&2
  debug::_frames 2 >&2
  return 1
}

# Trace commands from here on, with file, line and function, if TRACE is on.
# TRACE is off when it is blank, 0, false, no or off.
# Example: debug::trace
debug::trace() {
  if _isOn "${TRACE-}"; then
    PS4='+ ${BASH_SOURCE[0]:+${BASH_SOURCE[0]##*/}}:$LINENO ${FUNCNAME[0]:-main}: '
    set -x
  fi
}

# Warn on stderr that the calling function is deprecated, once for each place that calls it.
# Argument: advice... - EmptyString. Optional. What to do instead.
# Example: debug::deprecated "use site::publish"
debug::deprecated() {
  local IFS=' ' _warning="${BASH_SOURCE[2]-$0}:${BASH_LINENO[1]-0}: ${FUNCNAME[1]-main} is deprecated"
  [[ $_DEBUG_WARNED != *$'\n'"$_warning"$'\n'* ]] || return 0
  _DEBUG_WARNED+=$_warning$'\n'
  printf '%s\n' "$_warning${1:+: $*}" >&2
}

debug::_dump() {
  local _status=$?
  if [ "$1" = ERR ]; then
    printf 'failed with status %s\n' "$_status" >&2
    debug::_frames 3 >&2
  else
    # Bash does not say which line a signal interrupted.
    printf 'interrupted by %s\n  at %s (%s)\n' "$1" "${FUNCNAME[2]-main}" "${BASH_SOURCE[2]-$0}" >&2
    debug::_frames 4 >&2
    _RUN_FATAL=true
  fi
}

debug::_frames() {
  local _frame
  for ((_frame = $1; _frame < ${#FUNCNAME[@]}; _frame++)); do
    printf '  at %s (%s:%s)\n' "${FUNCNAME[_frame]}" "${BASH_SOURCE[_frame]-$0}" "${BASH_LINENO[_frame - 1]}"
  done
}
