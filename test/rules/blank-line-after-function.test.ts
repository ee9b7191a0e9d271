import { expect, test } from "vitest";
import rule from "../../src/rules/hygiene/blank-line-after-function.js";
import { RuleTester } from "../../src/runner/rule-tester.js";
import { runBash } from "./run-bash.js";

const tester = new RuleTester();

test("leaves alone what does not touch, or belongs to the function", () =>
  tester.run(rule, {
    valid: [
      "a() { :; }\n\n# b",
      "a() { :; } # a\nb() { :; }",
      "a() { :; }; echo\n# b",
      "a() { :; }\n# }}}",
      "a() { :; }\nb=1 # b",
      "a() { cat <<E; }\n# text\nE\n",
      "{ :; }\n# b",
      "a() { :; }",
    ],
    invalid: [],
  }));

test.each([
  ["a() {\n  echo a\n}\n# b\na", "a() {\n  echo a\n}\n\n# b\na"],
  ["a() { echo a; } # a\n# b\na", "a() { echo a; } # a\n\n# b\na"],
  [
    "if true; then\n  a() (echo a) 2>&1;\n  # b\nfi\na",
    "if true; then\n  a() (echo a) 2>&1;\n\n  # b\nfi\na",
  ],
])("fixes %j, which then runs as before", async (code, output) => {
  await tester.run(rule, { valid: [], invalid: [{ code, output, findings: [{ text: "# b" }] }] });
  expect([runBash(code), runBash(output)]).toEqual(Array(2).fill({ stdout: "a\n", status: 0 }));
});
