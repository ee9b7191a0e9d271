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
  case $#:${1-} in
    0:) printf '%s\n' "$_RUN_MODE" ;;
    1:normal | 1:verbose | 1:dry) _RUN_MODE=$1 ;;
    *) throwArgument usageError "mode: expected normal, verbose or dry" || return $? ;;
  esac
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
  local program missing=''
  [ $# -gt 0 ] || throwArgument usageError "no program named" || return $?
  for program in "$@"; do
    validate : Executable program "$program" >/dev/null || missing+="${missing:+, }'$program'"
  done
  [ -z "$missing" ] || returnEnvironment "not installed: $missing" || return $?
}

# Delete files or directories when this shell exits.
# Argument: path... - String. Required. A relative path is taken from the current directory.
# Return Code: 2 - A path is missing or blank.
# Example: work=$(mktemp -d) && run::remove_at_exit "$work"
run::remove_at_exit() {
  local path
  for path in "${@-}"; do
    [ -n "$path" ] || throwArgument usageError "the path is blank" || return $?
    [[ $path == /* ]] || path=$PWD/$path
    run::trap EXIT rm -rf -- "$path" || return $?
  done
}

run::_show() {
  local words
  printf -v words ' %q' "$@"
  printf '+%s\n' "$words" >&2
}
