load setup

setup() { FILE=$BATS_TEST_TMPDIR/snippet.sh; }

@test "debug::stack lists the calls with their lines" {
  both $'require debug\ninner() { debug::stack; }\nouter() { inner; }\nouter'
  expect 0 "$(lines "  at inner ($FILE:3)" "  at outer ($FILE:4)" "  at main ($FILE:5)")"
}

@test "debug::dump_on ERR prints the stack once and keeps the status" {
  once -euo $'require debug; debug::dump_on ERR; debug::dump_on ERR; false || :\nf() {\n  sh -c "exit 3"\n}\nf'
  expect 3 '' "$(lines 'failed with status 3' "  at f ($FILE:[34])" "  at main ($FILE:6)")"
  both 'require debug; debug::dump_on 2>/dev/null || debug::dump_on "$1"' '$(touch x)'
  expect 2 '' 'event: expected*'
}

@test "debug::dump_on a signal prints the stack, runs other traps, and ends the script" {
  echo 'source "$RUNTIME"; require debug; run::trap TERM echo other; run::trap EXIT echo exit
    debug::dump_on TERM INT; f() { kill -s "$1" $$; echo alive; }; f "$1"' >"$BATS_TEST_TMPDIR/child.sh"
  both '"$BASH" ../child.sh TERM 2>err & wait $! 2>/dev/null || echo $?; cat err >&2'
  expect 0 "$(lines other exit 143)" 'interrupted by TERM*at f (*at main (*'
  # A background job ignores INT for good; Node starts its children with it restored.
  both 'node -p "child_process.spawnSync(process.argv[1], [\"../child.sh\", \"INT\"], { stdio: \"inherit\" }).signal" "$BASH"'
  expect 0 "$(lines exit SIGINT)" "$(lines 'interrupted by INT' '  at f (../child.sh)' '  at main (../child.sh:2)')"
}

@test "debug::guard stops runaway recursion" {
  both 'require debug; f() { debug::guard "$@" || return $?; echo in; g "$@"; }; g() { f "$@"; }; f 2 || echo $?; f 2>/dev/null'
  expect 1 "$(lines in in 1 in)" 'f: nested more than 2 deep*at f*at g*'
  both 'require debug; debug::guard "$1"' 'a[$(touch x)]'
  expect 2 '' 'limit: expected PositiveInteger*'
}

@test "debug::trace traces only when TRACE is on" {
  both 'require debug; debug::trace; TRACE=0; debug::trace; echo a'
  expect 0 a
  both $'require debug; TRACE=1; debug::trace\nf() { echo a; }; f'
  expect 0 a '*+ snippet.sh:3 main: f*+ snippet.sh:3 f: echo a'
}

@test "debug::deprecated warns once for each caller" {
  both $'require debug; old() { debug::deprecated "$@"; }\nfor i in 1 2; do old use "$1"; done\nold' '$(touch x)'
  expect 0 '' "$(lines "$FILE:3: old is deprecated: use \$(touch x)" "$FILE:4: old is deprecated")"
}
