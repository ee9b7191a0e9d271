import * as fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { lint } from "../../src/index.js";
import { defineRule } from "../../src/rules/rule.js";
import { buildReport } from "../../src/runner/findings/build-report.js";
import { openSession } from "../../src/runner/session.js";
import { Workspace } from "../../src/runner/workspace/workspace.js";
import { fn, project, scratch, shellCheckWrapper, until } from "../support/project.js";

const NAMES = ["lib/a.sh", "lib/b.sh", "lib/new/c.sh", "run", "inner/d.sh"];
const CONTENTS = [
  fn("a::one", "b::one\n  shared=1"),
  fn("b::one", "set -x\n  a::two") + fn("a::two", "exit 1"),
  '#!/bin/bash\nset -e\nsource "$(dirname "$0")/lib/a.sh"\na::one "$shared"\nb::one\n',
  `source "\${BASH_SOURCE[0]%/*}/../lib/b.sh"\n${fn("d::one", "b::one; b::two")}`,
  "# bashlint-disable no-xtrace\nset -x\n",
  "#!/usr/bin/env python3\n",
  "if\r\n",
];
const SETTINGS = {
  ".bashlintrc": ["", "extends: strict", "frameworks: [zesk]", "overrides: [{ files: lib, role: script }]"],
  "inner/.bashlintrc": ["", "knownCommands: ['b::*']"],
  ".bashlintignore": ["", "b.sh"],
};

test.each([1, 2, 3])("any series of updates gives the findings of a fresh run (seed %i)", async (seed) => {
  const start = { "lib/a.sh": CONTENTS[0], "lib/b.sh": CONTENTS[1], "keep.sh": "", "inner/keep.sh": "" };
  // `saved` is given each update as a file; `held` stays as it was, unless a step saves there too.
  const [held, saved] = [project(start), project(start)];
  const write = (p, name, text) => fs.chmodSync(p.write({ [name]: text }).path(name), 0o755);
  for (const [name, text] of Object.entries(start)) for (const p of [held, saved]) write(p, name, text);
  const session = openSession({ cwd: held.dir, shellcheck: false, cacheDir: scratch() });
  const workspace = new Workspace(session);

  const change = fc.oneof(
    { weight: 3, arbitrary: fc.tuple(fc.constantFrom(...NAMES), fc.constantFrom(...CONTENTS)) },
    fc.constantFrom(
      ...Object.entries(SETTINGS).flatMap(([name, texts]) => texts.map((text) => [name, text])),
    ),
  );
  const step = fc.tuple(fc.constantFrom("update", "update", "update", "save", "revert"), change);
  const seen = new Set();
  for (const [action, [name, text]] of fc.sample(step, { seed, numRuns: 25 })) {
    const path = held.path(name);
    if (action === "update") workspace.update(path, text);
    else workspace.revert(path);
    if (action === "save") {
      write(held, name, text);
      workspace.refresh();
    }
    if (action !== "revert") write(saved, name, text);
    else if (fs.existsSync(path)) write(saved, name, held.read(name));
    else fs.rmSync(saved.path(name), { force: true });

    const report = buildReport(await workspace.lint({ paths: ["."] }), session);
    expect(report).toEqual(await lint(".", { cwd: saved.dir, shellcheck: false, cache: false }));
    seen.add(JSON.stringify(report.summary.byRule));
  }
  expect(seen.size).toBeGreaterThan(5);
});

/** A workspace with a rule that lists the files that it is run on. */
function spied(files, onCheck = () => undefined) {
  const checked = [];
  const check = ({ file }) => void (checked.push(file.path), onCheck());
  const spy = defineRule({
    id: "spy",
    kind: "advice",
    summary: "",
    level: "warn",
    examples: { bad: [], good: [] },
    check,
  });
  const p = project(files);
  const workspace = new Workspace(openSession({ cwd: p.dir, shellcheck: false, cache: false }, [spy]));
  return { p, workspace, taken: () => checked.splice(0).sort() };
}

test("an update checks that file again and no other, yet changes the findings of others", async () => {
  const { p, workspace, taken } = spied({ "lib/a.sh": fn("a::one"), "lib/b.sh": fn("b::one", "a::one") });
  const rules = async () =>
    (await workspace.lint({ paths: ["."] })).projects[0].files.flatMap(({ path, findings }) =>
      findings.map(({ rule }) => `${path} ${rule}`),
    );
  expect(await rules()).toEqual([]);
  expect(taken()).toEqual(["lib/a.sh", "lib/b.sh"]);
  workspace.update(p.path("lib/a.sh"), fn("a::two"));
  expect(await rules()).toEqual(["lib/b.sh no-undefined-function"]);
  expect(taken()).toEqual(["lib/a.sh"]);
});

test("a cancelled run stops, and the next one takes up its work", async () => {
  const control = new AbortController();
  const files = Object.fromEntries(["a", "b", "c"].map((name) => [`lib/${name}.sh`, fn(`${name}::one`)]));
  const { workspace, taken } = spied(files, () => control.abort(new Error("enough")));
  await expect(workspace.lint({ paths: ["."] }, control.signal)).rejects.toThrow("enough");
  expect(taken()).toHaveLength(1);
  expect((await workspace.lint({ paths: ["."] })).projects[0].files).toHaveLength(3);
  expect(taken()).toHaveLength(2);
});

test("cancelling ends a ShellCheck that is running, and its failure is not kept", async () => {
  const p = project({ "lib/a.sh": fn("a::one", "echo $HOME") });
  const started = p.path("../started");
  const { env } = shellCheckWrapper(`[[ -e ${started} ]] || { : >${started}; sleep 600; }`);
  p.write({ ".bashlintrc": `shellcheck: { path: ${env.PATH.split(":")[0]}/shellcheck }` });
  const workspace = new Workspace(openSession({ cwd: p.dir, cache: false }));
  const control = new AbortController();
  const cancelled = workspace.lint({ paths: ["."] }, control.signal);
  await until(() => fs.existsSync(started));
  control.abort(new Error("enough"));
  await expect(cancelled).rejects.toThrow("enough");
  const [{ findings }] = (await workspace.lint({ paths: ["."] })).projects[0].files;
  expect(findings.map(({ rule }) => rule)).toEqual(["shellcheck/SC2086"]);
});

test("a quick run has ShellCheck's findings only for the text that it has seen", async () => {
  const p = project({ "lib/a.sh": fn("a::one", "echo $HOME"), "lib/b.sh": fn("b::one", "echo $HOME") });
  const workspace = new Workspace(openSession({ cwd: p.dir, cacheDir: scratch() }));
  const rules = ({ projects }) => projects[0].files.map(({ findings }) => findings.map(({ rule }) => rule));
  const scope = { paths: ["."] };
  expect(rules(await workspace.lintQuickly(scope))).toEqual([[], []]);
  expect(rules(await workspace.lint(scope))).toEqual([["shellcheck/SC2086"], ["shellcheck/SC2086"]]);
  workspace.update(p.path("lib/a.sh"), fn("a::one", "set -x\n  echo $HOME"), false);
  expect(rules(await workspace.lintQuickly(scope))).toEqual([["no-xtrace"], ["shellcheck/SC2086"]]);
});

test("only a change to what was read makes a workspace stale, and a refresh keeps the rest", async () => {
  const log = "started\n".repeat(100);
  const { p, workspace } = spied({ "lib/a.sh": fn("a::one"), "lib/b.sh": fn("b::one"), "out.log": log });
  const isStaleAfter = async (name, change) => {
    workspace.refresh();
    await workspace.lint({ paths: ["."] });
    change(p.path(name));
    return workspace.saved.isStale(p.path(name));
  };
  expect(await isStaleAfter("out.log", (path) => fs.appendFileSync(path, "more"))).toBe(false);
  const kept = workspace.saved.read(p.path("lib/b.sh"));
  expect(await isStaleAfter("lib/a.sh", (path) => fs.writeFileSync(path, fn("a::one")))).toBe(false);
  expect(await isStaleAfter("lib/a.sh", (path) => fs.writeFileSync(path, fn("a::two")))).toBe(true);
  expect(await isStaleAfter("lib/a.sh", (path) => fs.chmodSync(path, 0o755))).toBe(true);
  expect(await isStaleAfter("lib/a.sh", fs.rmSync)).toBe(true);
  expect(await isStaleAfter("new/c.sh", () => p.write({ "new/c.sh": "" }))).toBe(true);
  expect(workspace.saved.read(p.path("lib/b.sh"))).toBe(kept);
});

test("--staged sees the errors that a change causes in a nested project, and not its old ones", () => {
  const user = `source "\${BASH_SOURCE[0]%/*}/../lib/a.sh"\n${fn("d::run", "a::one\n  a::old")}`;
  const p = project(
    { "lib/a.sh": fn("a::one") + fn("a::two"), "inner/.bashlintrc": "", "inner/d.sh": user },
    { git: true },
  ).commit();
  p.write({ "lib/a.sh": fn("a::two") }).git("add", "-A");
  expect(p.findings(["--staged"])).toEqual(["inner/d.sh:4 no-undefined-function"]);
});

test("a nested project's bad configuration does not stop a change that lies elsewhere", () => {
  const p = project({ "lib/a.sh": fn("a::one"), "inner/.bashlintrc": "rulez: 1" }, { git: true }).commit();
  p.write({ "lib/a.sh": fn("a::two") }).git("add", "-A");
  expect(p.report(["--staged"])).toMatchObject({
    summary: { errors: 0 },
    notices: [{ code: "project-skipped" }],
  });
});
