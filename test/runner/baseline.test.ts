import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { fn, project } from "../support/project.js";

const NAME = ".bashlint-baseline.json";
const traced = (name) => fn(name, "set -x\n  :");
const baselined = (files) => {
  const p = project(files, { git: true });
  expect(p.run(["--write-baseline"]).status).toBe(0);
  return p;
};

test("a baseline of format 1 still opens, and is still what gets written", () => {
  const stored = `{
  "version": 1,
  "findings": [
    {"path":"lib/a.sh","rule":"no-xtrace","fingerprint":"dc8178a2eac32d9d"}
  ]
}
`;
  expect(project({ "lib/a.sh": traced("a::one"), [NAME]: stored }).report().summary).toMatchObject({
    errors: 0,
    baselined: 1,
  });
  expect(baselined({ "lib/a.sh": traced("a::one") }).read(NAME)).toBe(stored);
});

test("only new findings are reported, wherever the old ones move", () => {
  const p = baselined({ "lib/a.sh": traced("a::one") });
  p.write({ "lib/a.sh": `\n\n${traced("a::zero")}${fn("a::one", "    set -x\n  set -x")}` });
  expect(p.findings()).toEqual(["lib/a.sh:5 no-xtrace", "lib/a.sh:11 no-xtrace"]);
  expect(p.findings(["a.sh"], { cwd: "lib" })).toHaveLength(2);
  expect(p.findings(["--no-baseline"])).toHaveLength(3);
});

test("fixed entries are mentioned, but not those that were not checked", () => {
  const p = baselined({
    "lib/a.sh": traced("a::one"),
    "lib/b.sh": fn("b::one", "rm $HOME"),
    "lib/c.sh": traced("c::one"),
  });
  for (const args of [
    ["lib/a.sh"],
    ["--no-shellcheck"],
    ["--rule", "no-xtrace=off"],
    ["--only", "usage-comment"],
  ])
    expect(p.report(args).notices).toEqual([]);
  p.write({ "lib/a.sh": fn("a::one") });
  rmSync(p.path("lib/c.sh"));
  expect(p.report().notices).toEqual([
    { code: "baseline-fixed", message: expect.stringMatching(/^2 findings/) },
  ]);
  p.run(["--write-baseline", "lib/a.sh"]);
  expect(JSON.parse(p.read(NAME)).findings).toMatchObject([{ path: "lib/b.sh" }]);
});

test("a file that could not be checked is never accepted", () => {
  const p = project({ "a.sh": "\0\0\0", "b.sh": "if\n" });
  expect(p.run(["--write-baseline"]).status).toBe(1);
  expect(p.findings()).toEqual(["a.sh:1 unchecked", "b.sh:1 syntax"]);
});

test.each([
  ['{ "version": 2, "findings": [] }', "Upgrade bashlint"],
  ["<<<<<<< HEAD\n", "merge conflicts"],
  ["[]", "not a bashlint baseline"],
])("%j is refused, and not overwritten", (content, message) => {
  const p = project({ "lib/a.sh": traced("a::one"), [NAME]: content });
  for (const args of [[], ["--write-baseline"]])
    expect(p.run(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(p.read(NAME)).toBe(content);
});
