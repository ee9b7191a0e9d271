import { expect, test } from "vitest";
import { lintText, RuleTester } from "../../src/index.js";
import { unusedDirective } from "../../src/rules/run/index.js";
import { scratch } from "../support/project.js";

async function check(body, options = {}) {
  const { files, summary } = await lintText(`#!/bin/sh\n${body}\n`, {
    cwd: scratch(),
    cache: false,
    ...options,
  });
  return {
    left: files[0].findings.map(({ line, rule }) => `${line - 1} ${rule}`),
    suppressed: summary.suppressed,
  };
}

test.each([
  ["# bashlint-disable-next-line\nset -x\nset -x", ["3 no-xtrace"], 1],
  ["set -x # bashlint-disable-line no-xtrace -- why, not: a rule", [], 1],
  ["set -x; rm $1 # bashlint-disable-line shellcheck/SC2086", ["1 no-xtrace"], 1],
  ["set -x; rm $1 # bashlint-disable-line no-xtrace, shellcheck", [], 2],
  ["# bashlint-disable-next-line no-xtrace\n# shellcheck disable=SC2086\nset -x $1", [], 1],
  [
    "set -x\n# bashlint-disable no-xtrace\nset -x\n# bashlint-enable\nset -x",
    ["1 no-xtrace", "5 no-xtrace"],
    1,
  ],
  ["# bashlint-disable\nset -x\n# bashlint-enable no-xtrace\nset -x; rm $1", ["4 no-xtrace"], 2],
  ["echo '# bashlint-disable'\nset -x", ["2 no-xtrace"], 0],
  ["# bashlint-disable-nextline\nset -x", ["1 unused-directive", "2 no-xtrace"], 0],
  [": # bashlint-disable-line", ["1 unused-directive"], 0],
  [": # bashlint-disable-line shellcheck/SC2086", ["1 unused-directive"], 0],
])("%j", async (body, left, suppressed) => {
  expect(await check(body)).toEqual({ left, suppressed });
});

test("a suppressed syntax error does not leave the file unchecked in silence", async () => {
  const { left } = await check("# bashlint-disable syntax\nset -x\nfi", { shellcheck: false });
  expect(left).toEqual(["2 no-xtrace", "3 unchecked"]);
});

test("a directive for a check that did not run is not called unused", async () => {
  const body =
    "rm $1 # bashlint-disable-line shellcheck/SC2086\nrm $1 # bashlint-disable-line\nset -x # bashlint-disable-line no-xtrace";
  expect((await check(body, { shellcheck: false, rules: { "no-xtrace": "off" } })).left).toEqual([]);
  expect((await check(body, { only: ["unused-directive"] })).left).toEqual([]);
});

test("the fix removes just what is unused", () =>
  new RuleTester({ filename: "test/a.sh" }).run(unusedDirective, {
    invalid: [
      { code: "a\n  # bashlint-disable-next-line no-xtrace\nb\n", output: "a\nb\n" },
      {
        code: "a  # bashlint-disable-line no-xtrac\n",
        findings: [{ text: "no-xtrac", message: "'no-xtrace'" }],
        output: "a\n",
      },
      {
        code: "set -x # bashlint-disable-line requires-met, no-xtrace -- why\n",
        output: "set -x # bashlint-disable-line no-xtrace -- why\n",
      },
      { code: "a \\\n# bashlint-disable-next-line no-xtrace\nb\n", output: "a \\\n\nb\n" },
    ],
  }));
