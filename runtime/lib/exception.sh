# shellcheck shell=bash
# Named exceptions. A thrown one is written to descriptor 198, which the innermost exception::try reads
# back through 199, so it gets out of subshells and pipelines.

# Throw an exception. This only returns 1, so follow it with `|| return $?`. Outside exception::try, it is printed.
# Argument: name - String. Required. Letters, digits, `_`, `.`, `:` and `-`.
# Argument: message... - EmptyString. Optional. What went wrong.
# Return Code: 1 - It was thrown.
# Return Code: 2 - A bad name.
# Example: exception::throw NotFound "no user $id" || return $?
exception::throw() {
  local IFS=' ' _name=${1-}
  case $_name in '' | *[!A-Za-z0-9_.:-]*)
    returnArgument "exception::throw: '$_name' is not an exception name" || return $?
    ;;
  esac
  shift
  if [ -z "${_EXCEPTION_TRYING-}" ] || ! printf '%s\0' "$_name $*" 2>/dev/null >&198; then
    printf '%s\n' "$_name${1+: }$*" >&2
  fi
  return 1
}

# Run a command in this shell, and handle the last exception thrown while it ran.
#
# The first --catch whose pattern fits runs `handler NAME MESSAGE`. An exception that none fits goes on
# to the enclosing exception::try. The status is that of a --finally function that failed, or
# else the handler's, or else the command's. As in any tested command, `set -e` is off inside them all.
# Argument: --catch pattern handler... - String. Optional. A name or glob, and the function that handles it.
# Argument: --finally function... - String. Optional. Run last, whatever happened, unless the shell exits.
# Argument: command - Callable. Required. The command.
# Argument: argument... - EmptyString. Optional. Its arguments.
# Return Code: 1 - An exception was not caught, or no temporary file could be made.
# Return Code: 2 - Bad arguments, or an unknown handler; the command was not run.
# Example: exception::try --catch NotFound create_user --finally disconnect load_user 7
exception::try() {
  local _exception_catches=() _exception_finals=() _exception_thrown='' _exception_status=0 _exception_word
  while [[ ${1-} == -* ]]; do
    case $1:$# in
      --:*) shift && break ;;
      --catch:[12] | --finally:1) returnArgument "exception::try: $1 lacks its function" || return $? ;;
      --catch:*) _exception_catches+=("$2" "$3") _exception_word=$3 && shift 3 ;;
      --finally:*) _exception_finals+=("$2") _exception_word=$2 && shift 2 ;;
      *) returnArgument "exception::try: unknown option '$1'" || return $? ;;
    esac
    builtin type -t -- "$_exception_word" >/dev/null ||
      returnArgument "exception::try: there is no function '$_exception_word'" || return $?
  done
  [ $# -gt 0 ] || returnArgument "exception::try: no command to run" || return $?
  exception::_watch "$@" || _exception_status=$?
  if [ -n "$_exception_thrown" ]; then
    _exception_status=0
    exception::_handle || _exception_status=$?
  fi
  ((${#_exception_finals[@]} == 0)) || for _exception_word in "${_exception_finals[@]}"; do
    "$_exception_word" || _exception_status=$?
  done
  return "$_exception_status"
}

# Runs a command, and sets `_exception_thrown` to the last "NAME MESSAGE" that it threw.
exception::_watch() {
  local _EXCEPTION_TRYING=true _exception_file _exception_record _exception_result=0
  _exception_file=$(command mktemp "${TMPDIR:-/tmp}/exception.XXXXXX") || return 1
  # shellcheck disable=SC2094 # Reading back what was written is the purpose.
  {
    command rm -f -- "$_exception_file"
    "$@" || _exception_result=$?
    while LC_ALL=C IFS= read -r -d '' _exception_record <&199; do _exception_thrown=$_exception_record; done
  } 198>>"$_exception_file" 199<"$_exception_file"
  return "$_exception_result"
}

# Gives `_exception_thrown` to the first pair in `_exception_catches` that fits, or else throws it again.
exception::_handle() {
  local _exception_name=${_exception_thrown%% *} _exception_message=${_exception_thrown#* }
  ((${#_exception_catches[@]} == 0)) || set -- "${_exception_catches[@]}"
  while [ $# -gt 0 ]; do
    # shellcheck disable=SC2053 # The pattern is a glob.
    if [[ $_exception_name == $1 ]]; then
      "$2" "$_exception_name" "$_exception_message"
      return $?
    fi
    shift 2
  done
  exception::throw "$_exception_name" ${_exception_message:+"$_exception_message"} || return $?
}
