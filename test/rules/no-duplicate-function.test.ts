import { test } from "vitest";
import rule from "../../src/rules/project/no-duplicate-function.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const tester = new RuleTester();
const log = { "lib/log.sh": "die() { exit 1; }\n" };
const main = (code) => ({ ...log, "main.sh": `#!/bin/bash\n${code}\n` });
const die = "die() { return 1; }\n";

test("reports a second definition in one file", () =>
  tester.run(rule, {
    valid: [
      "if a; then f() { :; }; else f() { ls; }; fi",
      "f() { :; }\ndeclare -F g || f() { ls; }",
      "f() { :; }\ng() { f() { ls; }; }",
      "f() { :; }\nunset -f f\nf() { ls; }",
      { code: "curl() { :; }\nrun\ncurl() { false; }", filename: "test/db.sh" },
      { code: "f() { :; }\nf() { ls; }", options: { allow: ["f"] } },
    ],
    invalid: [
      { code: "f() { :; }\n\nfunction f { :; }", findings: [{ line: 3, text: "f", message: "line 1" }] },
      { code: "test_a() { :; }\ntest_a() { ls; }", filename: "test/db.sh" },
    ],
  }));

test("reports the later of two files that one program loads", () =>
  tester.run(rule, {
    valid: [
      { code: die, files: log },
      { code: die, files: main(". lib/db.sh\n. lib/log.sh") },
      { code: "die() {\n  exit 1\n}", files: main(". lib/log.sh\n. lib/db.sh") },
      { code: die, files: main("if a; then . lib/log.sh; else . lib/db.sh; fi") },
      { code: `. lib/log.sh\n${die}`, filename: "test/log.sh", files: log },
    ],
    invalid: [
      {
        code: die,
        files: main(". lib/log.sh\n. lib/db.sh"),
        findings: [{ message: "lib/log.sh, which main.sh also loads" }],
      },
      { code: `. lib/log.sh\n${die}`, files: log, findings: [{ message: "which this file loads" }] },
    ],
  }));

test("a file may replace a hook of one that it has loaded", () => {
  const files = { "lib/log.sh": "die() { exit 1; }\nlog::fail() { die; }\n" };
  return tester.run(rule, {
    valid: [{ code: `. lib/log.sh\n${die}`, files }],
    invalid: [{ code: `${die}. lib/log.sh\n`, files }],
  });
});

test("leaves alone a script that uses each definition in turn", () => {
  const script = (between) => ({
    filename: "demo.sh",
    code: `#!/bin/bash\nstep() { echo 1; }\n${between}\nstep() { echo 2; }\nstep\n`,
  });
  return tester.run(rule, {
    valid: ["step", "register step"].map(script),
    invalid: ["echo other", "later() { step; }"].map(script),
  });
});

test("a script may use its own copy until it loads the library", () => {
  const script = (code) => ({ filename: "setup.sh", code: `#!/bin/bash\n${code}\n`, files: log });
  return tester.run(rule, {
    valid: [script(`${die}[ -d lib ] || die\n. lib/log.sh`)],
    invalid: [script(`${die}. lib/log.sh\n[ -d lib ] || die`)],
  });
});
