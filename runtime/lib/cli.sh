# shellcheck shell=bash
# Command lines built from functions and their usage comments.

require run || return $?

_CLI_VERSION=''

# Run the function that a command line names: `db migrate` runs PREFIX::db::migrate.
# Its usage comment gives the options, the types and `--help`. It gets its checked positional arguments in "$@",
# and each option in a variable: `--dry-run` is CLI_DRY_RUN, true or false, and `--tag name...` is the array CLI_TAG.
# PREFIX::_setup runs first and PREFIX::_teardown last, even on exit; each group of commands may have its own.
# The comment of a `_setup` describes the program or the group, and lists the options that all its commands take.
# Argument: prefix - String. Required. The namespace of the commands. Its private functions are not commands.
# Argument: argument... - EmptyString. Optional. The command line.
# Return Code: 1 - A command's source file cannot be read.
# Return Code: 2 - The command line is wrong.
# Example: cli::main notes "$@"
cli::main() {
  [ -n "${1-}" ] || throwArgument usageError "no prefix given" || return $?
  local _CLI_PREFIX=$1 _CLI_NODE _CLI_ASKED=''
  local -a _CLI_GROUPS=() _CLI_ARGUMENTS=()
  shift
  # shellcheck source=cli/parse.sh
  declare -F cli::_read >/dev/null || source "$_RUNTIME_HOME/lib/cli/parse.sh" || return $?
  cli::_read "$@" || return $?
  [ -n "$_CLI_ASKED" ] || cli::_enter 0
}

# Give the program a `--version`, which prints its name and this version, and runs nothing. Call it before cli::main.
# Argument: version - String. Required. The version.
# Return Code: 2 - Not exactly one version was given.
# Example: cli::version 1.4.0
cli::version() {
  [[ $# -eq 1 && -n $1 ]] || throwArgument usageError "expected one version" || return $?
  _CLI_VERSION=$1
}

# Runs the setup of group number $1, what is inside the group, then its teardown.
# Nothing here tests a status with `||`, which would switch `set -e` off inside the user's functions.
cli::_enter() {
  if [ "$1" -eq ${#_CLI_GROUPS[@]} ]; then
    if [ ${#_CLI_ARGUMENTS[@]} -eq 0 ]; then "$_CLI_NODE"; else "$_CLI_NODE" "${_CLI_ARGUMENTS[@]}"; fi
    return $?
  fi
  local _cliSetup=${_CLI_GROUPS[$1]}::_setup _cliTeardown=${_CLI_GROUPS[$1]}::_teardown _cliStatus=0
  if declare -F "$_cliSetup" >/dev/null; then
    "$_cliSetup"
    _cliStatus=$?
    [ "$_cliStatus" -eq 0 ] || return "$_cliStatus"
  fi
  declare -F "$_cliTeardown" >/dev/null || _cliTeardown=''
  [ -z "$_cliTeardown" ] || run::trap EXIT "$_cliTeardown"
  cli::_enter $(($1 + 1))
  _cliStatus=$?
  if [ -n "$_cliTeardown" ]; then
    run::untrap EXIT "$_cliTeardown"
    { returnMessage "$_cliStatus"; "$_cliTeardown"; } || _cliStatus=$((_cliStatus == 0 ? $? : _cliStatus))
  fi
  return "$_cliStatus"
}
