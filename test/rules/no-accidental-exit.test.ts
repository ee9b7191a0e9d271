import { expect, it } from "vitest";
import rule from "../../src/rules/flow/no-accidental-exit.js";
import { RuleTester } from "../../src/runner/rule-tester.js";
import { runBash } from "./run-bash.js";

const tester = new RuleTester({ filename: "bin/run" });
const script = (body, options = "set -eo pipefail") => `#!/bin/bash\n${options}\n${body}\necho done\n`;
const getsThrough = (code) => runBash(code).stdout.endsWith("done\n");

it("passes its own examples", () => tester.run(rule));

it.each([
  ["grep -q a /dev/null; found=$?", "before its status is read"],
  ["out=$(grep a /dev/null); if [ $? -ne 0 ]; then :; fi", "before its status is read"],
  ['false | cat; echo "${PIPESTATUS[0]}"', "before its status is read"],
  ["n=0; ((n++))", "'n' is 0"],
  ["n=0; for a in 1 2; do let n++; done", "'n' is 0"],
  ["f() { local n; (( n-- )); }; f", "'n' is 0"],
  ["n=0; f() { [ a ] && ((n++)); }; f", "'n' is 0"],
  ["declare -A seen; ((seen[a]++))", "the element"],
  ["((n = 0))", "a value of 0"],
  ['flag=$([ -n "" ] && echo -v)', "when it is false"],
  ["(echo a; ! [ a ] && echo b)", "when it is false"],
  ['echo a | while read -r a; do [ "$a" = b ] && echo b; done', "last round"],
  ["f() { for a in 1 2; do ((a == 1)) && echo one; done; }; f", "last round"],
  ['line=$(grep a /dev/null | cut -c1); if [ -z "$line" ]; then :; fi', "finds nothing"],
  ["tool=$(command -v no-such-tool); [[ ${tool:-} ]] || tool=cat", "finds nothing"],
])("reports %s, only under set -e", async (body, message) => {
  const lenient = script(body, "set -o pipefail");
  await tester.run(rule, { invalid: [{ code: script(body), findings: [{ message }] }], valid: [lenient] });
  expect([getsThrough(script(body)), getsThrough(lenient)]).toEqual([false, true]);
});

it.each([
  "grep -q a /dev/null || found=$?",
  "set +e; grep -q a /dev/null; found=$?; set -e",
  "f() { false; rc=$?; }; f || :",
  'f() { false; echo "$?"; }; out=$(f)',
  "f() { set +e; return 1; }; f; rc=$?",
  "f() { echo a; }; f; rc=$?",
  "n=1; ((n++))",
  "n=0; ((++n)); ((n++))",
  "n=0; ((n++)) || true",
  'flag=$([ -n "" ] && echo -v || :)',
  'f() { local flag=$([ -n "" ] && echo -v); }; f',
  "for a in 1 2; do ((a == 1)) && echo one; done",
  "f() { for a in 1 2; do ((a == 1)) && echo one; done; }; if f; then :; fi",
  'line=$(grep a /dev/null || true); [ -n "$line" ] || line=a',
  'set +o pipefail; line=$(grep a /dev/null | cut -c1); [ -n "$line" ] || line=a',
  'set +o pipefail; false | cat; echo "${PIPESTATUS[0]}"',
])("accepts %s", async (body) => {
  await tester.run(rule, { valid: [script(body)] });
  expect(getsThrough(script(body))).toBe(true);
});

it("accepts a status that is only passed on", () =>
  tester.run(rule, { valid: [script("make; exit $?"), script('make; rc=$?; exit "$rc"')] }));

it("names the script that runs a library under set -e, unless that is a test", () => {
  const library = { filename: "lib/db.sh", code: "db::count() { local n=0; ((n++)); }\n" };
  const user = script('source "${0%/*}/../lib/db.sh"\ndb::count');
  return tester.run(rule, {
    invalid: [{ ...library, files: { "bin/run": user }, findings: [{ message: "as in bin/run" }] }],
    valid: [library, { ...library, files: { "test/db_test.sh": user } }],
  });
});

it("reports the last test of a file that is loaded by a pattern", () =>
  tester.run(rule, {
    invalid: [
      {
        filename: "plugins/color.sh",
        code: "[ -t 1 ] && COLOR=1\n",
        files: { run: script('source "${0%/*}/plugins/$1.sh"'), "plugins/other.sh": ":\n" },
      },
    ],
  }));
