import { expect, test } from "vitest";
import { runtimeRules } from "../../src/rules/runtime/index.js";
import { lintIn, projectOf } from "./project.js";

const LOAD = 'source "$(bashlint runtime path)"\n';
const program = (code: string): string =>
  `#!/bin/bash\n${LOAD}require cli date hash list log object run\n${code}\n`;

/** The runtime's rules report just the lines that end in `# ! TEXT`, each once, and with that text in the message. */
async function check(files: Record<string, string>, options = {}): Promise<void> {
  const report = await lintIn(projectOf(files), { only: runtimeRules.map(({ id }) => id), ...options });
  const found = report.files.flatMap(({ path, findings }) =>
    findings.map(({ line, message }) => [`${path}:${line}`, message]),
  );
  const marked = Object.keys(files)
    .sort()
    .flatMap((path) =>
      files[path].split("\n").flatMap((line, index) => {
        const text = /# ! (.*)/.exec(line)?.[1];
        return text ? [[`${path}:${index + 1}`, expect.stringContaining(text)]] : [];
      }),
    );
  expect(found).toEqual(marked);
}

const HANDLERS = `
# Argument: site - Directory. Required. Which.
publish() { :; }
report() { shift; echo "$*"; }
a() {
  local handler=reprot # ! Did you mean 'report'?
  throwArgument "$handler" one || throwArgument "$handler" two
  catchCode 75 mkdir lock # ! the command 'mkdir'
  catchReturn cd "$1" # ! the command 'cd'
  catchEnvironment publish site # ! expects no status
  throwEnvironment "no $1 here" # ! this text
  local message="no name"
  throwArgument "$message" # ! this text
  throwArgument complain "no name" # ! not a function
}
b() {
  local handler=report given=$1 later=""
  catchCode 75 "$handler" mkdir lock
  throwArgument "$given" a; throwArgument "$later" a; throwArgument "\${1-report}" a; throwArgument "_$1" a
  throwArgument "$@"; throwArgument returnMessage a; validate : Integer n 1
}
c() { local handler=none; read -r handler; throwArgument "$handler" a; }`;

test("handlers", () => check({ tool: program(HANDLERS) }));

test("handlers under the zesk preset", () =>
  check({ tool: `#!/bin/bash\nsource bin/build/tools.sh\n${HANDLERS}` }, { only: ["zesk/handler-defined"] }));

test("a project's own functions are not held to the runtime's", () =>
  check({
    tool: program('throwArgument() { :; }\nthrowArgument "no name"\na=(1)\nhash::get "${a[@]}" b c d e'),
    "lib/hash.sh": "hash::get() { :; }",
    ".bashlintrc": "libraryPath: [lib]",
  }));

test("the rules are off, even under strict, where the runtime is not loaded", async () => {
  const files = { tool: '#!/bin/bash\nthrowArgument "no name"\n', ".bashlintrc": "extends: [strict]" };
  const {
    files: [file],
  } = await lintIn(projectOf(files));
  expect(file.findings.map(({ rule }) => rule).join()).toMatch(/^(?!.*runtime\/).*strict-mode/);
});

test("undo steps", () =>
  check({
    tool: program(`unlock() { :; }
a() {
  returnUndo $? rm -f -- "$1" # ! ends the step 'rm'
  returnUndo $? unlock -- sudo chmod -x -- "$1" # ! ends the step 'chmod'
  returnUndo $? git checkout -- notes.txt # ! ends the step 'git'
  returnUndo $? mytool -- ./file # ! ./file is taken for a command
  local undo=(unlock) copy=$1/copy
  undo+=(-- shred -u -- "$copy") # ! ends the step 'shred'
  returnUndo $? "\${undo[@]}" || returnUndo $? "\${undo[@]}"
  returnUndo $? rm -f "$1" -- rmdir out -- sync -- "$2" -- sync -- ./restore.sh -- unlock -- ./restore
  returnUndo $? rm -rf "$@" -- git checkout main -- make -s -- ./restore all
}`),
  }));

test("argument values", () =>
  check({
    tool: program(`a() {
  local copy=$1/copy status=0 level=loud mode=none
  returnClean "$copy" # ! Put a status
  returnMessage "it failed" # ! Put a status
  list::get -v item sizes last # ! it is no Integer
  log::level "$level" # ! Choose from: quiet, normal, verbose
  log::color gren ok # ! Did you mean 'green'?
  hash::put prices green tea 4 # ! one too many
  status=$?; [ -z "$1" ] || mode=dry
  returnClean "$status" "$copy"; returnMessage $((1 + 1)) a; returnMessage "$@"; run::mode "$mode"
  list::get sizes -1; list::get "$@" sizes 1; list::get "$1" item sizes 1; list::sort sizes --numeric --reverse
  date::add today "-$1" "$2"; date::add today 1 day; hash::put prices $1 tea 4; log::color red a b c
}`),
  }));

test("lists and hashes", () =>
  check({
    tool: program(`sizes=(s m l)
hash::put prices tea 4
a() {
  list::push "$sizes" xl # ! write 'sizes'
  list::join -v text "\${sizes[*]}" , # ! write 'sizes'
  list::sum "1 2 3" # ! put it in a variable
  hash::merge prices "$prices" # ! write 'prices'
  echo "\${!prices[@]}" # ! hash::keys
  echo "\${#prices[@]}" # ! hash::size
}
b() { prices[tea]=5; } # ! hash::put
c() {
  local -A seen # ! without -A
  hash::has seen a
}
d() {
  local items sizes=$1 prices=(1 2) args=("$@")
  object::ref -v items "$this" items
  list::push "$items" a; list::push "$sizes" a; list::push "\${args[0]}" a; list::push "\${args[@]}"
  list::push "$@"; list::push "list_$1" a; list::push "$(object::ref "$1" items)" a; echo "\${prices[0]}"
}`),
  }));

test("declarations in required libraries", () =>
  check({
    tool: program(
      'declare -a mine=(1)\nf() { echo "$mine"; }\nrequire shop\necho "$SHOP_NAME"\nsource lib/plain.sh',
    ),
    "lib/plain.sh": 'declare PLAIN=1\nplain::f() { echo "$PLAIN"; }',
    "lib/part.sh": "typeset -i PART=0 # ! set it without\npart::f() { PART+=1; }",
    "lib/shop.sh": `source "\${BASH_SOURCE[0]%/*}/part.sh"
declare -r SHOP_NAME=a # ! vanishes
declare -A SHOP_STOCK # ! declare -gA
declare -a SHOP_SIZES # ! vanishes
declare -g SHOP_KEPT=1
declare scratch=1
readonly SHOP_FIXED=$scratch
shop::f() { declare own=1; echo "$own $SHOP_KEPT $SHOP_FIXED \${SHOP_STOCK[a]}"; list::push SHOP_SIZES a; }`,
  }));

test("command lines", () =>
  check({
    "lib/report.sh": `# Argument: --wide - Flag. Optional. Use all columns.
shop::report() { echo "$CLI_WIDE $CLI_V $CLI_WIDTH"; } # ! No option declares 'CLI_WIDTH'`,
    other: program('other() { echo "$CLI_WIDE"; } # ! List \'--wide\'\ncli::main other "$@"'),
    shop: program(`require report
# Argument: -v... - Flag. Optional. Say more.
shop::_setup() { echo "$CLI_V $CLI_STEPS"; }
# Argument: --url address - url. Optional. Where.
shop::db::_setup() { echo "$CLI_WIDE"; } # ! of another command
shop::db::_cleanup() { :; }
shop::db::_teardwon() { :; } # ! Did you mean 'shop::db::_teardown'?
shop::_setups() { :; }
# Argument: --steps n - PositiveInt. Optional. # ! Did you mean 'PositiveInteger'?
# Argument: name - Name.
# Environment: CLI_THEME - The colours.
shop::db::migrate() {
  echo "$CLI_V $CLI_URL $CLI_STEPS $CLI_THEME $CLI_OWN"
  ((CLI_STEP > 1)) # ! Did you mean 'CLI_STEPS'?
  shop::db::check; helper
}
shop::db::check() { echo "$CLI_STEPS"; }
helper() { echo "$CLI_WIDE $1"; }
# Argument: from - String. Required. Whence.
shop::move() { echo "$1 $2"; } # ! never gets $2
# Argument: item... - String. Required. What.
shop::add() { echo "$1 $2"; }
CLI_OWN=1
cli::main shop "$*" # ! does not get the command line
shop::late() { :; } # ! defined after`),
    tool: program('tool() { :; }\ncli::main "$@" # ! takes the prefix'),
    unknown: program('a() { echo "$CLI_ANY"; }\ncli::main "${0##*/}" "$@"'),
  }));

test("objects", () =>
  check({
    tool: program(`object::class Engine
object::class Car
object::class Van Car
object::class Bus Kar # ! Did you mean 'Car'?
object::field Car engine Engine
object::field Car seats int 4
object::field Car stops --lsit # ! Did you mean '--list'?
object::field Van load
object::shared Car made
object::field Vann doors # ! Did you mean 'Van'?
Engine::start() { :; }
Car::constructor() { object::new "$this.engine" Engine; }
Car::_destructor() { :; } # ! Did you mean 'Car::destructor'?
Car::instructor() { :; }
Van::construct() { :; }
Car::_check() { :; }
# Argument: place - String. Required. Where to.
Car::drive() {
  echo "$1"; "$this.engine.start"; "$this.unload"; "$this.$1"; object::get "$this" load; object::get "$1" any
  "$this.engine.stop" # ! Engine has no method 'stop'
  "\${this}.driv" # ! Did you mean 'drive'?
  "$this._check" # ! Only 'Car::_check' reaches it
  this.drive home # ! write "$this.drive"
  object::get -v n this seats # ! Did you mean '"$this"'?
  object::set "\${this:?}" saets 2 # ! Did you mean 'seats'?
}
Van::unload() { object::get "$this" seats; }
catchEnvironment returnMessage object::new car Car
object::new van Van
object::new motor Engine 2 # ! no constructor
van.drive home; van.construct; car.engine.start; object::get Van made; object::new "$1" "$2" 3
car.drive # ! requires 1 argument (place)
car.unload # ! Car has no method 'unload'
object::get car load # ! Car has no field 'load'`),
  }));

test("an object that is never made, and fields that are computed", () =>
  check({
    "lib/cart.sh": "cart::total() { object::get basket total; }",
    tool: program(`object::class Row
for name in a b; do object::field Row "$name"; done
object::new first Row
Row::up() { :; }
object::new r Row
r.u # ! Did you mean 'up'?
second.up # ! There is no object 'second'
first.up; mkfs.ext4
object::get first a
object::delete frist # ! Did you mean 'first'?`),
  }));

test("test files", async () => {
  const tests = (code: string): string => `#!/bin/bash\n${LOAD}require test\n${code}\n`;
  await check({
    "test/a.sh": tests("test_a() { :; } # ! Nothing runs this file's tests\ntest_b() { :; }"),
    "test/b.sh": tests(
      "setUp() { :; } # ! Did you mean 'setup'?\ntest_c() { :; }\ntest::run\ntest_d() { :; } # ! defined after",
    ),
    "test/c.sh": tests(
      'source "${BASH_SOURCE[0]%/*}/cases.sh"\nmain() { test::run; }\ntest_e() { :; }\nmain',
    ),
    "test/cases.sh": "test_f() { test::fail no; }",
    tool: program("test_connection() { :; }"),
  });
  await check({ "test/a.sh": "test_a() { test::fail no; }", "test/run": tests('source "$1"\ntest::run') });
});
