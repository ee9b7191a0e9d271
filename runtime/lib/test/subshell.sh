# shellcheck shell=bash
# bashlint role=library
# Running a command so that `set -e` still stops it. Bash ignores the option in all that runs below a `||`,
# `( … )` and `$( … )` included. A process substitution in a redirection is the one way out.

# Runs a command in a subshell, with `set -e` as it is here. Its stdout goes round the pipe that brings back its status.
test::_apart() {
  local _test_result _test_errexit=+e
  [[ ! -o errexit ]] || _test_errexit=-e
  {
    IFS= read -r _test_result < <(
      set +e
      trap - ERR
      (test::_call "$_test_errexit" "$@") >&195 195>&-
      printf '%s\n' $?
    )
  } 195>&1 || _test_result=1
  return "$_test_result"
}

# Like test::_apart, but sets `_test_output` to what `$( … )` would give.
test::_capture() {
  local _test_part _test_result
  _test_output=''
  while LC_ALL=C IFS= read -r -d '' _test_part; do
    _test_output+=$_test_part
  done < <(
    _test_result=0
    test::_apart "$@" || _test_result=$?
    printf '%03d\0' "$_test_result"
  )
  local LC_ALL=C
  [ ${#_test_output} -ge 3 ] || return 1
  _test_result=$((10#${_test_output: -3})) _test_output=${_test_output:0:${#_test_output}-3}
  while [ "${_test_output: -1}" = $'\n' ]; do _test_output=${_test_output:0:${#_test_output}-1}; done
  return "$_test_result"
}

# The whole work of a subshell: runs a command after `set $1`.
test::_call() {
  # On bash 3.2 this lets a run::trap in the command tell a crash from success.
  # bashlint-disable-next-line no-private-access
  if [ "${BASH_VERSINFO[0]}" -lt 4 ] && declare -F run::_claim >/dev/null; then run::_claim 0; fi
  set "$1"
  shift
  "$@"
}
