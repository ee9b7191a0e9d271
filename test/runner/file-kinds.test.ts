import { chmodSync } from "node:fs";
import { expect, test } from "vitest";
import { brief, fn, project } from "../support/project.js";

const BASH = "#!/usr/bin/env bash\nset -euo pipefail\n";
const HERE = '"${0%/*}"';
const QUICK = ["--no-shellcheck", "."];
const paths = ({ files }) => files.map(({ path }) => path);
const notice = ({ notices }, code) => notices.find((one) => one.code === code)?.message;

test("lints what its name or first lines show to be bash", () => {
  const linted = {
    ".bashrc": "greet() { :; }\n",
    ".envrc": "export A=1\n",
    "dotfiles/bash_profile": "umask 022\n",
    hook: "# Runs first.\n# shellcheck shell=bash\nmake\n",
    nix: "#!/usr/bin/env nix-shell\n#! nix-shell -i bash -p jq\nset -euo pipefail\n",
    service: "#!/command/with-contenv bash\nset -euo pipefail\n",
  };
  const report = project({
    ...linted,
    ".bash_history": "ls\n",
    guix: "#!/usr/bin/env -S guix shell bash python -- python3\n",
    notes: "Write this:\n# shellcheck shell=bash\n",
    python: "#!/usr/bin/env nix-shell\n#! nix-shell -i python3\n",
  }).report(["."]);
  expect(paths(report)).toEqual(Object.keys(linted));
  expect(brief(report)).toEqual([]);
});

test("lints the files that the project sources, and counts those that only look like shell", () => {
  const here = project({
    ".gitignore": "ignored\n",
    app: `${BASH}. ${HERE}/kit\nfor part in ${HERE}/parts/*; do . "$part"; done\n. ${HERE}/ignored\n. /etc/os-release\n`,
    kit: `. "\${BASH_SOURCE%/*}/app.conf"\n`,
    "app.conf": 'PORT=80\n. "$APP_HOME/etc/limits"\n',
    "etc/limits": "MOST=3\n",
    "parts/one": fn("one::run"),
    ignored: fn("ignored::run"),
    "os-release": "ID=test\n",
    stray: fn("stray::run"),
    LICENSE: "Free.\n",
  });
  const report = here.report(QUICK);
  expect(paths(report)).toEqual(["app", "app.conf", "etc/limits", "kit", "parts/one"]);
  expect(notice(report, "possible-shell-not-linted")).toContain("1 possible shell file (stray)");
});

test("a cached run follows changes to a sourced file, and to what sources it", () => {
  const here = project({ app: `${BASH}. ${HERE}/kit\n`, kit: "A=1\n" }, { git: true }).commit();
  const syntax = (...args) => here.findings(["--only", "syntax", ...args]);
  expect(syntax(".")).toEqual([]);
  here.write({ kit: "fi\n" });
  expect(syntax(".")).toEqual(["kit:1 syntax"]);
  here.git("add", "kit");
  expect(syntax("--staged")).toEqual(["kit:1 syntax"]);
  here.write({ app: BASH });
  expect(syntax(".")).toEqual([]);
});

const SUITE = {
  "lib/db.sh": `${fn("db::open")}${fn("db::_reset")}`,
  "test/helper.bash": "make_db() { DB=$(mktemp); }\n",
  "test/db.bats": `#!/usr/bin/env bats
load helper
load helpr
load libs/bats-assert/load
teardown() { rm "$DB"; }
@test "opens { it }" {
  run db::_reset
  db::opne $BATS_TEST_TMPDIR
}
`,
};

test("Bats files are indexed and counted, and linted when named or included", () => {
  const here = project(SUITE, { git: true });
  const unasked = here.report(QUICK);
  expect(brief(unasked)).toEqual([]);
  expect(notice(unasked, "bats-not-linted")).toContain("1 Bats file (test/db.bats)");

  const found = ["3 import-resolves", "8 no-undefined-function", "8 shellcheck/SC2086"].map(
    (one) => `test/db.bats:${one}`,
  );
  expect(here.findings(["test/db.bats"])).toEqual(found);
  const included = here.write({ ".bashlintrc": 'include: ["*.bats"]\n' }).report(["."]);
  expect(brief(included).filter((one) => one.includes(".bats"))).toEqual(found);
  expect(notice(included, "bats-not-linted")).toBeUndefined();
});

test("bash judges the syntax inside a Bats test", () => {
  const here = project({ "a.bats": '@test "empty" {\n}\n@test "broken" {\n  if true; fi\n}\n' });
  expect(here.findings(["--no-shellcheck", "a.bats"])).toEqual(["a.bats:4 syntax"]);
});

test("a function that an unlinted Bats file calls is not renamed", () => {
  const files = {
    ".bashlintrc": "{}",
    "lib/db.sh": fn("open_all"),
    "test/a.bats": '@test "a" {\n  open_all\n}\n',
  };
  const here = project(files);
  here.run(["--fix-unsafe", ...QUICK]);
  expect([here.read("lib/db.sh"), here.read("test/a.bats")]).toEqual([
    files["lib/db.sh"],
    files["test/a.bats"],
  ]);
});

test("templates are counted, and another language after exec is data", () => {
  const report = project({
    "a.sh.j2": "{% if a %}\n",
    "b.erb": "#!/bin/bash\n<% if b %>\n",
    "page.tmpl": "<p>\n",
    broken: "#!/bin/sh\nexec >log\nproc a {b} {\n}\n",
    perl: '#!/bin/sh\nexec perl -x "$0"\n#!perl\nretrun $a;\n',
    viewer: '#!/bin/sh\nexec tclsh "$0" "$@"\nproc a {b} {\n}\n',
  }).report(QUICK);
  expect(brief(report)).toEqual(["broken:4 syntax"]);
  expect(notice(report, "template-not-linted")).toContain("2 templates (a.sh.j2, b.erb)");
});

test("a role follows from what the project does with a file", () => {
  const busy = `${BASH}${fn("work")}work\n`;
  const expected = {
    "lib/speed-test.sh": [fn("measure"), "library"],
    "math_test.sh": [fn("test_sum"), "test"],
    "colours.sh": ["RED=31\n", "library"],
    "config.sh": ["PORT=80\n", "script"],
    "strict.sh": ["set -eu\n", "script"],
    "step.sh": ["make\n", "script"],
    "sourced.sh": [busy, "library"],
    "executable.sh": [busy, "script"],
    "lib/both.sh": [busy, "script"],
  };
  const sources = Object.keys(expected).map((path) => `. ${HERE}/${path}\n`);
  Object.assign(expected, {
    "lib/run.sh": [busy, "script"],
    "lib/unused.sh": [busy, "library"],
    "braced.sh": [`${BASH}{\n${fn("work")}work\nexit\n}\n`, "script"],
    "check.sh": [`${BASH}${fn("setUp")}. "$RUNNER"\n`, "script"],
    app: [`${BASH}${sources.join("")}bash ${HERE}/lib/both.sh\n${HERE}/lib/run.sh\n`, "script"],
  });
  const column = (index) =>
    Object.fromEntries(Object.entries(expected).map(([path, row]) => [path, row[index]]));
  const here = project(column(0));
  chmodSync(here.path("sourced.sh"), 0o644);
  const roles = () => Object.fromEntries(here.report(QUICK).files.map(({ path, role }) => [path, role]));
  expect(roles()).toEqual(column(1));
  here.write({ app: BASH });
  expect(roles()).toMatchObject({ "colours.sh": "script", "lib/run.sh": "library" });
});

test("init includes the Bats files", () => {
  const here = project({ "lib/db.sh": fn("db::open"), "test/db.bats": '@test "opens" {\n  db::open\n}\n' });
  expect(here.run(["init"]).status).toBe(0);
  expect(paths(here.report(QUICK))).toContain("test/db.bats");
});

test("a zsh completion is not taken for bash, though a computed path could lead to it", () => {
  const p = project({
    "load.sh": '. "$(dirname "$0")/completions/$1"\n',
    "completions/tagged": "#compdef tagged\n_tagged() {\n  local a\n}\n",
    "completions/untagged": "_untagged() {\n  _arguments '-v[say more]'\n}\n",
    "completions/both": "_both() {\n  COMPREPLY=(-v)\n}\n_both_zsh() {\n  _arguments '-v[say more]'\n}\n",
  });
  expect(paths(p.report(QUICK))).toEqual(["completions/both", "load.sh"]);
});

test("a notice counts the shell files that git tracks and .gitignore matches", () => {
  const shell = { "go.sh": BASH, "samples/local.sh": BASH, "build/run": BASH, "build/notes": "Words.\n" };
  const p = project(shell, { git: true });
  p.git("add", "-A");
  p.write({ ".gitignore": "local.sh\nbuild/\n", "build/made.sh": BASH });
  const told = () => notice(p.report(QUICK), "ignored-not-linted");
  expect(told()).toContain("2 tracked shell files (build/run, samples/local.sh)");
  p.write({ ".bashlintignore": "build/\n!samples/local.sh\n" });
  expect(told()).toBeUndefined();
  expect(paths(p.report(QUICK))).toEqual(["go.sh", "samples/local.sh"]);
});

test("a nameless file that sources another is not passed over in silence", () => {
  const report = project({ app: BASH, defaults: 'export A=1\n. "$APP_HOME/env"\n' }).report(QUICK);
  expect(notice(report, "possible-shell-not-linted")).toContain("(defaults)");
});
