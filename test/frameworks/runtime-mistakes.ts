/**
 * Ordinary mistakes in the example programs, listed from the runtime's guide alone and not from the rules.
 * `from` occurs once in the file and becomes `to`. The finding belongs on the changed line, or on the line that holds `at`.
 */
export interface Mistake {
  name: string;
  rule: string;
  file: string;
  from: string;
  to: string;
  at?: string;
}

const deploy = "deploy/deploy";
const pantry = "pantry/pantry";
const shelf = "pantry/lib/shelf.sh";
const tests = "pantry/test/shelf.sh";

// prettier-ignore
export const mistakes: Mistake[] = [
  // errors
  { name: "a catch without its handler", rule: "runtime/handler-defined", file: deploy, from: `catchEnvironment "$handler" run::command mkdir -p`, to: `catchEnvironment run::command mkdir -p` },
  { name: "a throw without its handler", rule: "runtime/handler-defined", file: shelf, from: `throwEnvironment "$handler" "only`, to: `throwEnvironment "only` },
  { name: "a misspelt handler in a variable", rule: "runtime/handler-defined", file: shelf, from: `handler=returnMessage`, to: `handler=returnMesage` },
  { name: "a throw that does not return", rule: "propagate-error", file: deploy, from: `exists already" || return $?`, to: `exists already"` },
  { name: "an undo without the status", rule: "runtime/argument-value", file: deploy, from: `"$release" || returnUndo $? `, to: `"$release" || returnUndo ` },
  { name: "a -- inside an undo step", rule: "runtime/undo-step", file: deploy, from: `undo=(rm -rf "$release")`, to: `undo=(rm -rf -- "$release")` },
  { name: "a misspelt type to validate", rule: "validate-type", file: shelf, from: `returnMessage UnsignedInteger`, to: `returnMessage UnsignedInt` },

  // cli
  { name: "a misspelt option variable", rule: "runtime/cli-usage", file: deploy, from: `if $CLI_DRY_RUN;`, to: `if $CLI_DRYRUN;` },
  { name: "an option renamed in the comment only", rule: "runtime/cli-usage", file: pantry, from: `--env file - File`, to: `--config file - File`, at: `CLI_ENV` },
  { name: "an unknown type in a command's comment", rule: "runtime/cli-usage", file: deploy, from: `name - ReleaseName.`, to: `name - Release.` },
  { name: "cli::main without the arguments", rule: "runtime/cli-usage", file: pantry, from: `cli::main pantry "$@"`, to: `cli::main pantry` },
  { name: "cli::main with a prefix that nothing has", rule: "runtime/cli-usage", file: deploy, from: `cli::main deploy`, to: `cli::main deployer` },
  { name: "a misspelt hook", rule: "runtime/cli-usage", file: pantry, from: `pantry::_teardown()`, to: `pantry::_tearDown()` },

  // objects
  { name: "a misspelt class", rule: "runtime/object-usage", file: pantry, from: `object::new shelf Shelf`, to: `object::new shelf Shelve` },
  { name: "a misspelt field", rule: "runtime/object-usage", file: shelf, from: `object::set "$this" low`, to: `object::set "$this" lowest` },
  { name: "a field type that does not exist", rule: "runtime/object-usage", file: shelf, from: `Shelf file FileDirectory`, to: `Shelf file Path` },
  { name: "a method that the class lacks", rule: "runtime/object-usage", file: pantry, from: `shelf.change "$1" "\${2-1}"`, to: `shelf.add "$1" "\${2-1}"` },
  { name: "a misspelt constructor", rule: "runtime/object-usage", file: shelf, from: `Shelf::constructor()`, to: `Shelf::construct()` },
  { name: "an object made without a required argument", rule: "runtime/object-usage", file: tests, from: `"$TEST_TMPDIR/counts" 2`, to: `"$TEST_TMPDIR/counts"` },

  // lists and hashes
  { name: "a hash passed by value", rule: "runtime/pass-by-name", file: shelf, from: `hash::put counts "$1"`, to: `hash::put "\${counts[@]}" "$1"` },
  { name: "a hash's name written with a dollar", rule: "runtime/pass-by-name", file: shelf, from: `hash::get -v count counts "$1" 0`, to: `hash::get -v count "$counts" "$1" 0` },
  { name: "a hash read with a subscript", rule: "runtime/pass-by-name", file: shelf, from: `"$(hash::get counts "$item")"`, to: `"\${counts[$item]}"` },
  { name: "a function of another hash library", rule: "no-undefined-function", file: shelf, from: `hash::put "$1"`, to: `hash::set "$1"` },

  // require
  { name: "a library left out of require", rule: "missing-import", file: deploy, from: `require cli log run`, to: `require cli run`, at: `log::info` },
  { name: "a misspelt library", rule: "import-resolves", file: pantry, from: `require cli config log`, to: `require cli configs log` },
  { name: "a top-level declare in a required library", rule: "runtime/require-usage", file: shelf, from: `# Declare the class Shelf.\n`, to: `declare -r SHELF_DEFAULT=.pantry\nshelf::_default() { echo "$SHELF_DEFAULT"; }\n\n# Declare the class Shelf.\n` },

  // tests
  { name: "tests that are never run", rule: "runtime/test-usage", file: tests, from: `\ntest::run "$@"\n`, to: ``, at: `test_changes_add_up` },
  { name: "an assertion without its status", rule: "runtime/argument-value", file: tests, from: `assert_status 1 shelf`, to: `assert_status shelf` },

  // config
  { name: "a setting read without its name", rule: "argument-count", file: pantry, from: `config::get PANTRY_FILE`, to: `config::get` },

  // dates
  { name: "a unit that dates do not have", rule: "runtime/argument-value", file: pantry, from: `  log::info "added \${2-1} $1"`, to: `  require date\n  log::info "added \${2-1} $1, good until $(date::add today 2 fortnights)"`, at: `date::add` },
];
