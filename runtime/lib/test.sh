# shellcheck shell=bash
# bashlint role=library
# Tests for bash code. A test file defines functions named test_…, and ends with `test::run "$@"`.

require exception real || return $?

source "${BASH_SOURCE[0]%/*}/test/subshell.sh" || return $?

# Run the functions whose names start with `test_`, in the order they are written, and report in TAP.
#
# Each runs in a subshell under `set -e`, after `setup` and before `teardown` if those are defined, with an
# empty directory in TEST_TMPDIR. It fails if it returns other than 0 or any assertion in it failed.
# Argument: filter... - String. Optional. Run only the tests whose names contain one of these.
# Return Code: 1 - A test failed, or none ran.
# Example: test::run "$@"
test::run() {
  local _test_names=() _test_line _test_filter _test_passed=0 _TEST_HOME
  while IFS=' ' read -r _test_line _; do
    for _test_filter in "${@:-test_}"; do
      if _holds "$_test_line" "$_test_filter"; then _test_names+=("$_test_line") && break; fi
    done
  done <<<"$(test::_find)"
  printf '1..%s\n' "${#_test_names[@]}"
  ((${#_test_names[@]})) || returnEnvironment "test::run: no tests ran" || return $?
  _TEST_HOME=$(command mktemp -d "${TMPDIR:-/tmp}/test.XXXXXX") || return 1
  [[ $_TEST_HOME == /* ]] || _TEST_HOME=$PWD/$_TEST_HOME
  # Only in a process substitution does `set -e` still work when the caller wrote `test::run || …`.
  while LC_ALL=C IFS= read -r _test_line; do
    printf '%s\n' "$_test_line"
    [[ $_test_line != 'ok '* ]] || _test_passed=$((_test_passed + 1))
  done < <(test::_each "${_test_names[@]}")
  command rm -rf -- "$_TEST_HOME"
  ((_test_passed == ${#_test_names[@]}))
}

# Fail the test.
# Argument: message - String. Required. Why.
# Return Code: 1 - Always.
# Example: [ -f out.txt ] || test::fail "nothing was written"
test::fail() {
  test::_report "${1-failed}"
}

# Assert that two strings are the same.
# Argument: actual - EmptyString. Required. What the code gave.
# Argument: expected - EmptyString. Required. What it should have.
# Return Code: 1 - They differ.
# Example: test::assert_equal "$(text::upper a)" A
test::assert_equal() {
  [ $# -eq 2 ] || test::_report "takes ACTUAL EXPECTED" || return $?
  [ "$1" = "$2" ] || test::_report "expected '$2', got '$1'"
}

# Assert that text matches an extended regular expression.
# Argument: actual - EmptyString. Required. What the code gave.
# Argument: expression - String. Required. The regular expression.
# Return Code: 1 - It does not match.
# Example: test::assert_match "$version" '^[0-9]+\.[0-9]+$'
test::assert_match() {
  [ $# -eq 2 ] || test::_report "takes ACTUAL EXPRESSION" || return $?
  [[ $1 =~ $2 ]] || test::_report "expected a match for '$2', got '$1'"
}

# Assert a comparison of two numbers, which may have decimals.
# Argument: actual - String. Required. What the code gave.
# Argument: operator - String. Required. One of -lt, -le, -eq, -ne, -ge and -gt.
# Argument: expected - String. Required. The number to compare it with.
# Return Code: 1 - The comparison is false, or not of two numbers.
# Example: test::assert_number "$seconds" -lt 1.5
test::assert_number() {
  real::compare "$@" || test::_report "expected a number ${2-} ${3-}, got '${1-}'"
}

# Assert the status of a command, run in a subshell with the test's `set -e`.
# Argument: status - UnsignedInteger. Required. The status it should have.
# Argument: command - Callable. Required. The command.
# Argument: argument... - EmptyString. Optional. Its arguments.
# Return Code: 1 - It has another.
# Example: test::assert_status 2 deploy --no-such-option
test::assert_status() {
  local _test_expected=${1-} _test_status=0
  [ $# -ge 2 ] || test::_report "takes STATUS COMMAND [ARGUMENT...]" || return $?
  shift
  test::_apart "$@" || _test_status=$?
  [ "$_test_status" = "$_test_expected" ] || test::_report "expected status $_test_expected from $1, got $_test_status"
}

# Assert that a command, run in a subshell, succeeds and prints some text. Final newlines do not count.
# Argument: output - EmptyString. Required. What it should print on stdout.
# Argument: command - Callable. Required. The command.
# Argument: argument... - EmptyString. Optional. Its arguments.
# Return Code: 1 - It fails, or prints something else.
# Example: test::assert_output HI text::upper hi
test::assert_output() {
  local _test_expected _test_output
  [ $# -ge 2 ] || test::_report "takes OUTPUT COMMAND [ARGUMENT...]" || return $?
  _test_expected=$1
  while [[ $_test_expected == *$'\n' ]]; do _test_expected=${_test_expected%?}; done
  shift
  test::_capture "$@" || test::_report "$1 failed with status $?" || return $?
  [ "$_test_output" = "$_test_expected" ] || test::_report "expected '$_test_expected' from $1, got '$_test_output'"
}

# Assert that a command, run in a subshell, throws an exception.
# Argument: name - String. Required. The exception's name.
# Argument: command - Callable. Required. The command.
# Argument: argument... - EmptyString. Optional. Its arguments.
# Return Code: 1 - It throws none, or another.
# Example: test::assert_throws NotFound load_user 0
test::assert_throws() {
  local _test_expected=${1-} _test_thrown=''
  [ $# -ge 2 ] || test::_report "takes NAME COMMAND [ARGUMENT...]" || return $?
  shift
  exception::try --catch '*' test::_caught test::_apart "$@" || :
  { [ -n "$_test_thrown" ] && [ "$_test_thrown" = "$_test_expected" ]; } ||
    test::_report "expected $1 to throw $_test_expected, got ${_test_thrown:-no exception}"
}

# For the rest of this test, replace a function or program with one that records its calls.
# Argument: name - String. Required. What to replace.
# Argument: status - UnsignedInteger. Optional. What the double returns; 0 if left out.
# Argument: output - EmptyString. Optional. A line or more for it to print.
# Return Code: 1 - A bad name or status, or no test is running.
# Example: test::double curl 0 '{"ok":true}'
test::double() {
  local _quoted _name='^[A-Za-z_][A-Za-z0-9_.:-]*$' _status='^(1?[0-9]?[0-9]|2[0-4][0-9]|25[0-5])$'
  [[ ${1-} =~ $_name && ${2-0} =~ $_status && $# -le 3 ]] || test::_report "takes NAME [STATUS [OUTPUT]]" || return $?
  [ -n "${_TEST_STATE-}" ] || test::_report "no test is running" || return $?
  printf -v _quoted %q "${3+$3$'\n'}"
  : >|"$_TEST_STATE/calls.$1"
  eval "function $1 { test::_record $1 \"\$@\"; printf %s $_quoted; return ${2-0}; }"
}

# Print the arguments of each call to a double, joined by spaces, a call a line.
# Argument: name - String. Required. The double.
# Return Code: 1 - There is no such double.
# Example: test::assert_output "-s example.org" test::calls curl
test::calls() {
  [ -f "${_TEST_STATE-}/calls.${1-}" ] || test::_report "there is no double '${1-}'" || return $?
  command cat -- "$_TEST_STATE/calls.$1"
}

# Prints "NAME LINE FILE" for each test, in order.
test::_find() (
  shopt -s extdebug
  set +eE -f
  trap - ERR DEBUG RETURN
  compgen -A function test_ | while IFS= read -r _test_line; do declare -F -- "$_test_line"; done |
    LC_ALL=C command sort -k3 -k2,2n
)

# Prints the TAP lines of the named tests. It runs in a subshell of its own.
test::_each() {
  local _test_number=0 _test_name _test_line _test_status _TEST_STATE TEST_TMPDIR
  for _test_name in "$@"; do
    _test_number=$((_test_number + 1))
    _TEST_STATE=$_TEST_HOME/$_test_number TEST_TMPDIR=$_TEST_HOME/$_test_number/tmp _test_status=''
    command mkdir -p -- "$TEST_TMPDIR" || return 1
    set +e
    (test::_one "$_test_name") >"$_TEST_STATE/log" 2>&1 </dev/null
    [ ! -f "$_TEST_STATE/status" ] || IFS= read -r _test_status <"$_TEST_STATE/status"
    if [[ $_test_status == 0 && ! -e $_TEST_STATE/failed ]]; then
      printf 'ok %s - %s\n' "$_test_number" "$_test_name"
      continue
    fi
    printf 'not ok %s - %s\n' "$_test_number" "$_test_name"
    while LC_ALL=C IFS= read -r _test_line || [ -n "$_test_line" ]; do
      printf '# %s\n' "$_test_line"
    done <"$_TEST_STATE/log"
    if [ -z "$_test_status" ]; then
      printf '# setup did not finish\n'
    elif [ ! -e "$_TEST_STATE/failed" ]; then
      printf '# ended with status %s\n' "$_test_status"
    fi
  done
}

# The test has a subshell inside this one, so that a trap or `exit` of its own cannot skip the teardown.
test::_one() {
  ! declare -F teardown >/dev/null || trap 'teardown || test::_fault "teardown failed"' EXIT
  set -e
  if declare -F setup >/dev/null; then setup; fi
  set +e
  (test::_call -e "$1")
  printf '%s\n' $? >"$_TEST_STATE/status"
}

# Fails the test, at the line that called the assertion.
test::_report() {
  test::_fault "${BASH_SOURCE[2]-$0}:${BASH_LINENO[1]}: ${FUNCNAME[1]}: $1"
}

# The mark is a file, so that a failure counts even where its status is lost.
test::_fault() {
  printf '%s\n' "$1" >&2
  [ -z "${_TEST_STATE-}" ] || : >>"$_TEST_STATE/failed"
  return 1
}

test::_caught() {
  _test_thrown=$1
}

test::_record() {
  local IFS=' '
  printf '%s\n' "${*:2}" >>"$_TEST_STATE/calls.$1"
}
