# shellcheck shell=bash
# Traps that stack. Entry N has the key "SIGNAL quoted-command" and _RUN_LENGTHS[N] words from _RUN_WORDS[_RUN_STARTS[N]].
# A removed entry has a blank key, and a trap that was there before ours has the key "SIGNAL ".

_RUN_KEYS=() _RUN_STARTS=() _RUN_LENGTHS=() _RUN_WORDS=()
_RUN_OWNER=$$ _RUN_DEPTH=0

# Add a command to those that run on a signal. They run last first, each with the `$?` that the trap saw.
# A trap already set with `trap` stays, and runs last. A subshell starts with none.
# As with `trap`, the script carries on after a signal unless a command exits.
# Argument: signal - String. Required. EXIT, ERR, or a signal such as INT, SIGTERM or 1.
# Argument: command... - EmptyString. Required. The command and its arguments: words, not code.
# Return Code: 2 - The signal cannot be trapped, or no command was given.
# Example: run::trap EXIT rmdir "$lock"
run::trap() {
  local _runSignal _runKey _runBefore
  _matchingCase run::_prepare "$@" || return $?
  shift
  _runBefore=$(trap -p "$_runSignal")
  if [[ -n $_runBefore && $_runBefore != *"'run::_dispatch "* ]]; then
    _runBefore=${_runBefore#trap -- }
    run::_push "$_runSignal " eval "eval ${_runBefore% *}"
  fi
  run::_push "$_runKey" "$@"
  # shellcheck disable=SC2064 # The signal's name is meant to expand now.
  trap "run::_dispatch $_runSignal \$?" "$_runSignal"
}

# Remove a command that run::trap added, without running it.
# Argument: signal - String. Required. As given to run::trap.
# Argument: command... - EmptyString. Required. The same words. If they were added twice, the later goes.
# Return Code: 1 - There is no such trap.
# Return Code: 2 - The signal cannot be trapped, or no command was given.
# Example: run::untrap EXIT rmdir "$lock"
run::untrap() {
  local _runSignal _runKey _index _found=false _others=false
  _matchingCase run::_prepare "$@" || return $?
  for ((_index = ${#_RUN_KEYS[@]} - 1; _index >= 0; _index--)); do
    if ! $_found && [ "${_RUN_KEYS[_index]}" = "$_runKey" ]; then
      _RUN_KEYS[_index]='' _found=true
    elif [[ ${_RUN_KEYS[_index]} == "$_runSignal "* ]]; then
      _others=true
    fi
  done
  $_found || returnEnvironment "run::untrap: no such trap: $_runKey" || return $?
  # A plain `trap` may have replaced ours since; that one is not ours to remove.
  if ! $_others && [[ $(trap -p "$_runSignal") == *"'run::_dispatch "* ]]; then trap - "$_runSignal"; fi
}

# Sets _runSignal and _runKey from a signal and a command.
run::_prepare() {
  [ $# -ge 2 ] || throwArgument usageError "expected a signal and a command" || return $?
  _runSignal=${1#SIG}
  case $_runSignal in
    0) _runSignal=EXIT ;;
    [1-9] | [1-9][0-9]) _runSignal=$(builtin kill -l "$_runSignal" 2>/dev/null) || _runSignal='' ;;
  esac
  # Through `builtin`, the kill of bash 3.2 prints the prefix.
  _runSignal=${_runSignal#SIG}
  case $_runSignal in '' | KILL | STOP | DEBUG | RETURN | [0-9]* | *[![:upper:][:digit:]]*) _runSignal=NONE ;; esac
  trap -p "$_runSignal" >/dev/null 2>&1 || throwArgument usageError "cannot trap '$1'" || return $?
  shift
  printf -v _runKey ' %q' "$@"
  _runKey=$_runSignal$_runKey
  run::_claim 3
}

# A subshell inherits the entries, but must not clean up after its parent. ERR alone is inherited, under `set -E`.
# _RUN_DEPTH is a number of open calls that the subshell had when it was claimed: all but the innermost $1 of our callers.
run::_claim() {
  local _self _index
  # Bash 3.2 has no BASHPID.
  _self=${BASHPID:-$(exec /bin/sh -c 'echo "$PPID"')}
  [ "$_self" != "$_RUN_OWNER" ] || return 0
  _RUN_OWNER=$_self _RUN_DEPTH=$((${#FUNCNAME[@]} - 1 - $1))
  for ((_index = 0; _index < ${#_RUN_KEYS[@]}; _index++)); do
    [[ ${_RUN_KEYS[_index]} == 'ERR '* ]] || _RUN_KEYS[_index]=''
  done
  # Until a subshell changes some trap, `trap -p` shows its parent's.
  trap - URG
}

run::_push() {
  local _index=${#_RUN_KEYS[@]}
  _RUN_KEYS[_index]=$1 _RUN_STARTS[_index]=${#_RUN_WORDS[@]} _RUN_LENGTHS[_index]=$(($# - 1))
  while shift && [ $# -gt 0 ]; do _RUN_WORDS[${#_RUN_WORDS[@]}]=$1; done
}

# A command may set _RUN_FATAL, to have the signal end the shell once the others have run.
run::_dispatch() {
  # On bash 3.2 a `[[` in a trap replaces BASH_COMMAND.
  local _runLast=${BASH_COMMAND-} _runEntry _runWord _runCrashed=false _RUN_FATAL=false
  local -a _runCommand
  if [[ ${BASH_VERSINFO[0]} -lt 4 && -o errexit && $1$2 == EXIT0 ]] && run::_crashed "$_runLast"; then
    _runCrashed=true
    set -- EXIT 1
  fi
  for ((_runEntry = ${#_RUN_KEYS[@]} - 1; _runEntry >= 0; _runEntry--)); do
    [[ ${_RUN_KEYS[_runEntry]} == "$1 "* ]] || continue
    _runCommand=()
    for ((_runWord = 0; _runWord < _RUN_LENGTHS[_runEntry]; _runWord++)); do
      _runCommand[_runWord]=${_RUN_WORDS[_RUN_STARTS[_runEntry] + _runWord]}
    done
    { returnMessage "$2"; "${_runCommand[@]}"; } || :
  done
  if $_runCrashed; then exit 1; fi
  if $_RUN_FATAL; then
    trap - "$1"
    # A calling shell stops only if its child died of INT. Bash 3.2 may skip the EXIT trap if it dies of another.
    [ "$1" != INT ] || builtin kill -s INT "$_RUN_OWNER"
    exit $((128 + $(builtin kill -l "$1")))
  fi
}

# Under `set -e`, bash 3.2 meets an unset variable or a syntax error by running the EXIT trap on the spot with the
# last command's status, and then exits with that. This tells such a crash, in the command $1, from a good end.
run::_crashed() {
  # A trace has a `+` for each reader of commands: this substitution, the trap and, unless it has been left, the script.
  [[ $(exec 2>&1 && PS4=+ && set -x && :) == *+++: ]] || return 1
  [ "$_RUN_OWNER" != $$ ] || return 0
  # A subshell's end, and `exit` in `$( … )`, do not leave that reader. But the end is never inside a call it made.
  [[ $((${#FUNCNAME[@]} - 2)) -gt $_RUN_DEPTH && " $1 " != *' exit '* && $1 != '"$@"'* ]]
}
