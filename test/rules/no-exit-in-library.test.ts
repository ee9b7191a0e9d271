import { expect, test } from "vitest";
import rule from "../../src/rules/hygiene/no-exit-in-library.js";
import { RuleTester } from "../../src/runner/rule-tester.js";
import { project } from "../support/project.js";

const tester = new RuleTester();

test("reports an exit that ends the caller's shell", () =>
  tester.run(rule, {
    valid: [
      `db::a() { (exit 1); x=$(exit 1); cat | exit 1; exit 1 & }`,
      `db::a() ( exit 1 )`,
      `db::a() { echo exit; awk '{ exit }'; trap 'exit 1' INT; }`,
      `db::a() { exec sqlite3 || exit 1; reboot || exit 1; }`,
      `_db::b() { exit 1; }\ndb::a() { x=$(_db::b); }`,
      `db::a() { :; }\n[ -n "$BASH" ] || exit 1`,
      { code: `#!/bin/bash\nf() { exit 1; }\nf`, filename: "bin/tool" },
    ],
    invalid: [
      {
        code: `db::a() {\n  [ -f "$1" ] || exit 2\n}`,
        findings: [{ line: 2, text: "exit 2", message: /db::a.*use 'return'/ }],
      },
      `db::a() { builtin exit; }`,
      `db::a() { while read -r x; do exit 1; done <file; }`,
      `db::a() { exec 3<file || exit 1; }`,
      `_db::b() { exit 1; }\ndb::a() { x=$(_db::b); _db::b; }`,
    ],
  }));

test("leaves alone a function that exists to exit", () =>
  tester.run(rule, {
    valid: [
      ...["die", "db::abort", "_fatal", "db::or_die", "exitWith", "__dief", "db::usage", "errorf"].map(
        (name) => `${name}() { echo no; exit 1; }`,
      ),
      `# Prints the message and exits.\ndb::a() { exit 1; }`,
      `db::a() {\n  # Terminates the program.\n  exit 1\n}`,
      `db::a() { trap db::b INT; }\ndb::b() { exit 130; }`,
    ],
    invalid: [
      `db::diet() { exit 1; }`,
      `db::error() { [ -n "$1" ] || exit 1; }`,
      `# Opens it.\n# Exit status: 1 on failure\ndb::a() { exit 1; }`,
      `# Opens it.\n# @exitcode 1 On failure\ndb::a() { exit 1; }`,
    ],
  }));

test("tells an entry point from a name that only holds the word", () => {
  const named = (name) => `${name}() { a || exit 1; }`;
  return tester.run(rule, {
    valid: ["db::main", "db_main", "db::main::run"].map(named),
    invalid: ["git::main_branch", "get_exit_code"].map(named),
  });
});

test("leaves alone assertions, refusals, and what bash or `try` runs in a subshell", () =>
  tester.run(rule, {
    valid: [
      'unit::assert_equal() { [ "$1" = "$2" ] || exit 1; }',
      "db::invalid_option() { man db; exit 1; }",
      "command_not_found_handle() { [ -t 1 ] || exit 127; }",
      "db::run() {\n  try\n  {\n    exit 77\n  }\n}",
    ],
    invalid: [
      'db::drop_invalid() { [ -f "$1" ] || exit 1; }',
      "db::run() {\n  try again\n  {\n    exit 77\n  }\n}",
    ],
  }));

test("leaves alone the libraries of one program that ends itself in them", () => {
  const exits = (name) => `${name}::open() { [ -f "$1" ] || exit 1; }\n`;
  const loads = (...names) =>
    `#!/bin/bash\n${names.map((name) => `. "$(dirname "$0")/../lib/${name}.sh"\n`).join("")}db::open "$@"\n`;
  const beside = (files) => ({
    code: exits("db"),
    files: { "lib/a.sh": exits("a"), "lib/b.sh": exits("b"), ...files },
  });
  const names = Array.from({ length: 20 }, (_, index) => `c::f${index}`);
  const offering = (used, path) => ({
    "lib/c.sh": names.map((name) => `${name}() { :; }\n`).join(""),
    [path]: `#!/bin/bash\n${names.slice(0, used).join("\n")}\n`,
  });
  const all = loads("db", "a", "b");
  return tester.run(rule, {
    valid: [beside({ "bin/tool": all, "test/run.sh": all }), beside(offering(20, "bin/tool"))],
    invalid: [
      beside({}),
      beside(offering(10, "bin/tool")),
      beside({ ...offering(20, "examples/tool"), "bin/setup": "#!/bin/bash\nmake\n" }),
      beside({ "bin/tool": loads("db", "a") }),
      beside({ "bin/tool": all, "bin/other": loads("db") }),
      beside({ "examples/tool": all }),
    ],
  });
});

test.each([
  ["mktemp", 0],
  ["rsync", 3],
])("a function that only the runtime names is one that the application uses: %s", (wrapped, count) => {
  const names = Array.from({ length: 16 }, (_, index) => `app::f${index}`);
  const exiting = (name) => [`lib/${name}.sh`, `${name}::open() { [ -f "$1" ] || exit 2; }\n`];
  const p = project({
    ...Object.fromEntries(["a", "b", "c"].map(exiting)),
    "lib/app.sh": [...names, wrapped].map((name) => `${name}() { make; }\n`).join(""),
    "bin/app": `#!/bin/bash\n. "$(bashlint runtime path)"\n${names.slice(1).join("\n")}\n`,
  });
  expect(p.findings(["--only", rule.id])).toHaveLength(count);
});
