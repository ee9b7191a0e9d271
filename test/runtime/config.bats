load setup

# Load the text $1, then print the variables named after it in brackets.
settings() {
  printf '%s' "$1" >"$BATS_TEST_TMPDIR/env"
  shift
  both 'require config; HOME=/home/me; config::load ../env || exit $?; for name; do printf "[%s]" "${!name-unset}"; done' "$@"
}

@test "config::load reads the usual .env spellings" {
  settings $'\xef\xbb\xbfA=1\r\n\r\n  # note\r\nB = two words  # why\r\nC="x\r\ny"\nD=a#b\nE= # blank\nF=Host=h;Db=d\nG=\xe9\nH=last' A B C D E F G H
  expect 0 $'[1][two words][x\ny][a#b][][Host=h;Db=d][\xe9][last]'
  settings 'A=${NOPE}$NOPE. B=${NOPE:-"a b"$A}; C=${A-no}; D=~/a:~/b E=a~ F=5$ A+=more' A B C D E F
  expect 0 '[.more][a b.][.][/home/me/a:/home/me/b][a~][5$]'
}

@test "only export exports, and a caller's locals can be set" {
  printf 'export A=1 B=2\nC=3\nD=4\nexport D\nname=5 file=6\n' >"$BATS_TEST_TMPDIR/env"
  both 'require config; f() { local name file; config::load ../env; echo "$name$file"; }; f; sh -c "echo \$A\$B\$C\$D"; config::load <(echo E=7); echo "$E"'
  expect 0 "$(lines 56 124 7)"
}

@test "code in a file stays text" {
  settings $'A=$(touch x)\nB="`touch x`"\nC=a[$(touch x)]\nD=\'"; touch x\'\nE=${A}\nF=${NOPE:-$(touch x)}\nG=a && touch x\nH=>x' A B C D E F G H
  expect 0 '[$(touch x)][`touch x`][a[$(touch x)]]["; touch x][$(touch x)][$(touch x)][a && touch x][>x]'
}

@test "a fault names its line, quotes no value, and sets nothing" {
  both 'require config; declare -i COUNT=0; readonly FIXED=1; ARRAY=(1)
    for line; do
      printf "GOOD=1\n%s\n" "$line" >env
      message=$(config::load env 2>&1 || echo " $? ${GOOD-unset}")
      [[ $message == "env:2: "*" 1 unset" && $message != *touch* ]] || echo "$line: $message"
    done; echo COUNT=010 >env; config::load env; echo "$COUNT"' \
    'touch x' 'A=1; touch x' 'a[$(touch x)]=1' '1A=2' 'A="; touch x' "A='touch" "A=\$'touch" 'A=${a[$(touch x)]}' 'A=${B:-touch' 'A=(touch)' \
    'COUNT=a[$(touch x)]' 'OPTIND=a[$(touch x)]' 'RANDOM=a[$(touch x)]' 'PS4=$(touch x)' 'BASH_ENV=$(touch x)' 'IFS=a' \
    'FIXED=2' 'ARRAY=2' '_RUNTIME_HOME=.' '_guardHandler=touch'
  expect 0 10
  both 'require config; config::load nope || echo $?; config::load . || echo $?; config::load'
  expect 2 "$(lines 1 1)" '*cannot read nope*Usage: config::load file*'
}

@test "what printf %q writes is read back" {
  both 'require config; for value; do printf "V=%q\n" "-$value" >env; config::load env; printf "%s\n" "${V#-}"; done' "${AWKWARD[@]}"
  expect 0 "$(lines "${AWKWARD[@]}")"
}

@test "config::load agrees with bash on a seeded random file" {
  # Park and Miller's generator gives the same file with every awk.
  cat >"$BATS_TEST_TMPDIR/generate.awk" <<'END'
function roll(n) { seed = seed * 16807 % 2147483647; return seed % n }
function pick(list, parts) { return parts[1 + roll(split(list, parts, "|"))] }
function some(list, text, n) { for (n = roll(4); n > 0; n--) text = text pick(list); return text }
function reference(name) {
  name = roll(3) ? "V" roll(count + 1) : "UNSET"
  return pick("${" name "}|$" name "/|${" name ":-or}|${" name "-or${V0}}")
}
function piece(kind) {
  kind = roll(6)
  if (kind == 0) return "'" some("a| |\n|$V0|\\|\"|#|;|*|é") "'"
  if (kind == 1) return "\"" some("b| |\n|\\$|\\\\|\\\"|\\n|'| #|; |\\\n|\\`|~|" reference()) "\""
  if (kind == 2) return "$'" some("c|\\n|\\t|\\'|\\\\|%s|\\x41|\\101| ") "'"
  if (kind == 3) return reference()
  return pick("d|42|/p|-n|=|a#b|*|\\ |\\$|\\\\|\\'|,|a:b|é|%|@")
}
BEGIN {
  for (count = 0; count < 300; count++) {
    value = ""
    for (n = roll(4); n > 0; n--) value = value piece()
    printf "%s%sV%d=%s%s\n", pick("||  |\t|# it's a note\n|\n"), pick("||export "), count, value, pick("||| # note|  |;| W=1")
  }
}
END
  awk -v seed=20240229 -f "$BATS_TEST_TMPDIR/generate.awk" >"$BATS_TEST_TMPDIR/env"
  both 'require config; (set +u; source ../env; declare -p "${!V@}" W) >want; (config::load ../env; declare -p "${!V@}" W) >got
    diff want got; grep -c "^declare -. V[0-9]" got'
  expect 0 300
}

@test "the registry holds any text, and reads __ as :: and ___ as a backslash" {
  both 'require config; config::load <(echo app___Db__port=1); config::get "app\\Db::port"; config::set "app\\Db::port" 2
    config::get app___Db__port; echo "$app___Db__port"; config::get none fallback; config::set blank ""; config::get blank no
    config::set a 2>/dev/null || echo $?; config::get 2>/dev/null || echo $?; config::get none'
  expect 1 "$(lines 1 2 1 fallback '' 2 2)" "config::get: no setting 'none'"
  both 'require config; for value; do config::set "$value" "$value"; done; for value; do config::get "$value"; done' "${AWKWARD[@]}"
  expect 0 "$(lines "${AWKWARD[@]}")"
}

@test "a name may be spelt with backslashes and double colons" {
  cat >"$BATS_TEST_TMPDIR/paths" <<'END'
shop\Mail::host = "mx"
shop___Mail__host+=.example
export db::port=1 db::user=${shop___Mail__host}
COMMAND=run Job::retry=1
END
  both 'require config; config::load ../paths; config::get "shop\\Mail::host"; echo "$shop___Mail__host"; printenv db__port db__user
    echo "$COMMAND"; for line in a:b=1 a:::b=1 a::b; do echo "$line" >bad; config::load bad || echo $?; done'
  expect 0 "$(lines mx.example mx.example 1 mx.example 'run Job::retry=1' 1 1 1)" '*bad:1: expected NAME=VALUE'
}
