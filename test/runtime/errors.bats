load setup

HANDLER='h() { printf "[%s]" "$@"; echo; }; fails() { return "$1"; }; '

@test "returnMessage, returnArgument and returnEnvironment print and return" {
  both 'IFS=:; returnMessage 7 a b || echo $?; returnMessage 0; returnArgument c || echo $?; returnEnvironment || echo $?'
  expect 0 "$(lines 7 2 1)" "$(lines 'a b' c)"
  both 'for value; do returnMessage 0 "$value" 2>&1; done' "${AWKWARD[@]}"
  expect 0 "$(lines "${AWKWARD[@]}")"
}

@test "a status that is not one is an argument error, and the message is kept" {
  both 'for f in returnMessage usageError returnClean returnUndo returnMap catchCode; do
      for value; do $f "$value" 2>/dev/null || printf %s $?; done; $f 2>/dev/null || printf %s $?; echo
    done; returnMessage 256 kept' 256 -1 '' 'a[$(touch x)]'
  expect 2 "$(lines 22222 22222 22222 22222 22222 22222)" "kept*'256' is not a status*"
}

@test "throw calls the handler and returns its own status whatever the handler does" {
  both "$HANDLER"'throwArgument h a "b c" || echo $?; throwEnvironment h || echo $?; throwArgument false || echo $?'
  expect 0 "$(lines '[2][a][b c]' 2 '[1]' 1 2)"
  both 'throwEnvironment "$1" kept' '$(touch x)'
  expect 1 '' 'no such handler*kept'
}

@test "catch passes output through on success, and reports the chosen status on failure" {
  both "$HANDLER"'for catch in catchArgument catchEnvironment "catchCode 9" catchReturn; do
      eval "$catch h echo fine"; eval "$catch h fails 5 \"a b\"" || echo $?
    done; catchEnvironment h || echo $?'
  local failed='[failed with status 5: fails 5 a\ b]'
  expect 0 "$(lines fine "[2]$failed" 2 fine "[1]$failed" 1 fine "[9]$failed" 9 fine "[5]$failed" 5 '[2][no command to run]' 2)"
}

@test "every runner hands awkward values over untouched, whatever IFS is" {
  both 'IFS=:; for run in catchArgument:: catchEnvironment:: catchReturn:: catchCode:3:: execute muzzleReturn; do
      set -f; words=(${run/::/:true}); "${words[@]}" printf "%s\n" "$@"
    done; executeInputSupport printf "%s\n" -- "$@"' "${AWKWARD[@]}"
  expect 0 "$(for _ in 1 2 3 4 5 6 7; do lines "${AWKWARD[@]}"; done)"
  both 'catchReturn : false "$@" || echo $?; execute false "$@" 2>/dev/null' "${AWKWARD[@]}"
  expect 1 1
}

@test "a caught command runs in this shell and sees its caller's variables" {
  both 'set_() { handler=$handler! status=$status! command=$command! log=$log!; }
    handler=h status=s command=c log=l
    catchReturn : set_; catchEnvironmentQuiet : - set_; returnUndo 0 set_; executeInputSupport set_ -- 1
    echo "$handler $status $command $log"'
  expect 0 'h!!!! s!!!! c!!!! l!!!!'
}

@test "catchEnvironmentQuiet shows the log only on failure, and removes a temporary one" {
  both "$HANDLER"'noisy() { echo out; echo err >&2; return "$1"; }; export TMPDIR=$PWD
    catchEnvironmentQuiet h - noisy 0; catchEnvironmentQuiet h - noisy 4 || echo $?; ls
    catchEnvironmentQuiet h "-a log" noisy 0; catchEnvironmentQuiet h "-a log" echo more; cat "./-a log"'
  expect 0 "$(lines '[1][failed with status 4: noisy 4]' 1 out err more)" "$(lines out err)"
  both 'catchEnvironmentQuiet returnMessage no/log touch x || echo $?; catchEnvironmentQuiet returnMessage log'
  expect 2 1 'cannot write to no/log*expected a handler*'
}

@test "execute, muzzle and muzzleReturn" {
  both 'loud() { echo out; echo err >&2; return 3; }
    execute loud "a b" || echo $?; muzzle loud || echo $?; muzzle echo gone; muzzleReturn loud; execute || echo $?'
  expect 0 "$(lines out 3 3 out 2)" 'err*status 3: loud a\\ b*no command to run'
}

@test "executeInputSupport reads lines when it has no arguments, and stops at a failure" {
  both 'show() { cat; printf "<%s>" "$@"; [ "$2" != stop ] || return 4; }
    printf " a \n\n-n\\\\\nlast" | executeInputSupport show p --; echo
    printf "a\nstop\nb\n" | executeInputSupport show p || echo $?
    executeInputSupport show p -- stop b || echo $?; executeInputSupport -- a'
  expect 2 "$(lines '<p>< a ><p><><p><-n\><p><last>' '<p><a><p><stop>4' '<p><stop><b>4')" '*no command*'
}

@test "returnClean deletes exactly the paths given" {
  both 'touch keep; mkdir -p d/e; for value; do touch -- "$value"; done; returnClean 6 "$@" d "" absent || echo $?; ls -A' "${AWKWARD[@]}"
  expect 0 "$(lines 6 keep)"
}

@test "returnUndo runs every step, last first" {
  both 'returnUndo 5 echo "1 *" -- false -- -- printf "%s\n" "$1" "" -- || echo $?; returnUndo 0' '$(touch x)'
  expect 0 "$(lines '$(touch x)' '' '1 *' 5)" 'failed with status 1: false'
}

@test "returnMap and convertValue take the first exact match" {
  both 'returnMap 1 1 0 0 9; returnMap 3 1 0 || echo $?; returnMap 0 2 2 0 7 || echo $?
    convertValue a "*" glob a b a c; convertValue "" "" blank; convertValue z a b; convertValue a b || echo $?; returnMap 1 1 no'
  expect 2 "$(lines 3 7 b blank z 2)" "*FROM TO pairs*'no' is not a status*"
  both 'for value; do convertValue "$value" other no; convertValue "$value" "$value" yes; done' "${AWKWARD[@]}"
  expect 0 "$(printf '%s\nyes\n' "${AWKWARD[@]}")"
}

GREET='
# Greet someone.
# shellcheck disable=SC2034
# Argument: name - String. Required. Who $(touch x)
#   to greet.
# Argument: -l | --loud - Flag. Optional. Shout.
# Return Code: 2 - No name.
# Example: greet Ada
# Requires: validate
greet() {
  inner() { :; }
  _check "$@"
}
_check() { validate "$1" String name ""; }
'

@test "usageError prints the message and the failing function's usage" {
  local usage
  usage=$(lines 'name: expected String, got ""' 'Usage: greet [--loud] name' '' 'Greet someone.' '' Arguments: \
    '  name         Who $(touch x) to greet. (String, required)' '' Options: '  -l | --loud  Shout.' '' \
    'Return codes:' '  2 - No name.' '' Examples: '  greet Ada')
  both "$GREET"'greet usageError 2>&1'
  expect 2 "$usage"
  both "$GREET"$'# Mine.\nmine() { usageError "$@"; }\nvalue=$(greet mine 2>&1) || echo "$value"'
  expect 0 "$usage"
  printf '%s' "$GREET" >"$BATS_TEST_TMPDIR/greet.sh"
  both 'source ../greet.sh; cd /; greet usageError 2>&1'
  expect 2 "$usage"
}

@test "usageError prints the message alone where there is no comment to read" {
  both $'bare() { usageError 3 one; }\nbare || echo $?; usageError 4 two || echo $?
    "$BASH" -c \'source "$RUNTIME"; f() { throwArgument usageError three; }; f\''
  expect 2 "$(lines 3 4)" "$(lines one two three)"
}

@test "validate, catch and throw start no subshell and no program" {
  both 'cd -P .; mkdir d; PATH=/nowhere; set -T; trap "[ \$BASH_SUBSHELL -eq 0 ] || echo >>forked" DEBUG
    validate : int a 1 POSITIVEINTEGER b 2 Date c 2024-01-01 realdir d d/../d bin e /bin/sh Callable f cd URL g a://b >/dev/null
    catchArgument : true; catchEnvironment : true; catchReturn : true; catchCode 3 : true; catchEnvironmentQuiet : log true
    throwArgument : no || throwEnvironment : no || :
    [ -e forked ] || echo none; : "$(validate : int a 1)"; [ ! -e forked ] || echo noticed'
  expect 0 "$(lines none noticed)"
}

@test "executeInputSupport drops a second -- and leaves stdin unread" {
  both 'show() { echo "$#:" "$@"; }; echo line | { executeInputSupport show -- --; executeInputSupport show p -- -- a; cat; }
    executeInputSupport show -- -- --; executeInputSupport show -- a --'
  expect 0 "$(lines 0: '2: p a' line '1: --' '2: a --')"
}

PROGRAM='printf "#!/bin/sh\necho ran\n" >tool; chmod +x tool; cp tool ls; IFS=" "
'

@test "returnUndo does not run the operand of a step that holds a --, and runs the other steps" {
  both "$PROGRAM"'for step in rm "rm -r -f" "command /bin/rm -f" mv "cp -p" "chmod 644" "chmod -R -x" "git checkout"; do
      returnUndo 3 echo first -- $step -- ./tool other -- echo last || echo $?
    done | sort | uniq -c | tr -s " "; returnUndo 0 rm -- ls; ls'
  expect 0 "$(lines ' 8 3' ' 8 first' ' 8 last' ls tool)" "returnUndo: did not run 'rm -- ./tool'*'git checkout -- ./tool'*'rm -- ls'*"
}

@test "returnUndo runs a program named by its path, and says so where it could be an operand" {
  both "$PROGRAM"'returnUndo 0 rm -f other -- ./tool; returnUndo 0 ./tool -- ./tool; returnUndo 0 rm -f -- echo kept
    returnUndo 0 chmod -x ls -- ./tool'
  expect 0 "$(lines ran ran ran kept ran)"
  both "$PROGRAM"'returnUndo 0 true -q -- ./tool'
  expect 0 ran "returnUndo: './tool' runs as a step of its own, not as part of 'true -q'"
}

@test "usageHelp answers --help from the calling function's comment" {
  both '# Drop a table.
    # Argument: -h | --help - Flag. Optional. Explain.
    drop() { usageHelp "$@" && return 0; echo "dropped $#"; }
    # Argument: -h - Flag. Optional. In kilobytes.
    size() { usageHelp "$@" && return 0; echo size; }
    eval "bare() { usageHelp \"\$@\" && return 0; echo ran; }"
    drop users --help; drop -h | grep Usage; drop; drop -- --help; drop --HELP -H; size -h; size -h --help | grep Usage; bare --help
    "$BASH" -c "source \"\$RUNTIME\"; f() { usageHelp --help && return; echo ran; }; f"'
  expect 0 "$(lines 'Usage: drop [--help]' '' 'Drop a table.' '' Options: '  -h | --help  Explain.' 'Usage: drop [--help]' \
    'dropped 0' 'dropped 2' 'dropped 2' size 'Usage: size [-h]' 'Usage: bare' 'Usage: f')"
}
