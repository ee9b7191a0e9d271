import { it } from "vitest";
import rule from "../../src/rules/conventions/usage-comment.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const tester = new RuleTester();
const OPEN = "db::open() { DB=$1; }";

it("passes its own examples", () => tester.run(rule));

it.each([
  "# Open it.\n# Argument: file - File. Required. Where.",
  "# Open it.\n# Usage: db::open FILE\n# shellcheck disable=SC2034",
  "#####\n# Open it.\n# Arguments:\n#   The file.\n#####",
  "# @description Open it.\n# @arg $1 string The file.",
  "## Open it\n## @param file - Where",
  "# db::open opens a database.\n# params:\n#   $1 - file",
  "# db::open FILE -- open it",
  "# Open the database in $1.",
  "# Open the given database.",
  "# Deprecated alias for db::connect.",
  ":\n# db::open FILE\n#\n# Open it.\n",
])("accepts %j", (comment) => tester.run(rule, { valid: [`${comment}\n${OPEN}`] }));

it.each([
  'log::trace "${FUNCNAME[0]}" "$@"',
  '[ "${1-}" != "--help" ] || usage "$@" || return 0',
  '[ $# -eq 0 ] || throwArgument "$h" "$@" || return $?',
  'for a; do case $a in --help) usage ;; *) throwArgument "$h" "$a" ;; esac; done',
  "set -- a b; echo $1",
  "inner() { echo $1; }",
  "awk '{ print $1 }'",
])("asks for no arguments where the body is %j", (body) =>
  tester.run(rule, { valid: [`# Close it.\ndb::close() { ${body}; }`] }),
);

it("leaves alone private functions, second definitions, composure's and scripts", () =>
  tester.run(rule, {
    valid: [
      "_db::a() { :; }\ndb::_b() { :; }",
      "if a; then\n  # Close it.\n  db::close() { :; }\nelse\n  db::close() { b; }\nfi",
      "db::close() {\n  about 'close it'\n}",
      "# Open it.\ndb::open() { # <file>\n  DB=$1\n}",
      { filename: "bin/run", code: '#!/bin/bash\nmain() { :; }\nmain "$@"' },
    ],
  }));

it.each([
  ["", "no usage comment"],
  ["#!/bin/bash", "no usage comment"],
  ["# -------\n# shellcheck disable=SC2034", "no usage comment"],
  ["# TODO: describe\n#   this", "no usage comment"],
  ["# Copyright 2020 Acme\n# SPDX-License-Identifier: MIT", "no usage comment"],
  ["x=1 # Open $1.", "no usage comment"],
  ["# Database functions.\n", "no blank line"],
  ["# db::open", "no description"],
  ["# Usage: db::open FILE", "no description"],
  ["# Open it.", "reads arguments"],
  ["# Open it.\n# Arguments:\n#   None", "reads arguments"],
])("reports %j", (comment, message) =>
  tester.run(rule, {
    invalid: [{ code: `${comment}\n${OPEN}`, findings: [{ text: "db::open", message }], unsafeOutput: null }],
  }),
);

it.each(['a "$@"', "for a; do b; done", "getopts a b", 'set -- "$1" a', "cat <<EOF\n$2\nEOF\n:"])(
  "sees that %j reads arguments",
  (body) => tester.run(rule, { invalid: [`# Open it.\ndb::open() { ${body}; }`] }),
);

it("asks for the parts in `require`", () => {
  const options = { require: ["usage", "arguments", "returns", "example"] };
  const whole = "# Open it.\n# Usage: db::open F\n# Argument: f\n# Returns: none\n# Example: db::open a";
  const message = /Usage.*Argument.*Return Code.*Example/;
  return tester.run(rule, {
    valid: [
      { code: `${whole}\n${OPEN}`, options },
      { code: "# Close it.\ndb::close() { :; }", options: { require: ["arguments"] } },
    ],
    invalid: [{ code: `# Open $1.\n${OPEN}`, options, findings: [{ message }] }],
  });
});

it("takes a literal `declare desc` for a description", () =>
  new RuleTester().run(rule, {
    valid: ['db::open() { declare desc="opens a database"; sqlite3; }'],
    invalid: ['db::open() { declare desc="$1"; sqlite3; }'],
  }));

it("lets one comment serve the functions whose calls it shows", () => {
  const pair = (line) =>
    `# db::put KEY\n# ${line}\n# Change a row.\ndb::put() { a "$1"; }\ndb::drop() { b "$1"; }`;
  return new RuleTester().run(rule, {
    valid: [pair("db::drop KEY")],
    invalid: [pair("db::drop undoes this."), pair("See db::drop")],
  });
});

it.each([
  "db::open() { # Opens it.\n  :\n}",
  "db::open() { :; }  # Opens it.",
  "# --- Storage ---\ndb::open() # Opens it.\n{\n  :\n}",
  "# --- Opens the database ---\ndb::open() { :; }",
  "########\n# Open database\n########\ndb::open() { :; }",
  "# old() {\n#   :\n# }\n# Opens it.\ndb::open() { :; }",
  "# Opens it, and calls back. Example:\n# ready() {\n#   :\n# }\ndb::open() { :; }",
  '# Opens it, as in `db::open "$path" || exit`.\ndb::open() { DB=$1; }',
  "# Try `db::open books` to open it.\ndb::open() { DB=$1; }",
])("takes %j for documented", (code) => new RuleTester().run(rule, { valid: [code] }));

it.each([
  "# ==== Storage ====\ndb::open() { :; }",
  "### file handling ###\ndb::open() { :; }",
  "# ── Storage ──\ndb::open() { :; }",
  "#########\n# Public functions\n#########\ndb::open() { :; }",
  "# The old way.\n#function db::old {\n#  if a; then\n#    b\n#  fi\n#}\ndb::open() { :; }",
  "# db::old() { sqlite3; }\ndb::open() { :; }",
  '# set -x\n# DB_FILE=/tmp/db\n# echo "opening $DB_FILE" >&2\ndb::open() { :; }',
  "db::open() { # {{{1\n  :\n}",
  "db::open() { # shellcheck disable=SC2034\n  :\n}",
  "db::open() {\n  :\n} # The end of it.",
])("finds no usage comment in %j", (code) =>
  new RuleTester().run(rule, { invalid: [{ code, findings: [{ message: "no usage comment" }] }] }),
);

it.each([
  `#>> * \`db::open FILE\` - Open a database.\n${OPEN}`,
  `#>> * \`db::open FILE\`\n#> Open a database.\n${OPEN}`,
  `#>> * \`db::open FILE\` Opens a database.\n${OPEN}`,
  `# Function: db::open(file)\n#\n#  Description: Open a database.\n#  Args:\n#    OPTIONAL file - Its path\n${OPEN}`,
  `# Usage: db::open <file>\n# Open a database.\n\n# See the manual.\n${OPEN}`,
  `# db::open FILE\n# Open a database.\n\n\n${OPEN}`,
  `# db::opne FILE\n# Open a database.\n\n${OPEN}`,
  "# open_db FILE\n# Open a database.\n\ndb_open() { DB=$1; }",
  `# Open a database.\n# @arguments:\n# - FILE: its path\n${OPEN}`,
  '# Whether the first string holds the second.\ndb::has() { [[ $1 == *"$2"* ]]; }',
  ".db.quote() { echo $1; }",
  '# x=$(db::get KEY)\n# Print a value.\n\n# Deprecated.\ndb::old() { db::get "$@"; }\ndb::get() { echo "$1"; }',
  '# Count the rows.\ndb::rows() { :; }\n# ls | db::get KEY\n\n# Deprecated.\ndb::old() { :; }\ndb::get() { echo "$1"; }',
  "# absolute X\nabs() { echo ${1#-}; }",
  '# Show the database.\ndb::show() { helpIfAsked "$@" || return 0; echo "$DB"; }',
])("finds what a function takes in %j", (code) => tester.run(rule, { valid: [code] }));

it.each([
  `# db::close FILE\n# Close a database.\n\n# Open one.\n${OPEN}`,
  `# db::open FILE\n# db::open() {\n#   DB=$1\n# }\n\n\n${OPEN}`,
  `# Print JSON\n${OPEN}`,
  `# Databases\n\n${OPEN}`,
  '# Show a topic.\ndb::show() { help "$@"; }',
])("still reports %j", (code) => tester.run(rule, { invalid: [code] }));

it("reads arguments in the kernel's style, and a docstring", () => {
  const fn = 'db::open() { local file="$1"; }';
  return tester.run(rule, {
    valid: [
      ...[
        "@file: The database",
        "@file The database",
        "@1: The database",
        "@db_path Where it is",
        "@@ Files",
      ].map((entry) => `# Open it.\n#\n# ${entry}\n${fn}`),
      "db::open() {\n  local __doc__='Open a database.'\n  DB=$1\n}",
    ],
    invalid: [`# Open it.\n# @todo: Lock it\n${fn}`, 'db::open() { local desc="main"; }'],
  });
});
