import { test } from "vitest";
import rule from "../../src/rules/project/no-global-leak.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const tester = new RuleTester();
const fn = (body) => `db::f() {\n  ${body}\n}\n`;

test("reports each kind of write, once for a name", () =>
  tester.run(rule, {
    valid: [
      "local x; x=1",
      "declare x=1",
      "X=1",
      "x=1 ls",
      "(x=1)",
      "ls | read -r x",
      "read -r _",
      "x=1; unset x",
      '$(declarations "x y"); x=1',
      "local x_{a,b}; x_a=1; x_b=2",
    ].map(fn),
    invalid: [
      "x=1; x=2",
      "for x in a; do :; done",
      "read -r x",
      "printf -v x a",
      "mapfile -t x",
      "((x++))",
      "getopts a x",
    ].map((body) => ({ code: fn(body), findings: [{ text: "x", message: "db::f" }] })),
  }));

test("leaves alone variables that are meant to be shared", () =>
  tester.run(rule, {
    valid: [
      `x=\n${fn("x=1")}`,
      fn("declare -g x; x=1"),
      fn("_db_cache=1"),
      `# Sets the variable row_count.\ndb::g() { :; }\n${fn("row_count=1")}`,
      `# The result is in row_count.\n\ndb::g() { db::f; }\n${fn("row_count=1")}`,
      `# Sets the variable total.\n${fn("total=1")}`,
      `${fn("x=1")}db::g() { echo "$x"; }`,
      `${fn("x=1")}db::g() { db::f; }\ndb::h() { local x; db::g; }`,
      `${fn("x=1")}db::each() { local x; "$1"; }\ndb::g() { db::each db::f; }`,
      'db::on_a() { x=1; }\ndb::run() { local x; "db::on_$1"; }',
      "db::f() { local x; inner() { x=1; }; }",
      "db::f() ( x=1 )",
      { code: fn("x=1"), files: { "lib/state.sh": "x=0\nstate::f() { :; }\n" } },
      { code: fn("x=1"), files: { "run.sh": '#!/bin/bash\n. lib/db.sh\ndb::f\necho "$x"\n' } },
      { code: fn("x=1"), options: { allow: ["x"] } },
      "#!/bin/sh\nf() { x=1; }",
    ],
    invalid: [
      `# Count every line.\n${fn("line=1")}`,
      `${fn("x=1")}db::g() { local x; }`,
      `${fn("x=1")}db::g() { local x; x=$(db::f); }`,
      `${fn("x=1")}db::try() { "$@"; }\ndb::g() { db::try db::f; }\ndb::h() { local x; db::try ls; }`,
      { code: fn("x=1"), files: { "other.sh": '#!/bin/bash\nx=2\necho "$x"\n' } },
    ],
  }));

test("the unsafe fix declares the variable, and hides no status", () =>
  tester.run(rule, {
    invalid: [
      { code: fn("x=$1"), output: null, unsafeOutput: fn("local x=$1") },
      { code: fn("x=$(ls)"), unsafeOutput: fn("local x\n  x=$(ls)") },
      {
        code: fn("if a; then x=1; else x=2; fi"),
        unsafeOutput: fn("local x\n  if a; then x=1; else x=2; fi"),
      },
      {
        code: fn("# shellcheck disable=SC2162\n  read x"),
        unsafeOutput: fn("local x\n  # shellcheck disable=SC2162\n  read x"),
      },
      { code: "db::f() { read -r x; }", unsafeOutput: "db::f() { local x; read -r x; }" },
    ],
  }));

test("leaves alone the unread siblings of a result that other code reads", () => {
  const user = 'db::show() { echo "$red"; }';
  return new RuleTester().run(rule, {
    valid: [`db::colours() { red=1; blue=4; }\n${user}`],
    invalid: [{ code: `db::colours() { n=1; red=$n; }\n${user}`, findings: [{ text: "n" }] }],
  });
});

test("leaves alone private state, another library's setting, and what an alias declares", () => {
  const aliases = { "lib/types.sh": "alias array='declare -a'\n" };
  const log = {
    "lib/log.sh": 'log::on() { _log_level=1; }\nlog::say() { _log_level=$1; echo "$_log_level"; }\n',
  };
  return tester.run(rule, {
    valid: [
      fn("_depth=$((_depth + 1))"),
      { code: fn("array items; items+=(a)"), files: aliases },
      { code: fn("_log_level=2"), files: log },
    ],
    invalid: [fn("depth=$((depth + 1))"), fn("_depth=1"), fn("array items; items+=(a)")],
  });
});
