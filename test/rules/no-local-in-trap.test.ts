import { expect, test } from "vitest";
import rule from "../../src/rules/flow/no-local-in-trap.js";
import { RuleTester } from "../../src/runner/rule-tester.js";
import { runBash } from "./run-bash.js";

const tester = new RuleTester();
const SET = `local dump=x; trap 'echo "[$dump]"' EXIT`;

const gone = [
  `f() { ${SET}; }`,
  `f() { ${SET}; [ "$1" ] || return 0; trap - EXIT; }`,
  `f() { ${SET}; (trap - EXIT); }`,
  `f() { local dump=x; trap "echo \\"[\\$dump]\\"" INT 0; }`,
  `show() { echo "[$dump]"; }\nf() { local dump=x; trap show EXIT; }`,
  `f() { ${SET}; }\nf; :`,
  `g() { local dump=x; f2; }\nf2() { :; }\nf() { ${SET}; }`,
];
const kept = [
  `f() { ${SET}; exit 0; }`,
  `stop() { exit 0; }\nf() { ${SET}; stop; }`,
  `f() ( ${SET} )`,
  `f() { local dump=x; trap "echo '[$dump]'" EXIT; }`,
  `f() { local dump; trap 'dump=x; echo "[$dump]"' EXIT; }`,
  `dump=x\nf() { ${SET}; }`,
];

test("reports just the traps that bash runs without the value", async () => {
  const run = (code) => runBash(`${code}\nf`).stdout;
  for (const code of gone) expect(run(code), code).toBe("[]\n");
  for (const code of kept) expect(run(code), code).toBe("[x]\n");
  await tester.run(rule, {
    valid: kept,
    invalid: gone.map((code) => ({ code, findings: [{ message: "'dump'" }] })),
  });
});

test("leaves alone a trap that is taken away in time", () =>
  tester.run(rule, {
    valid: [
      `f() { ${SET}; work; trap - EXIT; }`,
      `disarm() { trap - EXIT; }\nf() { ${SET}; work; disarm; }`,
      `f() { ${SET}; }\ng() { f; trap - EXIT; }`,
      `f() { local dump=x; trap 'echo "$dump"' RETURN; }`,
    ],
  }));
