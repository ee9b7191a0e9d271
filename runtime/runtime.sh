# shellcheck shell=bash source-path=SCRIPTDIR
# The bashlint runtime. Source this file for the prelude, then `require` the libraries that you need.

# An array cannot be exported, so a child shell loads afresh even under `set -a`.
[ -z "${_RUNTIME_LOADED[1]-}" ] || return 0

# Libraries load later, perhaps after a `cd`, so the runtime's own path has to be absolute.
_RUNTIME_START=$PWD _RUNTIME_BEFORE=${OLDPWD:-$PWD}
_RUNTIME_HOME=${BASH_SOURCE[0]}
[[ $_RUNTIME_HOME == /* ]] || _RUNTIME_HOME=$PWD/$_RUNTIME_HOME
while [ -L "$_RUNTIME_HOME" ]; do
  _RUNTIME_LINK=$(command readlink "$_RUNTIME_HOME") || return $?
  if [[ $_RUNTIME_LINK == /* ]]; then _RUNTIME_HOME=$_RUNTIME_LINK; else _RUNTIME_HOME=${_RUNTIME_HOME%/*}/$_RUNTIME_LINK; fi
done
_RUNTIME_HOME=${_RUNTIME_HOME%/*}

source "$_RUNTIME_HOME/prelude/return.sh" || return $?
source "$_RUNTIME_HOME/prelude/catch.sh" || return $?
source "$_RUNTIME_HOME/prelude/execute.sh" || return $?
source "$_RUNTIME_HOME/prelude/validate.sh" || return $?
source "$_RUNTIME_HOME/prelude/types.sh" || return $?
source "$_RUNTIME_HOME/prelude/require.sh" || return $?
_RUNTIME_LOADED[1]=true
