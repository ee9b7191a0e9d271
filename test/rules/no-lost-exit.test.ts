import { expect, it } from "vitest";
import rule from "../../src/rules/flow/no-lost-exit.js";
import { RuleTester } from "../../src/runner/rule-tester.js";
import { runBash } from "./run-bash.js";

const tester = new RuleTester({ filename: "bin/run" });
const script = (body) => `#!/bin/bash
stop() { exit 3; }
give_in() { echo no >&2; stop; }
${body}
echo carried on
`;
const carriesOn = (body) => runBash(script(body)).stdout.endsWith("carried on\n");

it("passes its own examples", () => tester.run(rule));

it.each([
  'set -e; echo "$(false || give_in)"',
  "set -e; f() { local a=$(false || exit 1); }; f",
  'set -e; echo "${unset:-$(give_in)}"',
  "set -e; cat < <(false || give_in)",
  'set -e; echo "$(a=$(false || give_in))"',
  "a=$(false || give_in)",
  "echo a | while read -r a; do false || exit 1; echo b; done",
  "set -e; { false || give_in; } | cat",
])("reports %s", async (body) => {
  await tester.run(rule, { invalid: [{ code: script(body), findings: 1 }] });
  expect(carriesOn(body)).toBe(true);
});

it.each([
  "set -e; a=$(false || give_in)",
  "a=$(false || give_in) || exit",
  "a=$(false || give_in); [ $? -eq 0 ] || exit",
  "echo a | while read -r a; do false || exit 1; done || exit",
  "set -eo pipefail; { false || give_in; } | cat",
])("accepts a status that is seen: %s", async (body) => {
  await tester.run(rule, { valid: [script(body)] });
  expect(carriesOn(body)).toBe(false);
});

it.each([
  "(false || give_in)",
  "{ false || give_in; } &",
  'echo "$(cd dir || exit 1; pwd)"',
  'echo "$(false || exit 0)"',
  'echo "$(cd dir && exec ls)"',
  "give_in | less",
  "cat < <(cd dir && ls && cd - || exit)",
  'cat < <(ls; exit "$?")',
  `cat < <(trap 'echo "$?"' EXIT; false || give_in)`,
  'maybe() { false || give_in; }; echo "$(maybe)"',
  'source "$1"; a=$(false || give_in)',
])("leaves alone %s", (body) => tester.run(rule, { valid: [script(body)] }));
