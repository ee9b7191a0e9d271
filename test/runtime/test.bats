load setup

@test "tests run in written order, apart, between setup and teardown" {
  both 'require test; mkdir tmp; export TMPDIR=tmp; log=$PWD/log
    setup() { name=fresh; }
    teardown() { echo "down $name" >>"$log"; }
    test_z() { name=used; echo quiet; touch "$TEST_TMPDIR/file"; cd /; trap : EXIT; exit 0; }
    test_a() { test::assert_equal "$name$(ls "$TEST_TMPDIR")" fresh; }
    test::run; cat log; ls tmp'
  expect 0 "$(lines 1..2 'ok 1 - test_z' 'ok 2 - test_a' 'down fresh' 'down fresh')"
}

@test "filters choose tests, and running none fails" {
  both 'require test; test::run || echo $?
    test_one() { :; }
    test_two() { :; }
    test_three() { false; }
    test::run two one o; test::run "*" || echo $?'
  expect 0 "$(lines 1..0 1 1..2 'ok 1 - test_one' 'ok 2 - test_two' 1..0 1)" '*no tests ran*no tests ran'
}

@test "a failure counts when test::run is tested, and when the assertion's status is lost" {
  both 'require test
    test_command() { echo "ok 9 - fake"; false; echo "not reached"; }
    test_lost() { true | test::assert_equal a b | cat || :; }
    test::run | sed "s|/.*/||" || :; test::run >/dev/null || echo $?'
  expect 0 "$(lines 1..2 'not ok 1 - test_command' '# ok 9 - fake' '# ended with status 1' 'not ok 2 - test_lost' \
    "# snippet.sh:4: test::assert_equal: expected 'b', got 'a'" 1)"
}

@test "a failing setup or teardown fails the test" {
  both 'require test; test_it() { echo ran; }
    setup() { false; echo "not reached"; }; teardown() { echo down; }; test::run || echo $?
    setup() { :; }; teardown() { false; }; test::run || echo $?'
  expect 0 "$(lines 1..1 'not ok 1 - test_it' '# down' '# setup did not finish' 1 \
    1..1 'not ok 1 - test_it' '# ran' '# teardown failed' 1)"
}

@test "each assertion passes and fails" {
  both 'require test; quit() { echo "$2"; exit "$1"; }; is() { local name=$1; shift; "test::$name" "$@" >/dev/null 2>&1 && printf y || printf n; }
    is assert_equal "*" "*"; is assert_equal a "*"; is assert_equal ""; echo
    is assert_match abc "^a.c$"; is assert_match abc ^b; is assert_match a "("; echo
    is assert_number 1.5 -lt 10; is assert_number 1.0 -ne 1; is assert_number "a[\$(touch x)]" -eq 0; echo
    is assert_status 3 quit 3 a; is assert_status 0 quit 3 a; is assert_status 0; echo
    is assert_output a quit 0 a; is assert_output b quit 0 a; is assert_output a quit 1 a; echo
    is assert_throws A exception::throw A; is assert_throws A exception::throw B; is assert_throws A false; is fail why'
  expect 0 "$(lines ynn ynn ynn ynn ynn ynnn)"
}

@test "a double records calls from subshells, and lasts for one test" {
  both 'require test; values=("$@")
    test_doubled() {
      test::double cat 4; test::assert_status 4 cat a "b c"; test::assert_status 4 cat d
      test::assert_output "a b c
d" test::calls cat
      for value in "${values[@]}"; do
        test::double my::fetch 0 "$value"; test::assert_equal "$(my::fetch; echo .)" "$value
."
      done
    }
    test_real() { test::assert_output a cat <<<a; }
    test::run; test::double "a; touch x" || echo $?; test::double cat || echo $?; test::calls cat || echo $?' "${AWKWARD[@]}"
  expect 0 "$(lines 1..2 'ok 1 - test_doubled' 'ok 2 - test_real' 1 1 1)" '*takes NAME*no test is running*no double*'
}

@test "an assertion's command stops at its first failure, however the assertion is called" {
  both 'require test; stumble() { (exit 4) || return; }; load() { stumble; echo loaded; exception::throw Late || :; }
    test_status() { test::assert_status 4 load; test::assert_status 4 load || return; }
    test_output() { test::assert_output loaded load || :; }
    test_throws() { if test::assert_throws Late load; then :; fi; }
    test_relaxed() { set +e; test::assert_output loaded load; test::assert_status 0 load; test::assert_throws Late load; }
    test_still_strict() { test::assert_status 0 :; test::assert_output "" :; [[ -o errexit ]] || return; }
    test::run | sed "s|/.*/||" || :'
  expect 0 "$(lines 1..5 'ok 1 - test_status' 'not ok 2 - test_output' '# snippet.sh:4: test::assert_output: load failed with status 4' \
    'not ok 3 - test_throws' '# snippet.sh:5: test::assert_throws: expected load to throw Late, got no exception' \
    'ok 4 - test_relaxed' 'ok 5 - test_still_strict')"
}

@test "an assertion's command keeps its stdin, its stdout and its bytes" {
  both 'require test; set -E; trap "echo trapped" ERR
    echo fed | test::assert_status 0 cat; test::assert_output fed cat <<<fed; test::assert_status 1 false
    test::assert_output ab12 printf "a\0b12\n\n"; test::assert_output "$(printf "\351")" printf "\351\n"
    for value; do test::assert_output "$value" printf %s "$value"; done' "${AWKWARD[@]}"
  expect 0 fed
}

@test "a test that crashes fails, though it has something to clean up" {
  both 'require run test; crash() { run::trap EXIT :; : "${ABSENT?}"; }
    test_crash() { run::trap EXIT :; : "${ABSENT?}"; }
    test_asserted() { test::assert_status 0 crash; }
    test_ends() { run::trap EXIT :; }
    test_exits() { run::trap EXIT :; exit 0; }
    test::run | grep ok || :'
  expect 0 "$(lines 'not ok 1 - test_crash' 'not ok 2 - test_asserted' 'ok 3 - test_ends' 'ok 4 - test_exits')"
}
