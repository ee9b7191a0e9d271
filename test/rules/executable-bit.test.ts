import { test } from "vitest";
import rule from "../../src/rules/hygiene/executable-bit.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const script = (code, more = {}) => ({ code: `#!/bin/sh\n${code}\n`, executable: false, ...more });

test("reports a program that cannot be run", () =>
  new RuleTester({ filename: "bin/a.sh" }).run(rule, {
    valid: [
      script("echo a", { executable: true }),
      { code: "echo a", executable: false },
      { code: "#!/bin/false\necho a", executable: false },
      script("a() { :; }"),
      script("A=1"),
      script("[ -t 1 ] || return\necho a"),
      script("echo a", { filename: "test/a.sh" }),
      script("echo a", { files: { "bin/b.sh": '. "$(dirname "$0")/a.sh"' } }),
      script("log a", { files: { "lib/log.sh": "log() { :; }" } }),
    ],
    invalid: [script("echo a", { findings: [{ text: "#!/bin/sh", message: /chmod \+x/ }] })],
  }));

test("leaves a template alone", () =>
  new RuleTester({ filename: "bin/new.sh" }).run(rule, {
    valid: [
      script("# This is a template for a command.\nmake"),
      script('prefix="@PREFIX@"\nmake'),
      script("make", { filename: "bin/new.template.sh" }),
    ],
    invalid: [script("# Render a template.\nmake", { filename: "bin/render-template.sh" })],
  }));
