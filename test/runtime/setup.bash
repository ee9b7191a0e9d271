# shellcheck shell=bash
# Shared by the runtime's bats suites: `load setup`. BASHLINT_TEST_BASH chooses the bash under test.

ROOT=$(cd "${BASH_SOURCE[0]%/*}/../.." && pwd)
RUNTIME=$ROOT/runtime/runtime.sh
TEST_BASH=${BASHLINT_TEST_BASH:-bash}
export ROOT RUNTIME TEST_BASH
unset DEBUG TRACE NO_COLOR FRAMEWORK_LIB BUILD_HOME

# Values that must stay data. Those that are code would create the file `x`.
# shellcheck disable=SC2016,SC2034 # Unexpanded on purpose, and read by the suites.
AWKWARD=(
  'two words' ' padded ' $'line\nbreak' $'tab\there' $'ends\n' '*' '[a-z]?' '-n' '-e' '--' '-v' '--help'
  '$(touch x)' '`touch x`' 'a[$(touch x)]' '"; touch x; "' "'; touch x; '" '${HOME}' 'back\slash\' '%s%n'
  'a=b' '&' '~' '#' 'é✓' $'\001\177'
)

# On bash 3.2, an IFS with no space in front changes how some quoted arrays expand.
STRICT="IFS=\$'\\n\\t'; shopt -s nullglob extglob nocasematch;"

# Run a snippet in the bash under test with the runtime loaded: once plainly, once under `set -euo pipefail`
# with the IFS and shell options in STRICT.
# Fails if the two runs differ, or if either creates the file `x`. Sets `status`, `output` and `stderr`.
# Each run starts in an empty directory; files that the test made in BATS_TEST_TMPDIR are in `..`.
# Argument: snippet - String. Required. Bash source. It is run from a file, so usage comments work.
# Argument: argument... - EmptyString. Optional. The snippet's "$@".
# Example: both 'for value; do convertValue "$value"; done' "${AWKWARD[@]}"
both() {
  local plain
  once +euo "$@" || return 1
  plain="status $status"$'\n'"stdout: $output"$'\n'"stderr: $stderr"
  once -euo "$@" || return 1
  same "status $status"$'\n'"stdout: $output"$'\n'"stderr: $stderr" "$plain" 'strict options change the result'
}

# Like `both`, for a snippet whose result rightly depends on the options.
# Argument: options - String. Required. `-euo` or `+euo`.
# Argument: snippet - String. Required. Bash source.
# Argument: argument... - EmptyString. Optional. The snippet's "$@".
once() {
  local home=$BATS_TEST_TMPDIR options=''
  [ "$1" = +euo ] || options=$STRICT
  printf 'set %s pipefail; %s source "$RUNTIME"\n%s\n' "$1" "$options" "$2" >"$home/snippet.sh"
  shift 2
  rm -rf "$home/work" && mkdir "$home/work"
  status=0
  output=$(cd "$home/work" && exec "$TEST_BASH" "$home/snippet.sh" "$@" 2>"$home/stderr" </dev/null 3>&-) || status=$?
  stderr=$(<"$home/stderr")
  [ ! -e "$home/work/x" ] || same 'the file x' 'no file' 'a value was run as code'
}

# Check the last run.
# Argument: status - UnsignedInteger. Required. Its status.
# Argument: output - EmptyString. Optional. Its exact stdout, less final newlines. Blank if left out.
# Argument: stderr - EmptyString. Optional. A glob for its stderr. Blank if left out.
expect() {
  same "$status" "$1" "wrong status; stdout: $output; stderr: $stderr" || return 1
  same "$output" "${2-}" "wrong stdout; stderr: $stderr" || return 1
  # shellcheck disable=SC2053 # A glob on purpose.
  [[ $stderr == ${3-} ]] || same "$stderr" "${3-}" 'wrong stderr'
}

# Fail, showing both, unless two strings are equal.
# Argument: actual - EmptyString. Required. What happened.
# Argument: expected - EmptyString. Required. What should have.
# Argument: message - String. Optional. What a difference means.
same() {
  [ "$1" != "$2" ] || return 0
  printf '%s\n--- expected\n%s\n--- actual\n%s\n' "${3:-not the same}" "$2" "$1" >&2
  return 1
}

# Print each argument on a line: the expected output of a loop over values.
# Argument: line... - EmptyString. Required. The lines.
lines() {
  printf '%s\n' "$@"
}
