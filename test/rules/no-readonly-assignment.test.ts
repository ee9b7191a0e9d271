import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import rule from "../../src/rules/flow/no-readonly-assignment.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const tester = new RuleTester({ filename: "bin/app.sh" });
const script = (code, more = {}) => ({ code: `#!/bin/bash\n${code}\n`, ...more });
const bashRefuses = (code) =>
  spawnSync("bash", ["-c", code], { encoding: "utf8" }).stderr.includes("readonly");

test("agrees with bash on what is refused", () => {
  const refused = [
    "readonly x=1; x=2",
    "x=1; readonly x; x+=2",
    "declare -r x=1; export x=2",
    "readonly x=1; unset x",
    "readonly x=1; read -r x <<<2",
    "readonly x=1; (x=2)",
    "readonly x=1; f() { local x; }; f",
    "f() { readonly x=1; }; f; x=2",
    "f() { readonly x=1; }; f; f",
    "f() { x=1; }; f; readonly x; f",
    "f() { local -r x=1; x=2; }; f",
    "g() { x=2; }; f() { local -r x=1; g; }; f",
    "f() { readonly x=1; x=2; }; if true; then f; fi",
  ];
  const allowed = [
    "x=1; x=2; readonly x",
    "readonly x=1; readonly x; export x",
    'readonly x=1; : "${x:=2}"',
    "(readonly x=1); x=2",
    "f() { readonly x=1; }; y=$(f); f",
    "f() { local -r x=1; }; f; f; x=2",
    "f() { local x=1; readonly x; }; f; x=2",
    "g() { local x=2; x=3; }; f() { local -r x=1; g; }; f",
    "if false; then readonly x=1; else readonly x=2; fi",
    "f() { readonly x=1; }; if false; then f; fi; x=2",
    'readonly x=1; [ -n "$x" ] || x=2',
    'f() { [ -z "$done" ] || return 0; done=1; readonly x=1; }; f; f',
    "readonly x=1; f() { x=2; }",
    "readonly x=1; exit; x=2",
  ];
  expect([...refused, ...allowed].filter(bashRefuses)).toEqual(refused);
  return tester.run(rule, {
    valid: allowed.map((code) => script(code)),
    invalid: refused.map((code) => script(code, { findings: [{ text: "x" }] })),
  });
});

test("knows what a library has made readonly", () => {
  const files = { "lib/a.sh": "declare -r A=1\n" };
  return tester.run(rule, {
    valid: [
      script("A=2\n. lib/a.sh", { files }),
      script("load() { . lib/a.sh; }\nload\nA=2", { files }),
      script("readonly A=1 2>/dev/null\nreadonly A=1 2>/dev/null || true"),
    ],
    invalid: [script(". lib/a.sh\nA=2", { files, findings: [{ line: 3, message: "since lib/a.sh:1" }] })],
  });
});

test("reports a library that is loaded twice with no guard", () => {
  const loaded = (code, loads = ". lib/a.sh\n. lib/a.sh") => ({
    filename: "lib/a.sh",
    code,
    files: { "bin/app": `#!/bin/bash\n${loads}\n` },
  });
  return tester.run(rule, {
    valid: [
      loaded("readonly A=1", ". lib/a.sh"),
      loaded('[ -z "${LOADED-}" ] || return 0\nLOADED=1\nreadonly A=1'),
      loaded("readonly A=1", ". lib/a.sh\ndeclare -F a || . lib/a.sh"),
    ],
    invalid: [{ ...loaded("readonly A=1"), findings: [{ message: "a second time in bin/app" }] }],
  });
});
