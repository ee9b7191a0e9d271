import { test } from "vitest";
import rule from "../../src/rules/project/requires-complete.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const files = { "lib/text.sh": 'x() { :; }\nb() { :; }\nc() { b; }\ntry() { "$@"; }\n' };
const tester = new RuleTester({ files });
const fn = (requires, body) => `# Do it.\n# Requires: ${requires}\ndb::f() { ${body}; }\n`;
const fixes = (before, after, body) => ({ code: fn(before, body), output: after && fn(after, body) });

test("accepts a list that fits, and ignores programs", () =>
  tester.run(rule, {
    valid: [
      fn("x curl", "x; grep y; db::f"),
      fn("b c", "c"),
      `${fn("b", '"__${FUNCNAME[0]}"')}__db::f() { b; }`,
      fn("x", 'local step=x; "$step"'),
      fn("-", "inner() { :; }; inner"),
      "db::f() { x; }",
      fn("that you are logged in to the server", "x"),
      { code: fn("b", "x"), options: { ignore: ["x", "b"] } },
    ],
  }));

test("adds what is missing and removes what is unused", () =>
  tester.run(rule, {
    invalid: [
      { ...fixes("x", "x try b", "x; try b; b"), findings: [{ text: "db::f", message: "'try', 'b'" }] },
      { ...fixes("x b", "x", "x"), findings: [{ text: "b" }] },
      fixes("-", "x", "x"),
      fixes("curl, x", "curl, x, b", "x; b"),
      fixes("x, b, curl", "curl", ":"),
      fixes("x b", "-", ":"),
      fixes("x", "b", "b"),
      fixes("`x` `b`", null, "x"),
    ],
  }));

test("adds an item to a list", () => {
  const code = (items) => `open() { :; }\nclose() { :; }\n# requires:\n${items}check() { open; close; }\n`;
  const invalid = [{ code: code("#   - open\n"), output: code("#   - open\n#   - close\n") }];
  return new RuleTester().run(rule, { invalid });
});
