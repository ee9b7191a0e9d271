import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { frameworks } from "../../src/frameworks/index.js";
import { copyOfFixture, detected, findingsOf, lintIn } from "./project.js";

/** A flawed fixture marks each of its findings with `# expect: RULE…` on the line. */
function marked(root, paths) {
  return paths.flatMap((path) =>
    readFileSync(join(root, path), "utf8")
      .split("\n")
      .flatMap((line, index) => {
        const rules = /# expect: (.*)/.exec(line)?.[1].split(" ") ?? [];
        return rules.map((rule) => `${path}:${index + 1} ${rule}`);
      }),
  );
}

describe.each(frameworks)("$name", ({ name, rules }) => {
  test("the clean project is detected and has no finding, from ShellCheck either", async () => {
    const report = await lintIn(copyOfFixture(`${name}/clean`), { shellcheck: true });
    expect(detected(report)).toEqual([name]);
    expect(report.tool.shellcheck).not.toBeNull();
    expect(findingsOf(report)).toEqual([]);
  });

  test("the clean project needs the preset", async () => {
    const report = await lintIn(copyOfFixture(`${name}/clean`), { shellcheck: true, frameworks: [] });
    expect(detected(report)).toEqual([]);
    expect(findingsOf(report)).not.toEqual([]);
  });

  test("the flawed project has just the marked findings, with one from each of the preset's rules", async () => {
    const root = copyOfFixture(`${name}/flawed`);
    const report = await lintIn(root);
    expect(detected(report)).toEqual([name]);
    expect(findingsOf(report).sort()).toEqual(
      marked(
        root,
        report.files.map(({ path }) => path),
      ).sort(),
    );
    expect(Object.keys(report.summary.byRule)).toEqual(expect.arrayContaining(rules.map(({ id }) => id)));
  });
});
