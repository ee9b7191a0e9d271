import { test } from "vitest";
import rule from "../../src/rules/project/no-deprecated.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const files = {
  "lib/old.sh": '# Deprecated: Use new.\nold() { :; }\n\n# @deprecated\nolder() { old; }\ntry() { "$@"; }\n',
};
const tester = new RuleTester({ files });

test("reports calls, with the reason", () =>
  tester.run(rule, {
    invalid: [
      { code: "f() { old; }", findings: [{ text: "old", message: "'old' is deprecated: Use new." }] },
      { code: "f() { try older; }", findings: [{ text: "older", message: "'older' is deprecated." }] },
      "f() { trap old EXIT; }",
    ],
  }));

test("leaves alone deprecated callers, mere mentions and namesakes", () =>
  tester.run(rule, {
    valid: [
      "# Deprecated: soon.\nf() { old; }",
      "f() { echo old; export -f old; }",
      "old() { :; }\nf() { old; }",
      { code: "f() { old; }", options: { allow: ["old"] } },
    ],
  }));
