import { test } from "vitest";
import rule from "../../src/rules/project/no-private-access.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const files = { "lib/text.sh": "text::_a() { :; }\n_text::b() { :; }\n_c() { :; }\ntext::trim() { :; }\n" };
const tester = new RuleTester({ files });

test("reports a call from another namespace", () =>
  tester.run(rule, {
    invalid: [
      ...["text::_a", "_text::b", "_c"].map((text) => ({
        code: `db::f() { ${text}; }`,
        findings: [{ text, message: "lib/text.sh" }],
      })),
      { code: "#!/bin/bash\ntext::_a", filename: "bin/app.sh" },
    ],
  }));

test("leaves alone the same namespace, tests, and projects without namespaces", () =>
  tester.run(rule, {
    valid: [
      { code: "text::pad() { text::_a; _text::b; _c; }", filename: "lib/text/pad.sh" },
      "text::html::escape() { text::_a; }",
      "_c() { :; }\ndb::f() { _c; }",
      { code: "text::_a", filename: "test/text.sh" },
      { code: "db::f() { text::_a; }", options: { allow: ["text::_*"] } },
      { code: "open() { _c; }", files: { "lib/text.sh": "_c() { :; }\ntrim() { :; }\n" } },
      {
        code: "#!/bin/bash\nacme::_start",
        filename: "bin/app.sh",
        files: { "lib/boot.sh": "acme::_start() { :; }\n", "lib/log.sh": "acme::log::info() { :; }\n" },
      },
    ],
  }));

test("leaves alone a namespace that holds only the project's internals", () => {
  const internals = { "lib/paths.sh": "_acme.paths() { :; }\n", "lib/os.sh": "_acme.os() { :; }\n" };
  const code = "db::f() { _acme.paths; }";
  return tester.run(rule, {
    valid: [{ code, files: internals }],
    invalid: [{ code, files: { ...internals, "lib/acme.sh": "acme.run() { :; }\n" } }],
  });
});
