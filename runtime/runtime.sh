# shellcheck shell=bash
# The bashlint runtime. Source this file for the prelude, then `require` the libraries that you need.

if declare -F _requireOnce >/dev/null; then return 0; fi

# Libraries load later, perhaps after a `cd`, so the runtime's own path has to be absolute.
_RUNTIME_START=$PWD
_RUNTIME_HOME=${BASH_SOURCE[0]}
[[ $_RUNTIME_HOME == /* ]] || _RUNTIME_HOME=$PWD/$_RUNTIME_HOME
_RUNTIME_HOME=${_RUNTIME_HOME%/*}

# shellcheck source-path=SCRIPTDIR
source "$_RUNTIME_HOME/prelude/return.sh" || return $?
source "$_RUNTIME_HOME/prelude/catch.sh" || return $?
source "$_RUNTIME_HOME/prelude/execute.sh" || return $?
source "$_RUNTIME_HOME/prelude/validate.sh" || return $?
source "$_RUNTIME_HOME/prelude/types.sh" || return $?
source "$_RUNTIME_HOME/prelude/require.sh" || return $?
