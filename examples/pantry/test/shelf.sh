#!/usr/bin/env bash
# The tests of the class Shelf. Run this file; it reports in TAP.
set -euo pipefail

here=$(dirname "${BASH_SOURCE[0]}")
# shellcheck source=../../../runtime/runtime.sh source-path=SCRIPTDIR
source "$here/../../../runtime/runtime.sh"
export FRAMEWORK_LIB=$here/../lib
require object shelf test

setup() {
  shelf::declare
  object::new shelf Shelf "$TEST_TMPDIR/counts" 2
}

test_changes_add_up() {
  shelf.change "green tea" 3
  shelf.change "green tea" -1
  test::assert_output "2 green tea" shelf.list
}

test_a_count_cannot_fall_below_zero() {
  shelf.change rice 1
  test::assert_status 1 shelf.change rice -2
  test::assert_output "1 rice" shelf.list
}

test_a_list_can_leave_out_the_plentiful() {
  shelf.change rice 9
  shelf.change salt 1
  test::assert_output "1 salt" shelf.list 2
}

test::run "$@"
