# shellcheck shell=bash
# Reporting failures to a handler, which is called as `handler status message...`.

# Report an argument error to a handler.
# Argument: handler - Callable. Required. Called with 2 and the message.
# Argument: message... - EmptyString. Optional. What is wrong.
# Return Code: 2 - Always, even if the handler succeeds.
# Example: [ -n "$name" ] || throwArgument "$handler" "name is blank" || return $?
throwArgument() {
  _callHandler 2 "$@"
}

# Report an environment error to a handler.
# Argument: handler - Callable. Required. Called with 1 and the message.
# Argument: message... - EmptyString. Optional. What is wrong.
# Return Code: 1 - Always, even if the handler succeeds.
# Example: [ -w "$file" ] || throwEnvironment "$handler" "$file is read-only" || return $?
throwEnvironment() {
  _callHandler 1 "$@"
}

# Run a command, and report its failure as an argument error.
# Argument: handler - Callable. Required. Called with 2 and a message.
# Argument: command... - EmptyString. Required. The command and its arguments.
# Return Code: 2 - The command failed.
# Example: catchArgument "$handler" git check-ref-format "$ref" || return $?
catchArgument() {
  _runGuarded 2 "$@"
}

# Run a command, and report its failure as an environment error.
# Argument: handler - Callable. Required. Called with 1 and a message.
# Argument: command... - EmptyString. Required. The command and its arguments.
# Return Code: 1 - The command failed.
# Example: catchEnvironment "$handler" mkdir -p "$cache" || return $?
catchEnvironment() {
  _runGuarded 1 "$@"
}

# Run a command, and report its failure with a status of your choice.
# Argument: status - UnsignedInteger. Required. Returned if the command fails.
# Argument: handler - Callable. Required. Called with that status and a message.
# Argument: command... - EmptyString. Required. The command and its arguments.
# Example: catchCode 75 "$handler" mkdir "$lock" || return $?
catchCode() {
  _checkStatus catchCode "${1-}" || return $?
  _runGuarded "$@"
}

# Run a command, and report its failure with its own status.
# Argument: handler - Callable. Required. Called with the command's status and a message.
# Argument: command... - EmptyString. Required. The command and its arguments.
# Example: catchReturn "$handler" make all || return $?
catchReturn() {
  _runGuarded '' "$@"
}

# Run a command with its output in a log, which is shown only if the command fails.
# Argument: handler - Callable. Required. Called with 1 and a message.
# Argument: log - String. Required. A file to append to, or `-` for a temporary one.
# Argument: command... - EmptyString. Required. The command and its arguments.
# Return Code: 1 - The command failed, or the log cannot be written.
# Example: catchEnvironmentQuiet "$handler" - make all || return $?
catchEnvironmentQuiet() {
  [ $# -ge 3 ] || _callHandler 2 "${1-}" "expected a handler, a log and a command" || return $?
  local _quietHandler=$1 _quietLog=$2 _quietTemporary='' _quietStatus=0 _failure
  shift 2
  if [ "$_quietLog" = - ]; then
    _quietTemporary=$(command mktemp "${TMPDIR:-/tmp}/quiet.XXXXXX") ||
      _callHandler 1 "$_quietHandler" "cannot create a temporary log" || return $?
    _quietLog=$_quietTemporary
  fi
  true 2>/dev/null >>"$_quietLog" || _callHandler 1 "$_quietHandler" "cannot write to $_quietLog" || return $?
  [[ $_quietLog == /* ]] || _quietLog=$PWD/$_quietLog
  "$@" >>"$_quietLog" 2>&1 || _quietStatus=$?
  if [[ $_quietStatus -ne 0 && -f $_quietLog ]]; then command cat <"$_quietLog" >&2 || :; fi
  [ -z "$_quietTemporary" ] || command rm -f -- "$_quietLog"
  [ "$_quietStatus" -ne 0 ] || return 0
  _describeFailure "$_quietStatus" "$@"
  _callHandler 1 "$_quietHandler" "$_failure"
}

# Takes the status to report (blank for the command's own), the handler and the command.
_runGuarded() {
  [ $# -ge 3 ] || _callHandler 2 "${2-}" "no command to run" || return $?
  local _guardStatus=$1 _guardHandler=$2
  shift 2
  "$@" && return 0
  local _guardActual=$? _failure
  _describeFailure "$_guardActual" "$@"
  _callHandler "${_guardStatus:-$_guardActual}" "$_guardHandler" "$_failure"
}

# A misspelt handler must not swallow the message.
_callHandler() {
  local _handlerStatus=$1 _handlerName=${2-}
  shift $(($# < 2 ? $# : 2))
  if ! builtin type -t -- "$_handlerName" >/dev/null; then
    printf '%s\n' "no such handler: '$_handlerName'" >&2
    _handlerName=returnMessage
  fi
  "$_handlerName" "$_handlerStatus" "$@" || :
  return "$_handlerStatus"
}

_describeFailure() {
  local _failureStatus=$1
  shift
  printf -v _failure ' %q' "$@"
  _failure="failed with status $_failureStatus:$_failure"
}
