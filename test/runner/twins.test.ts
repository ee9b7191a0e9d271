import { expect, test } from "vitest";
import { project } from "../support/project.js";

const plugin = `export default { id: "unset", summary: "x", level: "error", sameAs: [2154],
  check: ({ report }) => ({ ParameterExpansion: (node) => report(node, "Not set.") }) };`;
const settings = "plugins: ./plugin.mjs\nrules: { strict-mode: off }";

test.each([
  ["", [], ["run:4 shellcheck/SC2154"]],
  ["", ["--no-shellcheck"], ["run:4 unset"]],
  ["", ["--rule", "shellcheck/SC2154=off"], ["run:4 unset"]],
  ["# shellcheck disable=SC2154", [], []],
  ["# shellcheck disable=SC2086,SC2154", ["--no-shellcheck"], []],
  ["# bashlint-disable-next-line shellcheck/SC2154", [], []],
])("a fault that ShellCheck knows too is reported at most once: %j %j", (comment, flags, expected) => {
  const run = `#!/bin/bash\necho start\n${comment}\necho "$missing"\n`;
  expect(project({ run, "plugin.mjs": plugin, ".bashlintrc": settings }).findings(flags)).toEqual(expected);
});

test.each([
  ["", "", true],
  ["", "f() { shopt -s extglob; }", true],
  ["", "shopt -s extglob", false],
  ["", ". ./setup.sh", false],
  ["", '. "$1"', false],
  [" -O extglob", "", false],
])("a script that needs extglob must have it on: %j %j", (flags, before, stops) => {
  const run = `#!/bin/bash${flags}\n${before}\ncase 1 in +([0-9])) echo number ;; esac\n`;
  const p = project({ run, "setup.sh": "shopt -s extglob\n" });
  expect(p.findings(["--only", "syntax"])).toEqual(stops ? ["run:3 syntax"] : []);
  expect(p.exec("./run", ["setup.sh"]).stderr.includes("syntax error")).toBe(stops);
});
