import { expect, test } from "vitest";
import { lint } from "../../src/index.js";
import { brief, fn, project } from "../support/project.js";

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const bare = (name) => `${name}() { :; }\n`;

/** A library of namespaced functions, of which the first few have no comment. */
const library = (count, undocumented) =>
  times(count, (n) => (n < undocumented ? bare : fn)(`a::f${n}`)).join("");
const FOREIGN = { "lib/a.sh": times(20, (n) => bare(`plain_${n}`)).join("") };

const script = (...lines) => ["#!/bin/bash", "set -euo pipefail", "date", ...lines, ""].join("\n");
const scripts = (count, text = script()) => Object.fromEntries(times(count, (n) => [`bin/s${n}`, text]));

const run = (files, options = {}, path = ".") =>
  lint(path, { cwd: project(files, { git: true }).dir, shellcheck: false, cache: false, ...options });
const severities = ({ files }) => files.flatMap(({ findings }) => findings.map(({ severity }) => severity));

test("a convention that is kept in nine places of ten has its slips reported", async () => {
  const report = await run({ "lib/a.sh": library(30, 3) });
  expect(report.summary).toMatchObject({ errors: 3, defects: 0, byRule: { "usage-comment": 3 } });
  expect(report.scorecard).toEqual([]);
});

test("one that is not kept is a line of the scorecard, and a notice", async () => {
  const report = await run({ "lib/a.sh": library(30, 4) });
  expect(brief(report)).toEqual([]);
  const message = "26 of 30 public functions are documented";
  expect(report.scorecard).toEqual([
    { rule: "usage-comment", kind: "convention", kept: 26, total: 30, findings: 4, message },
  ]);
  expect(report.notices).toEqual([
    { code: "mostly-undocumented", message: expect.stringContaining("'bashlint --only usage-comment'") },
  ]);
});

test("the first slip is reported, however few places the rule has", async () => {
  const report = await run({ "lib/a.sh": library(20, 0), "bin/go": "#!/bin/bash\ndate\n" });
  expect(brief(report)).toEqual(["bin/go:1 strict-mode"]);
});

test("one break of a convention is a slip only if the project keeps it somewhere", async () => {
  const withLibrary = (count) => run({ ...scripts(10), "lib/a.sh": library(count, 1) });
  expect(brief(await withLibrary(3))).toEqual(["lib/a.sh:1 usage-comment"]);
  const nowhere = await withLibrary(1);
  expect(brief(nowhere)).toEqual([]);
  expect(nowhere.scorecard).toMatchObject([{ rule: "usage-comment", kept: 0, total: 1 }]);
});

test.each([
  ["no-leaked-cd", 'cd "$HOME" || return; date', '(cd "$HOME" && date)'],
  ["no-exit-in-library", "date || exit 1", "date || return 1"],
])("%s is scored over the functions that could break it", async (rule, broken, kept) => {
  const having = (name, count, body) =>
    times(count, (n) => `# Does its job.\na::${name}${n}() { ${body}; }\n`).join("");
  const withKept = (count) =>
    run({ "lib/a.sh": library(40, 0) + having("b", 2, broken) + having("k", count, kept) });
  expect((await withKept(1)).scorecard).toMatchObject([{ rule, kept: 1, total: 3 }]);
  expect((await withKept(18)).summary.byRule).toEqual({ [rule]: 2 });
});

test("defects are reported, however many there are", async () => {
  const report = await run(scripts(12, script("# Requires: gone::away", "date")));
  expect(report.summary).toMatchObject({ errors: 12, defects: 12 });
  expect(report.files[0].findings[0].kind).toBe("defect");
});

test.each([
  ["a configuration", { ".bashlintrc": "" }, {}],
  ["settings from a program", {}, { config: {} }],
  ["a preset", {}, { preset: "recommended" }],
  ["a level", {}, { rules: { "no-xtrace": "warn" } }],
  ["--only", {}, { only: ["usage-comment", "function-namespace"] }],
])("a project with %s gets every rule as written", async (_, files, options) => {
  const { summary, scorecard } = await run({ ...FOREIGN, ...files }, options);
  expect([summary.errors, scorecard]).toEqual([40, []]);
});

test("so does a small project, up to 19 library functions and 9 files", async () => {
  const errors = async (files) => (await run(files)).summary.errors;
  expect(await errors({ "lib/a.sh": library(19, 19), ...scripts(8) })).toBe(19);
  expect(await errors({ "lib/a.sh": library(20, 19), ...scripts(8) })).toBe(0);
  expect(await errors({ "lib/a.sh": library(19, 19), ...scripts(9) })).toBe(0);
});

test("a file that is linted alone is judged by its whole project", async () => {
  const stray = { "lib/b.sh": fn("one") + fn("two") };
  const alone = (files) => run({ ...files, ...stray }, {}, "lib/b.sh");
  expect((await alone({ "lib/a.sh": library(20, 0) })).summary.byRule).toEqual({ "function-namespace": 2 });
  const { scorecard, notices } = await alone(FOREIGN);
  expect(scorecard).toMatchObject([{ rule: "function-namespace", kept: 0, total: 22, findings: 2 }]);
  expect(notices.map(({ code }) => code)).toEqual(["namespaces-not-used"]);
});

test("a suppressed finding does not count against the project", async () => {
  const old = `# bashlint-disable usage-comment\n${times(9, (n) => bare(`b::f${n}`)).join("")}`;
  expect((await run({ "lib/a.sh": library(20, 2), "lib/b.sh": old })).summary.errors).toBe(2);
});

test.each([
  ["warning", "#!/bin/bash -x\nset -euo pipefail\ndate\n"],
  ["warning", "#!/bin/bash\nset -euxo pipefail\ndate\n"],
  ["warning", "#!/bin/bash\nset -euo pipefail\nset -o xtrace\ndate\n"],
  ["warning", script("set -x", "date", "set +x")],
  ["warning", "#!/bin/bash\nset -euo pipefail\nexport LC_ALL=C\nset -x\ndate\n"],
  ["warning", script("export PS4='+ $LINENO '", "set -x", "date")],
  ["warning", script("saved=$(set +o)", "set -x", "date", 'eval "$saved"')],
  ["warning", script("go() { local -; set -x; date; }", "go")],
  ["warning", script('[ -z "${DEBUG-}" ] || set -x', "date", "set +x", "date", "set -x", "date")],
  ["error", script('[ -z "${DEBUG-}" ] || set -x', "date", "set -x", "date")],
  ["error", script("set -x", "date")],
  ["error", script("set +x", "date", "set -x")],
  ["error", "# Does its job.\nt::f() { set -x; date; set +x; }\n"],
])("tracing is a %s in %j, and an error once the rules are chosen", async (severity, text) => {
  const files = { ...scripts(10), "t.sh": text };
  expect(severities(await run(files))).toEqual([severity]);
  expect(severities(await run(files, { preset: "recommended" }))).toEqual(["error"]);
});

test("a habit of tracing is scored, and does not hide a stray trace", async () => {
  const traced = scripts(10, "#!/bin/bash\nset -euxo pipefail\ndate\n");
  const report = await run({ ...traced, "t.sh": script("set -x") });
  expect(brief(report)).toEqual(["t.sh:4 no-xtrace"]);
  expect(report.scorecard).toMatchObject([{ rule: "no-xtrace", findings: 10 }]);
});

test("a baseline takes in what the first run withheld, and chooses the rules from then on", () => {
  const p = project(FOREIGN);
  const summary = (...flags) => p.report(["--no-shellcheck", ...flags]).summary;
  expect(summary()).toMatchObject({ errors: 0, baselined: 0 });
  expect(summary("--write-baseline")).toMatchObject({ errors: 0, baselined: 40 });
  p.write({ "lib/b.sh": bare("more") });
  expect(summary()).toMatchObject({ errors: 2, baselined: 40 });
});

test("a baseline that was written without the namespace rules does not bring them on", async () => {
  const { summary } = await run({ ...FOREIGN, ".bashlint-baseline.json": '{"version":1,"findings":[]}' });
  expect(summary.byRule).toEqual({ "usage-comment": 20 });
});

test("the scorecard is in the stylish report, and on stderr for a format without one", () => {
  const p = project(FOREIGN);
  const line = "usage-comment: 0 of 20 public functions are documented";
  const stylish = p.run(["--no-shellcheck"]);
  expect(stylish).toMatchObject({ status: 0, stderr: "", stdout: expect.stringContaining(`  ${line}\n`) });
  expect(p.run(["--no-shellcheck", "-f", "gcc"]).stderr).toContain(line);
});

test("a plugin's rule is a convention unless it gives a kind, which must be a known one", () => {
  const withKind = (kind) => {
    const check = "({ report }) => report({ start: 0, end: 1 }, 'Seen.')";
    const rule = `export default { id: "house/a", summary: "A.", level: "warn", kind: ${kind}, check: ${check} };`;
    return project({ "a.sh": ":\n", ".bashlintrc": "plugins: [a.mjs]", "a.mjs": rule }).run([
      "--no-shellcheck",
    ]);
  };
  expect(withKind("undefined").stdout).toContain("0 defects, 1 of convention or advice");
  expect(withKind("'defect'").stdout).toContain("1 defect\n");
  expect(withKind("'bug'").stderr).toContain("must be one of defect, convention, advice");
});
