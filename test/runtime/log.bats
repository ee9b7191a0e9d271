load setup

ALL='require log; all() { log::debug d; log::info i; log::warn w; log::error e; }; '

@test "the level and DEBUG choose what is logged, all on stderr" {
  both "$ALL"'all; log::level'
  expect 0 normal "$(lines 'info: i' 'warning: w' 'error: e')"
  both "$ALL"'log::level quiet; all; log::level verbose; all'
  expect 0 '' "$(lines 'warning: w' 'error: e' 'debug: d' 'info: i' 'warning: w' 'error: e')"
  both 'require log; for DEBUG in "" 0 false no 1 app; do log::debug "$DEBUG"; done; log::level loud'
  expect 2 '' "$(lines 'debug: 1' 'debug: app' 'level: expected*Usage: log::level*')"
}

@test "messages are data, and die exits with 1" {
  both 'require log; IFS=:; for value; do log::warn "$value" end 2>&1; done; log::info 2>&1; log::die gone; echo alive' "${AWKWARD[@]}"
  expect 1 "$(printf 'warning: %s end\n' "${AWKWARD[@]}"; echo 'info: ')" 'error: gone'
}

@test "colour needs a terminal, and obeys NO_COLOR and TERM" {
  both 'require log; log::color red a b; log::color "$1" a' '$(touch x)'
  expect 2 'a b' 'no such colour*'
  local script=$BATS_TEST_TMPDIR/colors.sh shown
  echo 'source "$RUNTIME"; require log; TERM=xterm; log::error "$(log::color green a)"; NO_COLOR=1 log::error b; TERM=dumb log::error c' >"$script"
  if script --version >/dev/null 2>&1; then
    shown=$(FILE=$script script -qec '"$TEST_BASH" "$FILE"' /dev/null </dev/null)
  else
    shown=$(script -q /dev/null "$TEST_BASH" "$script" </dev/null)
  fi
  same "${shown//$'\r'/}" $'\e[31merror:\e[0m \e[32ma\e[0m\nerror: b\nerror: c'
}
