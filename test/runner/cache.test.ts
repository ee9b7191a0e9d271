import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { lint, lintText } from "../../src/index.js";
import { fn, project, scratch, shellCheckWrapper } from "../support/project.js";

/** Tells how many times ShellCheck has checked something since it was last asked. */
function counter(then = "") {
  const log = join(scratch(), "log");
  fs.writeFileSync(log, "");
  const { env } = shellCheckWrapper(`echo >>${log}\n${then}`);
  const runs = () => {
    const { length } = fs.readFileSync(log);
    fs.writeFileSync(log, "");
    return length;
  };
  return { env, runs };
}

test("ShellCheck runs again only for what its result depends on", () => {
  const { env, runs } = counter();
  const p = project({}, { fixture: "flawed" });
  const runsFor = (args = [], more = {}) => p.report(args, { env: { ...env, ...more } }) && runs();
  expect(runsFor()).toBeGreaterThan(0);
  expect(runsFor()).toBe(0);
  expect(runsFor(["--rule", "shellcheck/SC2086=error", "--rule", "no-xtrace=off"])).toBe(0);
  fs.appendFileSync(p.path("lib/error.sh"), "# more\n");
  expect(runsFor()).toBe(1);
  expect(runsFor([], { SHELLCHECK_OPTS: "-e SC2086" })).toBeGreaterThan(0);
  p.write({ ".shellcheckrc": "disable=SC2086\n" });
  expect(runsFor()).toBeGreaterThan(0);
  expect(runsFor(["--no-cache"])).toBeGreaterThan(0);
});

test("a fresh checkout in another folder uses the cache", () => {
  const { env, runs } = counter();
  const args = ["--cache-dir", scratch()];
  const first = project({}, { fixture: "flawed" }).report(args, { env });
  runs();
  expect(project({}, { fixture: "flawed" }).report(args, { env })).toEqual(first);
  expect(runs()).toBe(0);
});

test("a followed source is part of the key", () => {
  const p = project({
    ".shellcheckrc": "external-sources=true\n",
    "a.sh": '#!/bin/sh\n. "./my vars"\necho "$name"\n',
    "my vars": ". ./more\n",
    more: "name=1\n",
  });
  const sees = () => p.report(["--only", "shellcheck/SC2086", "a.sh"]).summary.warnings;
  p.write({ "a.sh": '#!/bin/sh\n. "./my vars"\necho $name\n' });
  expect(sees()).toBe(0);
  p.write({ more: "name='a b'\n" });
  expect(sees()).toBe(1);

  // ShellCheck follows the work tree even under --staged, and that result must not pass for the index's.
  p.git("init", "-q");
  p.write({ more: "name='c d'\n" }).git("add", "-A");
  p.write({ more: "name=2\n" }).run(["--staged"]);
  p.git("checkout", "more");
  expect(sees()).toBe(1);
});

test("with no shell file changed, what lies around them is still noticed", () => {
  const requiring = "# Does its job.\n# Requires: rare-program\na::one() { :; }\n";
  const p = project({
    ".bashlintignore": "gen",
    "lib/a.sh": requiring,
    run: '#!/bin/sh\n. "$(dirname "$0")/gen/b.sh"\n',
  });
  const env = { PATH: `${p.path("../bin")}:${process.env.PATH}` };
  expect(p.findings([], { env })).toEqual(["lib/a.sh:2 requires-met", "run:2 import-resolves"]);
  p.write({ "../bin/rare-program": "#!/bin/sh\n" });
  expect(p.findings([], { env })).toEqual(["run:2 import-resolves"]);
  p.write({ "gen/b.sh": "" });
  expect(p.findings([], { env })).toEqual([]);
});

test("a report from the cache follows the baseline, the flags, the directory and the files that are not linted", () => {
  const p = project({
    ".bashlintrc": "",
    ".gitignore": "gen",
    "lib/a.sh": fn("a::one", "a::two"),
    "lib/b.sh": `source "\${BASH_SOURCE[0]%/*}/../gen/c.sh"\n${fn("b::one", "b::two\n  exit 1")}`,
    "gen/c.sh": "",
    extras: "",
  });
  const [inA, inB] = ["lib/a.sh:3 no-undefined-function", "lib/b.sh:4 no-undefined-function"];
  const warning = "lib/b.sh:5 no-exit-in-library";
  expect(p.findings(["--quiet"])).toEqual([inA, inB]);
  expect(p.findings()).toEqual([inA, inB, warning]);
  expect(p.findings([".."], { cwd: "lib" })).toEqual([inA, inB, warning].map((found) => found.slice(4)));
  expect(p.findings(["--only", "no-exit-in-library"])).toEqual([warning]);
  expect(p.findings()).toEqual([inA, inB, warning]);
  expect(p.write({ extras: "a::two() { :; }\n" }).findings()).toEqual([inB, warning]);
  expect(p.write({ "gen/c.sh": "b::two() { :; }\n" }).findings()).toEqual([warning]);
  p.run(["--write-baseline"]);
  expect(p.findings()).toEqual([]);
  expect(p.findings(["--no-baseline"])).toEqual([warning]);
});

test("a page made from a cached report is the same page", () => {
  const p = project({}, { fixture: "flawed" });
  const { stdout } = p.run(["-f", "html"]);
  expect(stdout).toContain("archive");
  expect(p.run(["-f", "html"]).stdout).toBe(stdout);
});

test("commit after commit, --staged gives the same with the cache as without", () => {
  const names = ["lib/a.sh", "lib/b.sh", "lib/c.sh", "run"];
  const contents = [
    fn("a::one", "b::one") + fn("a::two"),
    fn("a::two", "a::one"),
    fn("b::one", "a::one") + fn("b::two", "a::three"),
    fn("b::two", "a::two"),
    '#!/bin/bash\nsource "$(dirname "$0")/lib/c.sh"\nb::one\n',
    "#!/usr/bin/env python3\n",
  ];
  const step = fc.tuple(
    fc.constantFrom(...names),
    fc.oneof({ weight: 4, arbitrary: fc.constantFrom(...contents) }, fc.constant(undefined)),
    fc.constantFrom("commit", "commit", "keep staged", "undo"),
  );
  const user = fn("user::run", "a::one; a::two; b::one; b::two");
  const p = project(
    { "lib/a.sh": contents[0], "lib/b.sh": contents[2], "lib/user.sh": user },
    { git: true },
  ).commit();
  let causedElsewhere = 0;
  for (const [name, content, then] of fc.sample(step, { seed: 3, numRuns: 30 })) {
    if (content) p.write({ [name]: content });
    else fs.rmSync(p.path(name), { force: true });
    p.git("add", "-A");
    const report = p.report(["--staged", "--no-shellcheck"]);
    expect(report).toEqual(p.report(["--staged", "--no-shellcheck", "--no-cache"]));
    const staged = p.git("diff", "--cached", "--name-only").split("\n");
    if (report.files.some(({ path }) => !staged.includes(path))) causedElsewhere++;
    if (then === "commit") p.git("commit", "-qm", "change", "--allow-empty");
    if (then === "undo") p.git("reset", "-q", "--hard");
  }
  expect(causedElsewhere).toBeGreaterThan(3);
});

test("a crash is not cached", () => {
  const p = project({ "lib/a.sh": fn("a::one") });
  const { env } = shellCheckWrapper("[[ $CRASH ]] && kill -SEGV $$");
  expect(p.findings([], { env: { ...env, CRASH: "1" } })).toEqual(["lib/a.sh:1 unchecked"]);
  expect(p.findings([], { env })).toEqual([]);
});

test("damage, simultaneous runs and an unusable folder cost only time", async () => {
  const p = project({}, { fixture: "flawed" });
  const folder = join(p.home, "cache/bashlint");
  const { files } = p.report(["--no-cache"]);
  await Promise.all([1, 2, 3].map(() => once(p.start([]), "close")));
  expect(p.report().files).toEqual(files);
  for (const damage of [
    (text) => text.replaceAll("archive", "arxhive").replaceAll("2086", "2087"),
    (text) => text.slice(0, text.length / 2),
    () => "\0junk",
  ]) {
    for (const name of fs.readdirSync(folder))
      fs.writeFileSync(join(folder, name), damage(fs.readFileSync(join(folder, name), "utf8")));
    expect(p.report().files).toEqual(files);
  }
  expect(p.report(["--cache-dir", "bin/backup/cache"])).toMatchObject({
    files,
    notices: [{ code: "cache-not-saved" }],
  });
});

test("after any edits, renames and changes of settings, the cached report is the uncached one", async () => {
  const names = ["lib/a.sh", "lib/b.sh", "test/a.sh", "run.bash"];
  const contents = [
    fn("a::one", "rm $HOME\n  b::one"),
    fn("b::one", "set -x\n  shared=1"),
    '#!/bin/bash\nsource "$(dirname "$0")/lib/a.sh"\na::one "$shared"\nmapfile x\n',
    "if\r\n",
  ];
  const settings = [
    "",
    "extends: strict",
    "bashVersion: 3.2",
    "frameworks: [zesk]",
    "knownCommands: ['b::*']",
    "rules: { function-namespace: [warn, { prefix: b }] }",
    "overrides: [{ files: lib, role: script }]",
  ];
  const name = fc.constantFrom(...names);
  const step = fc.oneof(
    fc.tuple(fc.constant("write"), name, fc.constantFrom(...contents)),
    fc.tuple(fc.constant("write"), fc.constant(".bashlintrc"), fc.constantFrom(...settings)),
    fc.tuple(
      fc.constant("write"),
      fc.constant(".shellcheckrc"),
      fc.constantFrom("", "disable=SC2086", "shell=sh"),
    ),
    fc.tuple(fc.constant("swap"), name, name),
    fc.tuple(fc.constant("chmod"), name, fc.constantFrom(0o644, 0o755)),
  );
  const p = project(Object.fromEntries(names.map((file, index) => [file, contents[index]])));
  const options = { cwd: p.dir, cacheDir: scratch() };
  for (const [action, file, value] of fc.sample(step, { seed: 8, numRuns: 40 })) {
    if (action === "write") p.write({ [file]: value });
    else if (action === "swap") p.write({ [file]: p.read(value), [value]: p.read(file) });
    else fs.chmodSync(p.path(file), value);
    expect(await lint(".", options)).toEqual(await lint(".", { ...options, cache: false }));
  }
});

test("the cached report is the uncached one also where ShellCheck follows sources", async () => {
  const loads = [
    ". items.sh",
    '# shellcheck source=SCRIPTDIR/items.sh\n. "$1"',
    '# shellcheck source=SCRIPTDIR/../lib/items.sh\n. "$1"',
    "# shellcheck source-path=SCRIPTDIR/../lib\n. items.sh",
  ];
  const scripts = loads.map((load, n) => [`bin/${n}.sh`, `#!/bin/bash\n:\n${load}\necho "$items"\n`]);
  const rcs = ["", "source-path=SCRIPTDIR", "source-path=SCRIPTDIR/../lib"].map(
    (line) => `external-sources=true\n${line}\n`,
  );
  const sourced = fc.tuple(
    fc.constantFrom("bin/items.sh", "lib/items.sh"),
    fc.constantFrom("export items=a\n", "export items=(a b)\n"),
  );
  const step = fc.oneof(
    { weight: 3, arbitrary: sourced },
    fc.tuple(fc.constant(".shellcheckrc"), fc.constantFrom(...rcs)),
  );
  const p = project({ ...Object.fromEntries(scripts), ".shellcheckrc": rcs[0] });
  const options = { cwd: p.dir, cacheDir: scratch(), only: ["shellcheck"] };
  const [filename, script] = scripts[0];
  const counts = new Set();
  for (const [file, text] of fc.sample(step, { seed: 5, numRuns: 16 })) {
    // Text that is not on the disk is checked as a copy, whose result the next run then takes from the cache.
    p.write({ [file]: text, [filename]: "" });
    await lintText(script, { ...options, filename });
    p.write({ [filename]: script });
    const report = await lint(".", options);
    expect(report).toEqual(await lint(".", { ...options, cache: false }));
    counts.add(report.summary.byRule["shellcheck/SC2128"]);
  }
  expect(counts.size).toBeGreaterThan(2);
});

test("projects with the same files are each reported under their own path", () => {
  const traced = fn("a::one", "set -x\n  :");
  const p = project({ "one/a.sh": traced, "two/a.sh": traced });
  for (const name of ["one", "two", "one"]) expect(p.findings([name])).toEqual([`${name}/a.sh:3 no-xtrace`]);
});

test("a problem is not old if a file that git ignores has mended it meanwhile", () => {
  const user = fn("b::run", "a::two");
  const loader = 'source "${BASH_SOURCE[0]%/*}/../gen/a.sh"\n';
  const p = project(
    { ".gitignore": "gen", "gen/a.sh": "", "lib/a.sh": fn("a::one"), "lib/b.sh": user },
    { git: true },
  ).commit();
  p.write({ "lib/a.sh": loader + fn("a::one") }).git("add", "-A");
  expect(p.findings(["--staged"])).toEqual([]);
  p.commit().write({ "gen/a.sh": fn("a::two"), "lib/a.sh": fn("a::one") });
  p.git("add", "-A");
  expect(p.findings(["--staged"])).toEqual(["lib/b.sh:3 no-undefined-function"]);
});

test("settings that are wrong stay wrong, however they would look as JSON", () => {
  const prefix = (value) => ({
    ".bashlintrc": `rules: { function-namespace: [warn, { prefix: ${value} }] }`,
  });
  const p = project({ "lib/a.sh": fn("a::one"), ...prefix('"2020-01-01T00:00:00.000Z"') });
  expect(p.run(["--no-shellcheck"]).status).toBe(0);
  expect(p.write(prefix("2020-01-01T00:00:00.000Z")).run()).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("prefix"),
  });
});

test("settings are checked again when a plugin's rules change", () => {
  const plugin = (id, type) => ({
    "plugin.mjs": `export default [{ id: "${id}", summary: "x", level: "warn", options: { size: { type: "${type}", default: undefined, description: "x" } }, check() {} }];`,
  });
  const p = project({
    "lib/a.sh": fn("a::one"),
    ".bashlintrc": "plugins: ./plugin.mjs\nrules: { house: [warn, { size: big }] }",
  });
  const said = (...args) => p.write(plugin(...args)).run(["--no-shellcheck"]).stderr;
  expect(said("house", "string")).toBe("");
  expect(said("house", "boolean")).toContain("expected true or false");
  expect(said("other", "string")).toContain("unknown rule 'house'");
});
