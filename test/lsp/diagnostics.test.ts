import * as fs from "node:fs";
import { expect, test } from "vitest";
import { fn, project, shellCheckWrapper, until } from "../support/project.js";
import { editor, QUICK } from "./editor.js";

const TRACING = fn("a::one", "set -x");

test("the diagnostics of unsaved text are the command line's, under its configuration and baseline", async () => {
  const p = project({
    ".bashlintrc": "rules: { no-exit-in-library: error, shellcheck/SC2164: off }",
    "lib/a.sh": fn("a::old", "set -x"),
    "lib/b.sh": fn("b::one"),
  });
  p.run(["--write-baseline"]);
  const text = `${fn("a::old", "set -x")}a::new() {\n  cd $1\n  b::onee\n  exit 1\n}\n`;
  const e = await editor(p, { flags: [] });
  e.open("lib/a.sh", text);
  const shown = (await e.diagnostics("lib/a.sh")).map(
    ({ code, message, severity, range: { start, end } }) => ({
      rule: code,
      message,
      severity: ["", "error", "warning"][severity],
      line: start.line + 1,
      column: start.character + 1,
      endLine: end.line + 1,
      endColumn: end.character + 1,
    }),
  );
  const [{ findings }] = p.report(["--stdin-filename", "lib/a.sh"], { input: text }).files;
  expect(findings).toMatchObject(shown);
  const rules = shown.map(({ rule }) => rule);
  expect(rules).toEqual(
    expect.arrayContaining(["shellcheck/SC2086", "no-undefined-function", "no-exit-in-library"]),
  );
  expect(rules).not.toContain("no-xtrace");
});

test("our own findings come first, ShellCheck's when it answers, and an edit ends its older run", async () => {
  const p = project({ "lib/a.sh": fn("a::one", "set -x\n  echo $HOME") });
  const pid = p.path("../pid");
  const { env } = shellCheckWrapper(`[[ -e ${pid} ]] || { echo $$ >${pid}; sleep 600; }`);
  const e = await editor(p, { flags: [], env });
  e.open("lib/a.sh");
  await e.untilPushed("lib/a.sh", ["no-xtrace"]);
  await until(() => fs.existsSync(pid) && p.read("../pid") !== "");
  e.edit("lib/a.sh", "set -x", ":");
  await e.untilPushed("lib/a.sh", ["shellcheck/SC2086"]);
  expect(e.published.map(({ version }) => version)).toEqual([1, 2, 2]);
  await until(() =>
    /^(Z.*)?$/.test(p.exec("ps", ["-o", "stat=", "-p", p.read("../pid").trim()]).stdout.trim()),
  );
});

test("until ShellCheck answers, its findings stay on the lines that an edit has left alone", async () => {
  const p = project({ "lib/a.sh": fn("a::one", "echo $HOME\n  echo $PWD\n  echo $SHELL") });
  const e = await editor(p, { flags: [] });
  e.open("lib/a.sh");
  await e.diagnostics("lib/a.sh");
  e.edit("lib/a.sh", "$PWD", "plain\n  :");
  await e.diagnostics("lib/a.sh");
  const { diagnostics } = e.published.find(({ version }) => version === 2);
  const places = diagnostics.map(({ range }) => e.shown({ uri: e.uri("lib/a.sh"), range }));
  expect(places).toEqual(["lib/a.sh:3 $HOME", "lib/a.sh:6 $SHELL"]);
});

test("an edit updates the other open files, and closing the file takes it back", async () => {
  const p = project({ "lib/a.sh": fn("a::one") + fn("a::two"), "lib/b.sh": fn("b::one", "a::one") });
  const e = await editor(p);
  for (const name of ["lib/a.sh", "lib/b.sh"]) e.open(name);
  await e.untilPushed("lib/b.sh", []);
  e.edit("lib/a.sh", "a::one() {", "a::first() {\n  set -x");
  await e.untilPushed("lib/b.sh", ["no-undefined-function"]);
  expect(e.pushed("lib/a.sh")).toEqual(["no-xtrace"]);
  e.close("lib/a.sh");
  await e.untilPushed("lib/b.sh", []);
  expect(e.pushed("lib/a.sh")).toEqual([]);
});

test("a client that pulls is sent nothing, and is asked to pull again when ShellCheck answers", async () => {
  const p = project({ "lib/a.sh": fn("a::one", "set -x\n  echo $HOME") });
  const capabilities = {
    textDocument: { diagnostic: {} },
    workspace: { diagnostics: { refreshSupport: true } },
  };
  const e = await editor(p, { flags: [], capabilities });
  expect(e.capabilities.diagnosticProvider).toMatchObject({ interFileDependencies: true });
  e.open("lib/a.sh");
  expect(await e.rules("lib/a.sh")).toEqual(["no-xtrace"]);
  await until(() => e.asked.includes("workspace/diagnostic/refresh"));
  expect(await e.rules("lib/a.sh")).toEqual(["no-xtrace", "shellcheck/SC2086"]);
  expect(e.published).toEqual([]);
});

test.each([
  ["emoji", fn("a::one", 'echo "😀😀"; set -x')],
  ["CRLF", fn("a::one", 'echo "😀"; set -x').replaceAll("\n", "\r\n")],
  ["a lone carriage return", fn("a::one", 'echo "a\rb"; set -x')],
  ["a byte-order mark", "\ufeff: 😀; set -x\n"],
])("positions are right with %s", async (_, text) => {
  const e = await editor(project({ "lib/a.sh": "" }));
  e.open("lib/a.sh", text);
  const { range } = (await e.diagnostics("lib/a.sh")).find(({ code }) => code === "no-xtrace");
  expect(e.shown({ uri: e.uri("lib/a.sh"), range })).toMatch(/ set -x$/);
  expect(range.end.character - range.start.character).toBe(6);
});

test("a byte-order mark that the editor hides is still found, and shifts nothing", async () => {
  const e = await editor(project({ "lib/a.sh": "\ufeffset -x\n" }));
  e.open("lib/a.sh", "set -x\n");
  const found = await e.diagnostics("lib/a.sh");
  expect(found.map(({ code }) => code)).toContain("file-encoding");
  expect(found.find(({ code }) => code === "no-xtrace").range.start).toEqual({ line: 0, character: 0 });
});

test.each(['echo "open', "if true; then", "x=$(", "case $1 in"])(
  "half-typed code is one finding, and none in the files that use it: %s",
  async (typed) => {
    const p = project({
      "lib/a.sh": fn("a::one") + fn("a::two"),
      "lib/b.sh": fn("b::one", "a::one; a::two"),
    });
    const e = await editor(p, { flags: [] });
    e.open("lib/b.sh");
    e.open("lib/a.sh", fn("a::one", typed) + fn("a::two"));
    expect(await e.rules("lib/a.sh")).toEqual(["syntax"]);
    expect(await e.rules("lib/b.sh")).toEqual([]);
  },
);

test("it follows the disk: a configuration above the folder, a new folder, and one that is replaced", async () => {
  const p = project({
    ".bashlintrc": "",
    "sub/lib/a.sh": fn("a::one", "set -x; b::two"),
    "sub/lib/b.sh": fn("b::one"),
  });
  const e = await editor(p, { folders: ["sub"] });
  e.open("sub/lib/a.sh");
  await e.untilPushed("sub/lib/a.sh", ["no-xtrace", "no-undefined-function"]);
  p.write({ ".bashlintrc": "rules: { no-xtrace: off }" });
  await e.untilPushed("sub/lib/a.sh", ["no-undefined-function"]);
  p.write({ "new/deep/b.sh": fn("b::two") });
  await e.untilPushed("sub/lib/a.sh", []);
  fs.rmSync(p.path("new"), { recursive: true });
  p.write({ "new/deep/b.sh": fn("b::three") });
  await e.untilPushed("sub/lib/a.sh", ["no-undefined-function"]);
  p.write({ "new/deep/b.sh": fn("b::two") });
  await e.untilPushed("sub/lib/a.sh", []);
});

test("a change that the client reports counts for the very next request", async () => {
  const p = project({ "lib/a.sh": TRACING });
  const e = await editor(p);
  e.open("lib/a.sh");
  expect(await e.rules("lib/a.sh")).toEqual(["no-xtrace"]);
  p.write({ ".bashlintrc": "rules: { no-xtrace: off }" });
  e.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: e.uri(".bashlintrc"), type: 1 }] });
  expect(await e.rules("lib/a.sh")).toEqual([]);
});

test("each folder is a project of its own, and folders come and go", async () => {
  const caller = fn("b::one", "set -x; a::two");
  const p = project({
    "one/.bashlintrc": "rules: { no-xtrace: off }",
    "one/lib/a.sh": fn("a::two"),
    "one/lib/b.sh": caller,
    "two/lib/a.sh": fn("a::one"),
    "two/lib/b.sh": caller,
  });
  const e = await editor(p, { folders: ["one"] });
  for (const name of ["one/lib/b.sh", "two/lib/b.sh"]) e.open(name);
  expect(await e.rules("one/lib/b.sh")).toEqual([]);
  expect(await e.rules("two/lib/b.sh")).toEqual(["no-xtrace"]);
  const change = (event) =>
    e.notify("workspace/didChangeWorkspaceFolders", { event: { added: [], removed: [], ...event } });
  change({ added: [{ uri: e.uri("two"), name: "two" }] });
  expect(await e.rules("two/lib/b.sh")).toEqual(["no-xtrace", "no-undefined-function"]);
  change({ removed: [{ uri: e.uri("two"), name: "two" }] });
  expect(await e.rules("two/lib/b.sh")).toEqual(["no-xtrace"]);
});

test("an untitled buffer sees the project, and the project does not see it", async () => {
  const p = project({ ".bashlintrc": "", "lib/a.sh": fn("a::one", "a::two") });
  const e = await editor(p);
  e.open("lib/a.sh");
  e.open(
    "untitled:Untitled-1",
    `#!/bin/bash\nset -euo pipefail\nsource lib/a.sh\n${fn("a::two", "a::one; set -x")}a::two\n`,
  );
  e.open("untitled:Untitled-2", "if\n");
  expect(await e.rules("untitled:Untitled-1")).toEqual(["no-xtrace"]);
  expect(await e.rules("untitled:Untitled-2")).toEqual(["syntax"]);
  expect(await e.rules("lib/a.sh")).toEqual(["no-undefined-function"]);
  expect((await e.at("untitled:Untitled-1", "a::|one", "definition")).map(e.shown)).toEqual([
    "lib/a.sh:2 a::one",
  ]);
});

test("a new file is checked before it is saved; an ignored one and other languages are not", async () => {
  const e = await editor(project({ ".bashlintrc": "ignore: vendor" }));
  const files = {
    "new #1/a.sh": "sh",
    "vendor/a.sh": "sh",
    "notes.txt": "plaintext",
    ".zshrc": "shellscript",
  };
  for (const [name, language] of Object.entries(files)) e.open(name, TRACING, language);
  expect(await Promise.all(Object.keys(files).map(e.rules))).toEqual([["no-xtrace"], [], [], []]);
  expect(e.messages).toEqual([]);
});

test("a folder that is opened through a link keeps that name", async () => {
  const p = project({ "real/lib/a.sh": fn("a::one"), "real/lib/b.sh": fn("b::one", "a::one; set -x") });
  fs.symlinkSync("real", p.path("link"));
  const e = await editor(p, { folders: ["link"] });
  e.open("link/lib/b.sh");
  await e.untilPushed("link/lib/b.sh", ["no-xtrace"]);
  expect((await e.at("link/lib/b.sh", "a::|one", "definition")).map(e.shown)).toEqual([
    "link/lib/a.sh:2 a::one",
  ]);
});

test("keystrokes leave the cache on disk as it is", async () => {
  const p = project({ "lib/a.sh": TRACING });
  const e = await editor(p);
  e.open("lib/a.sh");
  await e.rules("lib/a.sh");
  const entries = fs.readdirSync(p.path("../cache/bashlint"));
  e.edit("lib/a.sh", "set -x", ":");
  expect(await e.rules("lib/a.sh")).toEqual([]);
  expect(fs.readdirSync(p.path("../cache/bashlint"))).toEqual(entries);
});

test("a finding's related places are those of the report, in whichever file", async () => {
  const p = project({
    ".bashlintrc": "rules: { argument-count: error }",
    "lib/a.sh": fn("a::one", "b::one"),
    "lib/b.sh": fn("b::one", 'echo "${1:?}"'),
  });
  const { findings } = p.report([...QUICK, "lib/a.sh"]).files[0];
  const { rule, related } = findings.find((finding) => finding.related);
  const e = await editor(p);
  e.open("lib/a.sh");
  const { relatedInformation } = (await e.diagnostics("lib/a.sh")).find(({ code }) => code === rule);
  expect(relatedInformation).toMatchObject(
    related.map(({ path, line, column, message }) => ({
      message,
      location: { uri: e.uri(path), range: { start: { line: line - 1, character: column - 1 } } },
    })),
  );
  expect(related.map(({ path }) => path)).toContain("lib/b.sh");
});
