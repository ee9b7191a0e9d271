load setup

@test "run::command runs, shows or both" {
  both 'require run; run::command echo "a b"; run::mode verbose; run::command false c || echo $?
    run::mode dry; run::command touch x; run::mode; run::command 2>/dev/null || echo $?; run::mode wet 2>/dev/null'
  expect 2 "$(lines 'a b' 1 dry 2)" "$(lines '+ false c' '+ touch x')"
  both 'require run; run::mode verbose; run::command printf "%s\n" "$@" 2>/dev/null' "${AWKWARD[@]}"
  expect 0 "$(lines "${AWKWARD[@]}")"
}

@test "run::need names every missing program" {
  both 'require run; run::need ls /bin/sh; run::need no-a ls "$1" || echo $?; run::need 2>/dev/null' '$(touch x)'
  expect 2 1 "not installed: 'no-a', '\$(touch x)'"
}

@test "traps run last first, past a failure, with the status, and keep an earlier plain trap" {
  both 'require run; show() { echo "$1 $?"; }; trap "echo \"it'"'"'s \$?\"" EXIT
    run::trap EXIT show a; run::trap 0 false; run::trap EXIT show b; exit 7'
  expect 7 "$(lines 'b 7' 'a 7' "it's 7")"
  once -euo 'require run; f() { run::trap EXIT echo cleaned; false; }; f; echo alive'
  expect 1 cleaned
}

@test "trap commands are words, not code" {
  both 'require run; IFS=:; run::trap EXIT printf "%s\n" "$@" ""; run::trap EXIT echo "$@"; run::untrap EXIT echo "$@"' "${AWKWARD[@]}"
  expect 0 "$(lines "${AWKWARD[@]}")"
}

@test "run::untrap removes one entry, and the last restores the default" {
  both 'require run; run::trap SIGUSR1 echo a; run::trap USR1 echo b; run::trap 15 echo term; kill -USR1 $$
    run::untrap USR1 echo b; kill -USR1 $$; kill $$; run::untrap USR1 echo a; run::untrap TERM echo term; trap -p USR1 TERM; run::untrap USR1 echo a'
  expect 1 "$(lines b a a term)" '*no such trap*'
  both 'require run; for signal; do run::trap "$signal" : 2>/dev/null || printf %s $?; done; run::trap EXIT' KILL NOPE 99 '' -p '$(touch x)'
  expect 2 222222 'expected a signal and a command*Usage: run::trap*'
}

@test "a subshell runs its own traps and not its parent's" {
  both 'require run; trap "echo plain" EXIT; (run::trap EXIT echo first); run::trap EXIT echo parent
    (run::trap EXIT echo child); echo "$(run::trap EXIT echo captured)"; (trap "echo own" EXIT; run::trap EXIT echo added); echo end'
  expect 0 "$(lines first child captured added own end parent plain)"
}

@test "run::remove_at_exit deletes exactly those paths, even after cd or a signal" {
  both 'touch keep; "$BASH" -c '\''source "$RUNTIME"; require run; touch -- "$@"; mkdir -p d/e
      run::remove_at_exit "$@" d; cd d; kill $$; echo alive'\'' - "$@" 2>/dev/null & wait $! 2>/dev/null || echo $?; ls -A' "${AWKWARD[@]}"
  expect 0 "$(lines 143 keep)"
  both 'require run; run::remove_at_exit "" 2>/dev/null || run::remove_at_exit'
  expect 2 '' 'the path is blank*'
}

@test "a crash is a failure to the traps and to the caller" {
  local crash
  for crash in 'echo "$absent"' 'f() { : "${absent:?}"; }; f || :' 'exit "$absent"' 'for i in $absent; do :; done' \
    'readonly a=1; a=2' 'source ./absent' 'if then' 'echo "${a b}"'; do
    once -euo 'require run; show() { [ $? = 0 ] || echo failed; }; trap show EXIT; run::trap EXIT show'$'\n'"$crash"
    same "$((status > 0)) $output" "1 $(lines failed failed)" "$crash"
  done
  once -euo '"$BASH" -euc "source \"\$RUNTIME\"; require run; run::trap EXIT :; : \$absent" 2>/dev/null || echo failed'
  expect 0 failed
}

@test "no way of ending well is taken for a crash" {
  local ending
  for ending in : exit 'f() { exit 0; }; f' 'stop=exit; $stop 0' 'eval "exit 0"' 'execute exit 0' 'echo exit >f; source ./f' \
    'run::trap USR1 exit 0; kill -USR1 $$' 'exec 2>/dev/null; set -x'; do
    once -euo 'require run; show() { echo $?; }; run::trap EXIT show'$'\n'"$ending"
    same "$status $output" '0 0' "$ending"
  done
  both 'require run; add() { run::trap EXIT echo ran; }; deep() { add; (add; stop() { exit 0; }; stop); }
    (add); (deep); own() (add); own; (add; execute exit 0); "$BASH" -ec "source \"\$RUNTIME\"; require run; run::trap EXIT echo ran"'
  expect 0 "$(lines ran ran ran ran ran ran)"
  once -euo 'require run; stop() { exit 0; }; leave() { $1; }; work() { set -e; run::trap EXIT :; "$@"; }
    got=$(work stop); (work leave exit); work leave exit | cat; echo fine'
  expect 0 fine
}

@test "a crash in a subshell is a failure too" {
  once -euo 'require run; crash() { : "$absent"; }; work() { set -e; run::trap EXIT :; crash; }; set +e
    (work); echo $?; work | cat; echo $?; got=$(work); echo $?; work & wait $!; echo $?'
  expect 0 "$(lines 1 1 1 1)" '*absent*'
}
