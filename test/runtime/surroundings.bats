# The runtime shares a shell with its caller, whose names, options and directory must not change what it does.
load setup

@test "every local variable is private, so none can meet a caller's read-only one" {
  both 'for file in "$ROOT"/runtime/{prelude,lib,lib/*}/*.sh; do source "$file"; done
    declare -f | sed -n "s/.*local //p" | sed -E "s/ (&&|\|\|) .*//; s/\"[^\"]*\"//g; s/$1[^$1]*$1//g; s/\\\$\(\(.*\)\)//" |
      tr -s " ;" "\n" | sed -nE "s/^([A-Za-z][A-Za-z0-9_]*)(=.*)?\$/\1/p" | LC_ALL=C sort -u' "'"
  expect 0 "$(lines IFS LC_ALL TEST_TMPDIR this)"
}

@test "read-only variables with everyday names do no harm" {
  both 'readonly name=n text=t day=d year=y path=p status=s file=f line=l digits=x index=i value=v
    require text date real exception run cli
    text::trim " a "; date::add 2024-01-31 1 month; real::calc x+1 x=1; validate : int n 007; run::remove_at_exit gone
    exception::try --catch Oops echo exception::throw Oops why
    # Argument: --all - Flag. Optional.
    tool() { echo "$CLI_ALL"; }
    cli::main tool --all'
  expect 0 "$(lines a 2024-02-29 2 7 'Oops why' true)"
}

@test "a caller's functions named test, type, kill and the like are not called" {
  both 'require list run; ln -s / link; for name in test type kill cat mktemp readlink; do eval "$name() { echo mine; }"; done
    sizes=(2 1 3); list::min sizes; real::compare 1 -gt 2 || echo $?; validate : bin b nosuch || echo $?; validate : realdir d link
    run::trap 15 :; catchEnvironmentQuiet : - eval "echo said; false"'
  expect 1 "$(lines 1 1 2 /)" said
}

@test "arrays keep their items apart under any IFS" {
  both 'require cli hash exception; hash::put h a 1; hash::put h "b c" 2; one() { echo one; }
    # Argument: -t name... - String. Optional.
    # Argument: word... - String. Optional.
    tool() { echo "${#CLI_T[@]} $#"; }
    for IFS in "" : " "; do
      hash::keys -v keys h; copy=(); hash::merge copy h; hash::size -v size copy; echo "${#keys[@]} $size"
      cli::main tool -t a -t b c d
      exception::try --catch A : --catch B echo --finally one --finally one exception::throw B why
    done | sort | uniq -c | tr -s " " | sed "s/^ //"'
  expect 0 "$(lines '6 2 2' '3 B why' '6 one')"
}

@test "nocasematch does not blur options, commands, methods or libraries" {
  both 'require cli object
    # Argument: -v | --verbose - Flag. Optional.
    # Argument: -V | --version - Flag. Optional.
    tool::go() { echo "$CLI_VERBOSE $CLI_VERSION"; }
    tool::Go() { echo capital; }
    cli::main tool go -v; cli::main tool Go
    object::class A; A::go() { echo small; }; A::Go() { echo capital; }; object::new a A; a.go; a.Go
    object::new a.x A; object::new a.X A; object::delete a.x; object::delete a; object::is a.X || echo gone
    echo "echo small" >one.sh; mkdir more; echo "echo capital" >more/ONE.sh
    FRAMEWORK_LIB=.; require one; FRAMEWORK_LIB=more; require ONE'
  expect 0 "$(lines 'true false' capital small capital gone small capital)"
}

@test "nocasematch does not blur values, and is left as it was" {
  both 'require run log config text; before=$(shopt nocasematch || :); Select() { :; }
    { run::mode DRY || echo $?; log::level QUIET || echo $?; validate : bool b TRUE || echo $?; } 2>/dev/null
    echo seconds=5 >settings; config::load settings; echo "$seconds"; text::html_decode "&Lt;"; validate : Callable c Select
    [ "$before" = "$(shopt nocasematch || :)" ]
    set +e -E; require date; [[ -o errexit ]] || echo "still off"'
  expect 0 "$(lines 2 2 2 5 '&Lt;' Select 'still off')"
}

@test "a script finds its usage comments wherever it has gone" {
  mkdir "$BATS_TEST_TMPDIR/my tools"
  cat >"$BATS_TEST_TMPDIR/my tools/tool" <<'END'
eval "$1"; source "$RUNTIME"; require cli; cd /
# Argument: --all - Flag. Optional.
tool() { echo "$CLI_ALL"; }
cli::main tool --all
END
  both 'cd ..; for move; do "$BASH" "my tools/tool" "$move"; done' : 'cd "${0%/*}"' 'cd /' 'cd /; cd "$OLDPWD/${0%/*}"'
  expect 0 "$(lines true true true true)"
}

@test "a quiet command's log is shown even if the command changes directory" {
  both 'mkdir d; away() { echo said; cd d; false; }; catchEnvironmentQuiet returnMessage log away'
  expect 1 '' 'said*status 1: away'
}

@test "a copy of the runtime works from a path with spaces and globs" {
  cp -R "$ROOT/runtime" "$BATS_TEST_TMPDIR/my [copy] *"
  both '"$BASH" -euc "source \"\$1\"; cd /; require list config log; config::load /dev/null; log::level loud" - "$1"' '../my [copy] */runtime.sh'
  expect 2 '' '*Usage: log::level*'
}

@test "a terminal with no size gets the default width" {
  both 'require list; COLUMNS=0 items=(a b); list::columns items'
  expect 0 'a  b'
}
