import { expect, test } from "vitest";
import rule from "../../src/rules/flow/no-clobbered-variable.js";
import { RuleTester } from "../../src/runner/rule-tester.js";
import { runBash } from "./run-bash.js";

const tester = new RuleTester();
const WORK = 'work() { item=$(echo other); : "$item"; }\n';
const caller = (call) => `f() { local item=$1; ${call}; echo "$item"; }\n`;

const overwritten = [
  WORK + caller("work"),
  `${WORK}middle() { work; }\n${caller("middle")}`,
  `${WORK}f() { for item in "$1"; do work; echo "$item"; done; }`,
  'work() { for item in other; do : "$item"; done; }\nf() { item=$1; work; echo "$item"; }',
  `${WORK}f() { local item=$1 own=1 other=0 said=(other own); work; echo "\${said[item]}"; }`,
];
const untouched = [
  WORK + caller(': "$(work)"'),
  WORK + caller("work | cat"),
  WORK + caller("work; item=$1"),
  `${WORK}middle() { local item; work; }\n${caller("middle")}`,
  `work() { item=$1; : "$item"; }\n${caller('work "$item"')}`,
  `work() { if [ "$1" ]; then item=$1; exit "$item"; fi; }\n${caller("work")}`,
];

test("reports just the calls after which bash has lost the caller's value", async () => {
  const run = (code) => runBash(`${code}\nf own`).stdout;
  for (const code of overwritten) expect(run(code), code).toBe("other\n");
  for (const code of untouched) expect(run(code), code).toBe("own\n");
  await tester.run(rule, {
    valid: untouched,
    invalid: overwritten.map((code) => ({ code, findings: [{ line: 1, text: "item" }] })),
  });
});

test("leaves results and shared state alone", () =>
  tester.run(rule, {
    valid: [
      `work() { item=$2; }\n${caller("work")}`,
      `work() { item="$item/"; : "$item"; }\n${caller("work")}`,
      `${WORK}f() { local item=; work; echo "$item"; }`,
      `${WORK}f() { local item=(); work; echo "$item"; }`,
      `${WORK}f() { local item=to-be-filled-in-by-the-callee; work; echo "$item"; }`,
      `${WORK}f() { local "item=0"; work; echo "$item"; }`,
      `${WORK}show() { echo "$item"; }\n${caller("work")}`,
      `${WORK}f() { item=$1; work; echo "$item"; }`,
      'work() { for item in a; do : "$item"; done; }\npick() { case $1 in a) work;; esac; }\nf() { item=$1; pick b; echo "$item"; }',
    ],
  }));

test("follows a call through hundreds of functions", () => {
  const chain = Array.from({ length: 400 }, (_, at) => `via${at}() { ${at ? `via${at - 1}` : "work"}; }\n`);
  return tester.run(rule, { invalid: [{ code: WORK + chain.join("") + caller("via399"), findings: 1 }] });
});

test("names the caller's read in another file", () =>
  tester.run(rule, {
    invalid: [
      {
        code: WORK,
        files: { "lib/app.sh": `\n${caller("work")}` },
        findings: [{ message: "'f' reads again at lib/app.sh:2" }],
      },
    ],
  }));
