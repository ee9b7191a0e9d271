load setup

library() {
  mkdir -p "$BATS_TEST_TMPDIR/my libs"
  printf '%s\n' "$2" >"$BATS_TEST_TMPDIR/my libs/$1.sh"
  export FRAMEWORK_LIB="$BATS_TEST_TMPDIR/my libs"
}

@test "loading prints nothing, changes no option or trap, and sets only namespaced variables" {
  cat >"$BATS_TEST_TMPDIR/load.sh" <<'END'
set "$1" pipefail
state() { set +o; shopt; trap; printf '%q %s\n' "$IFS" "$PWD"; compgen -v | grep -Ev '^(_|PIPESTATUS|BASH_.*|_?(RUNTIME|REQUIRE|CLI|CONFIG|DATE|DEBUG|EXCEPTION|HASH|LIST|LOG|OBJECT|REAL|RUN|TEST|TEXT)_.*)$'; }
state >before
source "$RUNTIME"
for _RUN_FILE in "$ROOT"/runtime/lib/*.sh; do _RUN_FILE=${_RUN_FILE##*/}; require "${_RUN_FILE%.sh}" || exit; done
log::level quiet
source "$RUNTIME"; require log
state >after
diff before after && log::level
END
  both '"$BASH" ../load.sh -euo && "$BASH" ../load.sh +euo && "$BASH" -O extglob -O nullglob ../load.sh -euo'
  expect 0 "$(lines quiet quiet quiet)"
}

@test "the runtime loads by a relative path or a link, and still finds its libraries after cd" {
  both 'cd "$ROOT/runtime"; "$BASH" -c "source runtime.sh; cd /; require log; log::level"
    cd "$OLDPWD"; ln -s "$RUNTIME" one.sh; mkdir d; ln -s ../one.sh d/two.sh
    "$BASH" -c "source d/two.sh; cd /; require log; log::level"'
  expect 0 "$(lines normal normal)"
}

@test "a child shell loads afresh, even if everything was exported" {
  both '"$BASH" -ac '\''source "$RUNTIME"; require run; "$BASH" -uc "source \"\$RUNTIME\"; require run; run::trap EXIT echo child"'\'
  expect 0 child
}

@test "require loads each library once, with no arguments, and survives a cycle" {
  library a 'echo "a $#"; require b; a::f() { echo f; }'
  library b 'require a; echo b'
  library '$(touch x) *' 'echo odd'
  both 'require a b; require a "$1" "$1"; a::f' '$(touch x) *'
  expect 0 "$(lines 'a 0' b odd f)"
}

@test "FRAMEWORK_LIB comes first, but never for the runtime's own needs" {
  library run 'echo mine'
  both 'require debug; run::mode; require run'
  expect 0 "$(lines normal mine)"
  both 'require run debug; run::mode'
  expect 0 "$(lines mine normal)"
}

@test "require shows a load error, and tries again next time" {
  library broken 'if then'
  library failing 'echo tried; return 3'
  both 'require broken || echo "status $?"'
  expect 0 'status 1' '*syntax error*broken.sh failed to load'
  both 'require failing || require failing log || echo "status $?"; declare -F log::info || :'
  expect 0 "$(lines tried tried 'status 1')" '*failing.sh failed to load'
}

@test "require refuses bad names and reports missing ones" {
  both 'for name; do require "$name" || printf %s $?; done; require || printf %s $?' log.sh ../runtime a/../log /log '' nope
  expect 0 2222212 "*leave the .sh off*no library 'nope'*no library named"
}

@test "the parts of a runtime library cannot be required, but a user's may be in folders" {
  both 'mkdir db; echo "echo mine" >db/part.sh; FRAMEWORK_LIB=.; require db/part list/change'
  expect 1 mine "*no library 'list/change'*"
}

@test "loading leaves the locale alone, and a user's library sees it" {
  library width 'echo "${#accent}"'
  both 'unset LC_ALL; LANG=C.UTF-8 accent=é; require width; unset FRAMEWORK_LIB; require list; echo "${#accent}"'
  expect 0 "$(lines 1 1)"
}
