load setup

APP='require cli
# Ship things.
# Argument: -v | --verbose - Flag. Optional. Say more.
app::_setup() { :; }

# Build targets.
# Argument: -a - Flag. Optional. All.
# Argument: -n | --dry-run - Flag. Optional. Only pretend.
# Argument: -j | --jobs count - PositiveInteger. Optional. How many at once.
# Argument: -t | --tag name... - EmptyString. Optional. Labels.
# Argument: target... - EmptyString. Optional. What to build.
app::build() {
  printf "%s " "v=$CLI_VERBOSE" "a=$CLI_A" "n=$CLI_DRY_RUN" "j=$CLI_JOBS"
  printf "[%s]" "${CLI_TAG[@]+"${CLI_TAG[@]}"}" / "$@"
  echo
}

# Look after the database.
# Argument: --token key - Secret. Required. To sign in with.
app::db::_setup() { :; }

# Change the schema.
# Argument: steps - Integer. Required. How far.
# Argument: day - Date. Optional. As of when.
# Example: app db migrate 2
app::db::migrate() { echo migrate "$CLI_TOKEN" "$@"; }

app::_hidden() { echo hidden; }
try() { cli::main app "$@" 2>&1 || echo "status $?"; }
'

wrong() { lines "snippet.sh${1:+ $1}: $2" "Try 'snippet.sh${1:+ $1} --help'." 'status 2'; }

@test "options come in every usual spelling, before or after arguments" {
  both "$APP"'export CLI_JOBS=9 CLI_A=true; try build; try -v build one --dry-run --jobs=04 two; try build -anvj2 -t a -tb --tag=c=d --tag ""
    try build -aj 1 -j 3 - -5 -- -n --help; try db --token k migrate -03; try db migrate --token=k 1 2024-02-29'
  expect 0 "$(lines 'v=false a=false n=false j= [/]' 'v=true a=false n=true j=4 [/][one][two]' \
    'v=true a=true n=true j=2 [a][b][c=d][][/]' 'v=false a=true n=false j=3 [/][-][-5][-n][--help]' 'migrate k -3' 'migrate k 1 2024-02-29')"
}

@test "awkward values reach the command untouched" {
  both "$APP"'IFS=:; for value; do tags+=(--tag "$value" "--tag=$value"); done; try build "${tags[@]}" -- "$@"' "${AWKWARD[@]}"
  expect 0 "v=false a=false n=false j= $(for value in "${AWKWARD[@]}"; do printf '[%s]' "$value" "$value"; done; printf '[%s]' / "${AWKWARD[@]}")"
  both "$APP"'for value; do try "$value"; try build "--$value"; try build -j "$value"; done | grep -c "^status 2"' '$(touch x)' 'a[$(touch x)]' '"; touch x' '*'
  expect 0 12
}

@test "an unknown command or option is status 2, with a suggestion if one is near" {
  both "$APP"'try biuld; try db mig; try zzz; try _hidden; try db::migrate; try build --dryrun; try db migrate --tokn=hunter2; try build -az'
  expect 0 "$(wrong '' "unknown command 'biuld'; did you mean 'build'?"; wrong db "unknown command 'mig'; did you mean 'migrate'?"
    wrong '' "unknown command 'zzz'"; wrong '' "unknown command '_hidden'"; wrong '' "unknown command 'db::migrate'"
    wrong build "unknown option '--dryrun'; did you mean '--dry-run'?"
    wrong 'db migrate' "unknown option '--tokn'; did you mean '--token'?"; wrong build "unknown option '-z'")"
}

@test "values are checked before anything runs" {
  both "$APP"'try build -j; try build -j0; try build --dry-run=no; try db migrate 1; db() { try db migrate --token k "$@"; }
    db; db 1 2023-02-29; db 1 2024-01-01 extra'
  expect 0 "$(wrong build '-j needs a value'; wrong build '--jobs: expected PositiveInteger, got "0"'; wrong build '--dry-run takes no value'
    wrong 'db migrate' '--token is required'; wrong 'db migrate' 'steps is required'
    wrong 'db migrate' 'day: expected Date, got "2023-02-29"'; wrong 'db migrate' 'too many arguments: expected at most 2')"
}

@test "--help describes the program, a group or a command" {
  local top
  top=$(lines 'Usage: snippet.sh [--verbose] [--help] command' '' 'Ship things.' '' Options: '  -v | --verbose  Say more.' \
    '  -h | --help     Show this help.' '' Commands: '  build  Build targets.' '  db     Look after the database.')
  both "$APP"'cli::main app --help; cli::main app 2>&1 >/dev/null'
  expect 2 "$(lines "$top" "$top")"
  both "$APP"'cli::main app db migrate nonsense -h'
  expect 0 "$(lines 'Usage: snippet.sh db migrate [--verbose] --token key [--help] steps [day]' '' 'Change the schema.' '' Arguments: \
    '  steps           How far. (Integer, required)' '  day             As of when. (Date)' '' Options: '  -v | --verbose  Say more.' \
    '  --token key     To sign in with. (Secret, required)' '  -h | --help     Show this help.' '' Examples: '  app db migrate 2')"
}

@test "a function may be the whole program, or both a command and a group" {
  both 'require cli
# Copy.
# Argument: -h host - String. Optional. Where.
# Argument: -v... - Flag. Optional. More for more.
# Argument: from... - String. Required. Sources.
# Argument: to - dir. Required. Target.
copy() { echo "$CLI_H $CLI_V" "$@"; }
cli::main copy -vv a b -h there -v ./
# Argument: --all - Flag. Optional. Everything.
git::remote() { echo "list $CLI_ALL"; }
git::remote::add() { echo add; }
cli::main git remote; cli::main git remote --all; cli::main git remote add; cli::main git remote ad'
  expect 2 "$(lines 'there 3 a b .' 'list false' 'list true' add)" "*did you mean 'add'?*"
}

HOOKS='require cli
app::_setup() { echo setup; }
app::_teardown() { echo "teardown $?"; }
app::db::_setup() { echo "db setup"; return "${SETUP-0}"; }
app::db::_teardown() { echo "db teardown"; return "${TEARDOWN-0}"; }
app::db::go() { eval "$BODY"; echo done; }
'

@test "setup and teardown nest, and teardown runs once however the command ends" {
  both "$HOOKS"'BODY=:; cli::main app db go; trap -p EXIT; cli::main app --help >/dev/null'
  expect 0 "$(lines setup 'db setup' done 'db teardown' 'teardown 0')"
  both "$HOOKS"'BODY=$1; (cli::main app db go) || echo $?; BODY=$2; cli::main app db go' 'exit 4' 'return 5'
  expect 5 "$(lines setup 'db setup' 'db teardown' 'teardown 4' 4 setup 'db setup' 'db teardown' 'teardown 5')"
  both "$HOOKS"'BODY=: TEARDOWN=6; cli::main app db go >/dev/null || echo $?; SETUP=3; cli::main app db go'
  expect 3 "$(lines 6 setup 'db setup' 'teardown 3')"
  once -euo "$HOOKS"'BODY=false; cli::main app db go'
  expect 1 "$(lines setup 'db setup' 'db teardown' 'teardown 1')"
}

@test "a command sees its caller's variables, and only the options stay behind" {
  both "$APP"'compgen -v >before; try build -j1 a >/dev/null; try biuld >/dev/null; try --help >/dev/null; compgen -v >after
    comm -13 before after | grep -v -e PIPESTATUS -e ^BASH_'
  expect 0 "$(lines CLI_A CLI_DRY_RUN CLI_JOBS CLI_TAG CLI_VERBOSE)"
}

@test "mistakes in the program are reported" {
  both 'require cli; cli::main 2>/dev/null || echo $?; cli::main none || echo $?
# Argument: -v - Flag. Optional. One.
# Argument: -V - Flag. Optional. Another.
twice() { :; }
cli::main twice || echo $?; "$BASH" -c "source \"\$RUNTIME\"; require cli; a::b() { :; }; cli::main a b"'
  expect 1 "$(lines 2 2 2)" 'no function is named none::*share the variable CLI_V*cannot read the usage comment of a::b*'
}

@test "a command that crashes fails, and its teardown is told" {
  once -euo "$HOOKS"'app::stop() { echo "$absent"; }; cli::main app stop'
  expect 1 "$(lines setup 'teardown 1')" '*absent*'
  once -euo "$HOOKS"'app::stop() { echo "$absent"; }; set +e; (set -e; cli::main app stop); echo $?; BODY="exit 0"; set -e; cli::main app db go'
  expect 0 "$(lines setup 'teardown 1' 1 setup 'db setup' 'db teardown' 'teardown 0')" '*absent*'
}

LISTED='require cli
# Argument: --help - Flag. Optional. Explain.
app::_setup() { echo setup; }
# Argument: -? | --help - Flag. Optional. Explain this.
# Argument: -f - Flag. Optional. Force.
# Argument: disk - String. Required. Which.
app::erase() { echo "erased $1 $CLI_HELP"; }
# Argument: --help topic - String. Optional. Explain a topic.
app::reset() { echo reset; }
'

@test "--help runs nothing when comments list it, under any of its spellings" {
  both "$LISTED"'cli::main app erase --help'
  expect 0 "$(lines 'Usage: snippet.sh erase [--help] [-f] disk' '' Arguments: '  disk         Which. (String, required)' '' Options: \
    '  -? | --help  Explain this.' '  -f           Force.')"
  both "$LISTED"'app() { :; }; ask() { cli::main app "$@" | sed -n "s/ \[.*//; 1p"; }
    ask --help erase a; ask erase a "-?"; ask erase "-f?" a; ask erase -h a; ask reset --help; ask reset --help=all; ask --help
    cli::main app erase -- --help'
  expect 0 "$(printf 'Usage: snippet.sh%s\n' ' erase' ' erase' ' erase' ' erase' ' reset' ' reset' ''; lines setup 'erased --help false')"
}

@test "--version prints the version and runs nothing, unless a command takes a version of its own" {
  both "$LISTED"'# Argument: -V | --version - Flag. Optional.
    app::listed() { echo ran; }
    # Argument: --version number - String. Optional.
    app::fetch() { echo "fetch $CLI_VERSION"; }
    cli::main app --version 2>/dev/null || echo $?; cli::version "" 2>/dev/null || echo $?; cli::version "$1"
    cli::main app --version; cli::main app erase --version; cli::main app listed -V; cli::main app fetch --version 3
    cli::main app --help --version | grep -e --version; cli::main app --versoin' '2.0 %s'
  expect 2 "$(lines 2 2 'snippet.sh 2.0 %s'{,,} setup 'fetch 3' 'Usage: snippet.sh [--help] [--version] command' '  --version  Show the version.')" \
    "*did you mean '--version'?*"
}

@test "a type that is not known checks nothing, and the others still do" {
  both 'require cli
    # Argument: --force - Overwrite.
    # Argument: --depth n - Levels. Optional.
    # Argument: --jobs n - uint. Optional.
    # Argument: path... - File|Directory. Required.
    pack() { echo "$CLI_FORCE $CLI_DEPTH $CLI_JOBS" "$@"; }
    cli::main pack --force a --depth 07 --jobs 07 b; cli::main pack c; cli::main pack --jobs many c'
  expect 2 "$(lines 'true 07 7 a b' 'false   c')" '*--jobs: expected uint*'
}
