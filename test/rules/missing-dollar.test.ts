import { test } from "vitest";
import rule from "../../src/rules/flow/missing-dollar.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const tester = new RuleTester();
const fn = (body) => `db::f() {\n  local mode=$1\n  ${body}\n}\n`;
const flagged = (message) => (body) => ({ code: fn(body), findings: [{ line: 3, message }] });

test("a name that makes a test constant", () =>
  tester.run(rule, {
    valid: [
      "[[ mode -eq 1 ]]",
      "[[ $2 == mode ]]",
      '[[ mode == "$2" ]]',
      "[[ -v mode ]]",
      "[[ 'mode' == a ]]",
      "[[ other == a ]]",
      'case mode in "$2") ;; esac',
    ].map(fn),
    invalid: [
      '[[ "mode" == ro ]]',
      '[[ $2 || "{mode}" != ro ]]',
      "[ -z mode ]",
      '[ "$2" -a -n "mode" ]',
      "[[ ! mode ]]",
      "test mode -gt 1",
      "case mode in ro) ;; esac",
    ].map(flagged("always the same")),
  }));

test("a setting of another file counts in a test, and not as a file's name", () => {
  const files = { "lib/settings.sh": "STRICT=True\n" };
  return tester.run(rule, {
    valid: [{ code: fn('cat "STRICT"'), files }],
    invalid: [{ code: fn('[[ "STRICT" == True ]]'), files }],
  });
});

test("a double-quoted file, and a status", () =>
  tester.run(rule, {
    valid: ["rm mode", "rm 'mode'", 'echo "mode"', 'cat <<<"mode"', "[ -d mode ]"].map(fn),
    invalid: [
      ...['rm -r "mode"', 'cd "mode"', 'echo >"mode"', '[[ -f "mode" ]]'].map(flagged("a file")),
      flagged("a number")("return mode"),
    ],
  }));

test("a flag that is run as a command", () =>
  tester.run(rule, {
    valid: [fn("mode"), `ready() { :; }\n${fn("ready=true; ready")}`, fn("sort=true; sort")],
    invalid: ["ready=false; ready || return"].map(flagged("a command")),
  }));

test("a key that the function also takes from the variable", () =>
  tester.run(rule, {
    valid: [fn("local -a row; row[$mode]=1; echo ${row[mode]}"), fn("local -A row; row[mode]=$mode")],
    invalid: ["local -A row; row[$mode]=1; echo ${row[mode]}"].map(flagged("same key")),
  }));
