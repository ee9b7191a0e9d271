load setup

PARTS='require exception
fail() { exception::throw "$@" || return $?; echo "not reached"; }
report() { echo "caught $1: $2"; }
other() { echo "other $1"; }
tidy() { echo tidy; }
'

@test "the first fitting handler runs, then finally" {
  both "$PARTS"'exception::try --catch Gone other --catch "Net*" report --catch "*" other --finally tidy fail NetDown no route
    work() { done=yes; return "$1"; }
    exception::try --catch "*" other --finally tidy -- work 0; echo "$done"
    exception::try --catch "*" other --finally tidy work 9 || echo $?'
  expect 0 "$(lines 'caught NetDown: no route' tidy tidy yes tidy 9)"
}

@test "an exception that is not caught goes outwards, and is printed at the top" {
  both "$PARTS"'exception::try --catch A report exception::try --catch B other --finally tidy fail A deep
    exception::try --catch B other --finally tidy fail A lost || echo $?; fail Bare || echo $?'
  expect 0 "$(lines tidy 'caught A: deep' tidy 1 1)" "$(lines 'A: lost' Bare)"
}

@test "a handler or a finally can throw, and a caught exception goes no further" {
  both "$PARTS"'wrap() { fail Wrapped "$1" || return $?; }; late() { fail Late || return $?; }
    exception::try --catch Wrapped report exception::try --catch "*" wrap --finally tidy fail Inner
    exception::try --catch Late other exception::try --finally late --finally tidy true
    exception::try --catch "*" report exception::try --catch A other fail A'
  expect 0 "$(lines tidy 'caught Wrapped: Inner' tidy 'other Late' 'other A')"
}

@test "an exception gets out of substitutions and pipelines, with its message intact" {
  both "$PARTS"'export TMPDIR=$PWD
    inside() { local value; value=$(fail Deep "$1" | cat); }; keep() { got=$2; }
    for message; do exception::try --catch Deep keep inside "$message"; [ "$got" = "$message" ] || echo changed; done; ls' "${AWKWARD[@]}"
  expect 0
}

@test "bad arguments are status 2, and the command is not run" {
  both "$PARTS"'exception::try --catch A reprot tidy || echo $?; exception::try --catch A || echo $?
    exception::try --finally tidy || echo $?; exception::try --cath A report tidy || echo $?; fail "a b" || echo $?'
  expect 0 "$(lines 2 2 2 2 2)" "*no function 'reprot'*lacks*no command*unknown option*not an exception name"
}
