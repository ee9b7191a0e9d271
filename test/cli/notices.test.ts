import { expect, test } from "vitest";
import { project } from "../support/project.js";

test.each([
  ["tools/release", "#!/usr/bin/env bash\n", true],
  ["tools/common.inc", ":\n", true],
  ["tools/notes", "Some words.\n", false],
])("whether a staged, ignored %s is said to be skipped", (path, text, said) => {
  const files = { [path]: text, ".bashlintignore": "tools\n", ".bashlintrc": "include: ['*.inc']\n" };
  const p = project(files, { git: true });
  p.git("add", "-A");
  expect(p.run(["--staged"]).stderr.includes(`Skipped ${path}: ignored`)).toBe(said);
});

test("--staged sees an empty file, but not one that is only meant to be added", () => {
  const main = '#!/bin/bash\n. "${BASH_SOURCE%/*}/empty.sh"\n. "${BASH_SOURCE%/*}/later.sh"\n';
  const p = project({ "main.sh": main, "empty.sh": "", "later.sh": ":\n" }, { git: true });
  const staged = () => p.findings(["--staged", "--only", "import-resolves"]);
  p.git("add", "main.sh", "empty.sh");
  p.git("add", "--intent-to-add", "later.sh");
  expect(staged()).toEqual(["main.sh:3 import-resolves"]);
  p.git("add", "later.sh");
  expect(staged()).toEqual([]);
  p.commit().git("rm", "--cached", "later.sh");
  p.git("add", "--intent-to-add", "later.sh");
  expect(staged()).toEqual(["main.sh:3 import-resolves"]);
});

test("-o says so when a file's name promises a format that it does not get", () => {
  const p = project({ "a.sh": "#!/bin/bash\n" });
  const said = (...args) => p.run(["--no-shellcheck", ...args]).stderr;
  expect(said("-o", "out.json")).toContain("'-f json'");
  expect(said("-o", "out.SARIF")).toContain("'-f sarif'");
  expect(said("-o", "out.txt") + said("-f", "sarif", "-o", "out.json")).toBe("");
});

test("a SARIF report that GitHub would reject is whole, and comes with a notice", () => {
  const traces = `#!/bin/bash\n${"set -x\n".repeat(500)}`;
  const p = project(Object.fromEntries(Array.from({ length: 50 }, (_, n) => [`${n}.sh`, traces])));
  const run = () => p.run(["--only", "no-xtrace", "-f", "sarif"]);
  expect(run().stderr).toBe("");
  p.write({ "more.sh": "#!/bin/bash\nset -x\n" });
  const { stdout, stderr } = run();
  expect(stderr).toContain("25001 results");
  expect(JSON.parse(stdout).runs[0].results).toHaveLength(25_001);
});
