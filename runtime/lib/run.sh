# shellcheck shell=bash
# Running programs, and cleaning up after them.

# shellcheck source=run/trap.sh
source "$_RUNTIME_HOME/lib/run/trap.sh" || return $?

_RUN_MODE=normal

# Set what run::command does, or print the setting.
# Argument: mode - String. Optional. `normal` runs, `verbose` shows and runs, `dry` only shows.
# Return Code: 2 - No such mode.
# Example: run::mode dry
run::mode() {
  if [ $# -eq 0 ]; then
    printf '%s\n' "$_RUN_MODE"
  elif [ "$#$1" = 1normal ] || [ "$#$1" = 1verbose ] || [ "$#$1" = 1dry ]; then
    _RUN_MODE=$1
  else
    throwArgument usageError "mode: expected normal, verbose or dry" || return $?
  fi
}

# Run a command, show it on stderr, or both, as run::mode says. Keeps the command's status.
# Argument: command... - EmptyString. Required. The command and its arguments.
# Return Code: 2 - No command was given.
# Example: run::command rm -r "$old" || return $?
run::command() {
  [ $# -gt 0 ] || throwArgument usageError "no command to run" || return $?
  [ "$_RUN_MODE" = normal ] || run::_show "$@"
  [ "$_RUN_MODE" = dry ] || "$@"
}

# Check that programs are installed, and name all that are not.
# Argument: program... - String. Required. A name to find on PATH, or a path.
# Return Code: 1 - One or more are missing.
# Return Code: 2 - No program was named.
# Example: run::need git tar || exit $?
run::need() {
  local _program _missing=''
  [ $# -gt 0 ] || throwArgument usageError "no program named" || return $?
  for _program in "$@"; do
    validate : Executable program "$_program" >/dev/null || _missing+="${_missing:+, }'$_program'"
  done
  [ -z "$_missing" ] || returnEnvironment "not installed: $_missing" || return $?
}

# Delete files or directories when this shell exits.
# Argument: path... - String. Required. A relative path is taken from the current directory.
# Return Code: 2 - A path is missing or blank.
# Example: work=$(mktemp -d) && run::remove_at_exit "$work"
run::remove_at_exit() {
  local _path
  for _path in "${@-}"; do
    [ -n "$_path" ] || throwArgument usageError "the path is blank" || return $?
    [[ $_path == /* ]] || _path=$PWD/$_path
    run::trap EXIT rm -rf -- "$_path" || return $?
  done
}

run::_show() {
  local _words
  printf -v _words ' %q' "$@"
  printf '+%s\n' "$_words" >&2
}
