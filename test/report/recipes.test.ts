import { spawnSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";

const inCheckout = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const blocks = readFileSync(inCheckout("docs/ci.md"), "utf8").matchAll(/^```yaml\n(.*?)^```/gms);
const [workflow, [sarifUpload], pipeline] = Array.from(blocks, ([, yaml]) => parse(yaml));

/** Runs a recipe's command with the built CLI, in a project that has one error. */
function runRecipe(command) {
  const project = mkdtempSync(join(tmpdir(), "bashlint-recipe-"));
  onTestFinished(() => rmSync(project, { recursive: true }));
  mkdirSync(join(project, "node_modules/.bin"), { recursive: true });
  symlinkSync(inCheckout("dist/cli.cjs"), join(project, "node_modules/.bin/bashlint"));
  writeFileSync(join(project, "run.sh"), "#!/bin/bash\nset -euo pipefail\nls $(pwd)\n", { mode: 0o755 });
  const { status, stdout, stderr } = spawnSync("bash", ["-c", command], { cwd: project, encoding: "utf8" });
  expect(status, stderr).toBe(1);
  return {
    stdout,
    read: (path) => readFileSync(join(project, path), "utf8"),
    list: (path) => readdirSync(join(project, path)),
  };
}

test("the GitHub recipe annotates, and writes what its other steps keep", () => {
  const { steps } = workflow.jobs.bashlint;
  const pathOf = (action) => steps.find(({ uses }) => uses?.startsWith(action)).with.path;
  const { stdout, read, list } = runRecipe(steps.find(({ run }) => run?.includes("bashlint")).run);
  expect(stdout).toContain("::error file=run.sh,line=3,");
  expect(read(sarifUpload.with.sarif_file)).toContain('"ruleId": "shellcheck/SC2046"');
  expect(read(pathOf("actions/upload-artifact"))).toContain('"ls ","$(pwd)"');
  expect(list(pathOf("actions/cache"))).not.toEqual([]);
});

test("the GitLab recipe writes its artifacts and its cache", () => {
  const { script, artifacts, cache } = pipeline.bashlint;
  const { read, list } = runRecipe(script.join("\n"));
  expect(JSON.parse(read(artifacts.reports.codequality))).toContainEqual(
    expect.objectContaining({ check_name: "shellcheck/SC2046", severity: "major" }),
  );
  expect(read(artifacts.paths[0])).toContain("<!doctype html>");
  expect(list(cache.paths[0])).not.toEqual([]);
});
