# shellcheck shell=bash
# The library loader.

_REQUIRE_LOADED=$'\n'

# Load libraries, each at most once.
# Looks for NAME.sh in the directory FRAMEWORK_LIB, if that is set, then among the runtime's own.
# A library is read inside a function, so it sets its globals by assignment, not with `declare`.
# Argument: name... - String. Required. A library's name, without `.sh`.
# Return Code: 1 - A library is missing or failed to load.
# Return Code: 2 - A name is blank, absolute, ends in `.sh` or holds `..`.
# Example: require text list
require() {
  [ $# -gt 0 ] || returnArgument "require: no library named" || return $?
  # Bash 3.2 parses bytes faster than characters. A user's library may depend on the locale; ours do not.
  [[ ${BASH_VERSINFO[0]} -gt 3 || -n ${FRAMEWORK_LIB-}${LC_ALL-} ]] || local LC_ALL=C
  while [ $# -gt 0 ]; do
    case $1 in
      *.sh) returnArgument "require: leave the .sh off '$1'" || return $? ;;
      '' | /* | *..* | *$'\n'*) returnArgument "require: '$1' is not a library name" || return $? ;;
    esac
    if [[ ${BASH_SOURCE[1]-} == "$_RUNTIME_HOME"/lib/* ]]; then
      _requireOnce "runtime $1" "$_RUNTIME_HOME/lib/$1.sh" || return $?
    elif _holds "$_REQUIRE_LOADED" $'\n'"user $1"$'\n'; then
      :
    elif [[ -n ${FRAMEWORK_LIB-} && -f $FRAMEWORK_LIB/$1.sh ]]; then
      _requireOnce "user $1" "$FRAMEWORK_LIB/$1.sh" || return $?
    elif [[ $1 != */* && -f $_RUNTIME_HOME/lib/$1.sh ]]; then
      _requireOnce "runtime $1" "$_RUNTIME_HOME/lib/$1.sh" || return $?
    else
      returnEnvironment "require: no library '$1' in ${FRAMEWORK_LIB:+$FRAMEWORK_LIB or }the runtime" || return $?
    fi
    shift
  done
}

# The key is recorded before the file is read, which is what ends a cycle.
_requireOnce() {
  ! _holds "$_REQUIRE_LOADED" $'\n'"$1"$'\n' || return 0
  local _requireKey=$1 _requireFile=$2 _requireErrexit=+e _requireStatus=0
  [[ $_requireFile == /* ]] || _requireFile=$PWD/$_requireFile
  _REQUIRE_LOADED+=$_requireKey$'\n'
  [[ ! -o errexit ]] || _requireErrexit=-e
  set --
  # Under `set -e`, bash 3.2 exits at a failure in a sourced file even when the status is tested.
  set +e
  # shellcheck source=/dev/null
  source "$_requireFile" || _requireStatus=$?
  [ "$_requireErrexit" = +e ] || set -e
  [ "$_requireStatus" -ne 0 ] || return 0
  _REQUIRE_LOADED=${_REQUIRE_LOADED%%$'\n'"$_requireKey"$'\n'*}$'\n'${_REQUIRE_LOADED#*$'\n'"$_requireKey"$'\n'}
  returnEnvironment "require: $_requireFile failed to load" || return $?
}

# Whether $1 contains $2. Unlike `[[` and `case`, this does not obey nocasematch.
_holds() { [[ $1 == *"$2"* ]] && [ "${1%%"$2"*}" != "$1" ]; }
