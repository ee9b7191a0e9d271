import { chmodSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { lint } from "../../src/index.js";
import { openSession } from "../../src/runner/session.js";
import { Workspace } from "../../src/runner/workspace/workspace.js";
import { disk } from "../../src/source/tree.js";
import { brief, CLI, fn, project } from "../support/project.js";

const check = (p, paths = ".") => lint(paths, { cwd: p.dir, shellcheck: false, cache: false });
const pathsOf = (report) => report.files.map(({ path }) => path);

test("shell files are found by name, shebang and include", async () => {
  const report = await check(
    project({
      ".bashlintrc": "include: [plugins/*/functions]",
      "a.sh": "",
      "b.bash": "",
      "bashio.sh": "#!/usr/bin/env bashio\n",
      dash: "#! /bin/dash\n",
      env: "#!/usr/bin/env -S A=1 bash -e\n",
      "plugins/x/functions": "",
      python: "#!/usr/bin/python3\n",
      "z.sh": "#!/bin/zsh\n",
      "node_modules/x/a.sh": "",
    }),
  );
  expect(pathsOf(report)).toEqual(["a.sh", "b.bash", "bashio.sh", "dash", "env", "plugins/x/functions"]);
  expect(report.notices).toEqual([{ code: "file-skipped", message: "Skipped z.sh: its shebang names zsh." }]);
});

test("ignore files and the ignore setting hold for named files too", async () => {
  const names = [
    "a.sh",
    "build/a.sh",
    "gen.sh",
    "sub/gen.sh",
    "sub/local.sh",
    "vendor/keep.sh",
    "vendor/x/a.sh",
    "notes",
  ];
  const p = project({
    ...Object.fromEntries(names.map((name) => [name, ""])),
    ".gitignore": "\ufeffbuild/\r\ngen.sh\r\n",
    "sub/.gitignore": "!gen.sh",
    "sub/.bashlintignore": "/local.sh",
    ".bashlintrc": 'ignore: [vendor, "!keep.sh"]',
  });
  expect(pathsOf(await check(p))).toEqual(["a.sh", "sub/gen.sh", "vendor/keep.sh"]);
  const named = await check(p, names);
  expect(pathsOf(named)).toEqual(["a.sh", "notes", "sub/gen.sh", "vendor/keep.sh"]);
  expect(named.notices).toHaveLength(4);
  expect(pathsOf(await check(p, "build"))).toEqual(["build/a.sh"]);
});

test("a folder with a configuration is a project of its own", async () => {
  const traced = fn("a::one", "set -x\n  :");
  const p = project({
    "lib/a.sh": traced,
    "sub/.bashlintrc": "",
    "sub/lib/a.sh": traced,
    "off/.bashlintrc": "rules: { no-xtrace: off }",
    "off/a.sh": traced,
  });
  const report = await check(p, [".", "sub/lib/a.sh", "lib"]);
  expect(brief(report)).toEqual(["lib/a.sh:3 no-xtrace", "sub/lib/a.sh:3 no-xtrace"]);
  expect(
    new Set(report.files.flatMap(({ findings }) => findings.map(({ fingerprint }) => fingerprint))).size,
  ).toBe(2);
});

test("naming a file as well as a directory loses no project, and a link is its target", async () => {
  const p = project({ "p/.bashlintrc": "", "p/a.sh": "", "p/q/.bashlintrc": "", "p/q/b.sh": "" });
  symlinkSync("a.sh", p.path("p/link.sh"));
  symlinkSync("q", p.path("p/folder"));
  expect(pathsOf(await check(p, ["p/a.sh", "."]))).toEqual(["p/a.sh", "p/q/b.sh"]);
  expect(pathsOf(await check(p, ["p/link.sh", "p/a.sh", "p/folder"]))).toEqual(["p/a.sh", "p/q/b.sh"]);
});

test("standard input with no name is never ignored", () => {
  expect(
    project({ ".gitignore": "*" }, { git: true }).findings(["-"], { input: "#!/bin/sh\nset -x\n" }),
  ).toEqual(["<stdin>:2 no-xtrace"]);
});

test("a lone file is indexed with what it imports, and nothing else", async () => {
  const p = project({
    "bin/run": '#!/bin/bash\nset -euo pipefail\nsource "$(dirname "$0")/../lib/a.sh"\na::one\na::two\n',
    "lib/a.sh": fn("a::one"),
    "lib/more/a.sh": fn("a::two"),
  });
  expect(brief(await check(p, "bin/run"))).toEqual(["bin/run:5 no-undefined-function"]);
  expect(brief(await lint("run", { cwd: p.path("bin"), shellcheck: false, cache: false }))).toEqual([
    "run:5 no-undefined-function",
  ]);
});

test("odd names are checked like any other, and never run", () => {
  const names = ["+n", "-x.sh", "[a]*?.sh", "a b.sh", "a\nb.sh", "é漢😀.sh", "$(touch ran).sh"];
  const p = project(Object.fromEntries(names.map((name) => [name, "#!/bin/sh\ntouch ran $1\n"])));
  const expected = names.toSorted().map((name) => `${name}:2 shellcheck/SC2086`);
  expect(p.findings()).toEqual(expected);
  expect(p.findings(["--", ...names])).toEqual(expected);
  expect(disk.status(p.path("ran"))).toBeUndefined();
});

test("what cannot be read is a finding, and stops nothing else", async () => {
  const p = project({
    "ok.sh": fn("ok::f", "set -x\n  :"),
    "binary.sh": "\x7fELF\0\0\0\0",
    "huge.sh": "# comment\n".repeat(525_000),
    "deep.sh": `${"{ ".repeat(600)}:${"; }".repeat(600)}\n`,
  });
  symlinkSync("nowhere", p.path("broken.sh"));
  symlinkSync("loop.sh", p.path("loop.sh"));
  symlinkSync(".", p.path("self"));
  symlinkSync("ok.sh", p.path("alias.sh"));
  p.exec("mkfifo", ["fifo.sh", "pipe"]);
  const unchecked = ["binary", "broken", "deep", "fifo", "huge", "loop"].map(
    (name) => `${name}.sh:1 unchecked`,
  );
  expect(p.findings()).toEqual([...unchecked, "ok.sh:3 no-xtrace"]);
  expect(p.findings(["broken.sh", "fifo.sh"])).toEqual(["broken.sh:1 unchecked", "fifo.sh:1 unchecked"]);
});

test("so is a file or a folder without permission", async () => {
  const p = project({ "a.sh": "", "secret.sh": "", "secret/b.sh": "" });
  chmodSync(p.path("secret.sh"), 0);
  // Root may read anything, so the refusal is put in by hand.
  const deny = (read) => (path, limit) => {
    if (path.includes("secret")) throw Object.assign(new Error("denied"), { code: "EACCES" });
    return read(path, limit);
  };
  const tree = { ...disk, read: deny(disk.read), list: deny(disk.list) };
  const session = openSession({ cwd: p.dir, shellcheck: false, cache: false });
  const { projects } = await new Workspace(session, tree).lint({ paths: ["."] });
  const messages = projects[0].files.flatMap(({ path, findings }) =>
    findings.map(({ message }) => `${path}: ${message}`),
  );
  expect(messages.sort()).toEqual([
    expect.stringMatching(/^secret.sh: .*permission denied/),
    expect.stringMatching(/^secret: .*permission denied/),
  ]);
});

test("so is a folder that may be listed and not searched", () => {
  const p = project({ "lib/a.sh": fn("a::one"), "tools/run": "#!/bin/sh\n" });
  chmodSync(p.path("tools"), 0o444);
  // Root would search it all the same.
  const asUser = process.getuid() === 0 ? ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] : [];
  const { stdout } = p.exec("env", [...asUser, process.execPath, CLI, "-f", "json"]);
  chmodSync(p.path("tools"), 0o755);
  expect(brief(JSON.parse(stdout))).toEqual(["tools:1 unchecked"]);
});

test("so is a script whose name is not UTF-8, though other such files are passed over", () => {
  const p = project({ "lib/a.sh": fn("a::one") });
  writeFileSync(Buffer.from(p.path("d\xe9marrer"), "latin1"), "#!/bin/sh\n");
  writeFileSync(Buffer.from(p.path("r\xe9sum\xe9"), "latin1"), "Some notes.\n");
  expect(p.findings()).toEqual(["d\ufffdmarrer:1 unchecked"]);
});

test("a configuration that is a link to nowhere is an error, not the default rules", () => {
  const p = project({ "lib/a.sh": fn("a::one") }, { git: true });
  symlinkSync("../shared/bashlintrc", p.path(".bashlintrc"));
  p.git("add", "-A");
  for (const args of [[], ["lib/a.sh"], ["--staged"]])
    expect(p.run(args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(".bashlintrc: cannot be read"),
    });
});

test("a link to one of the project's files is no further use of that file's functions", () => {
  const p = project({ "lib/a.sh": fn("a::one") + fn("a::_spare") }, { git: true });
  symlinkSync("lib/a.sh", p.path("alias"));
  symlinkSync("a.sh", p.path("lib/alias.sh"));
  p.git("add", "-A");
  for (const args of [[], ["--staged"]]) expect(p.findings(args)).toEqual(["lib/a.sh:6 no-unused-function"]);
  rmSync(p.path("alias"));
  expect(p.write({ alias: "hook() { a::_spare; }\n" }).findings()).toEqual([]);
});

test("a link's name may be what picks a function", () => {
  const functions = ["start", "stop_all", "spare"].map((name) => `${name}() { :; }\n`).join("");
  const p = project({ db: `#!/bin/bash\nname=\${0##*db-}\n${functions}"\${name//-/_}" "$@"\n` });
  for (const link of ["db-start", "db-stop-all"]) symlinkSync("db", p.path(link));
  expect(p.findings(["--only", "no-unused-function"])).toEqual(["db:5 no-unused-function"]);
});
