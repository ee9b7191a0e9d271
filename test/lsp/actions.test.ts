import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { fn, project, until } from "../support/project.js";
import { editor } from "./editor.js";

const titled = (actions, pattern) => actions.find(({ title }) => pattern.test(title));

test("each fix is an action, and an unsafe one says so", async () => {
  const p = project({ "lib/a.sh": fn("a::one", "echo 😀 $1 # bashlint-disable-line no-xtrace") });
  const e = await editor(p, { flags: [] });
  e.open("lib/a.sh");
  await e.diagnostics("lib/a.sh");
  const actions = await e.actions("lib/a.sh", "$|1", ["quickfix"]);
  const [quoting, removal] = actions;
  expect(quoting).toMatchObject({
    title: expect.stringContaining(`Change to '"$1"' (shellcheck/SC2086; unsafe`),
    isPreferred: false,
  });
  expect(e.applied(quoting.edit)["lib/a.sh"]).toContain('echo 😀 "$1" #');
  expect(removal).toMatchObject({ isPreferred: true, diagnostics: [{ code: "unused-directive" }] });
  expect(removal.title).not.toContain("unsafe");
  expect(e.applied(removal.edit)).toEqual({ "lib/a.sh": fn("a::one", "echo 😀 $1") });
  expect(await e.actions("lib/a.sh", "# Does| its", ["quickfix"])).toEqual([]);
});

test("a fix that renames edits the other files too, unless one that is not linted has the name", async () => {
  const p = project({
    ".bashlintrc": "ignore: old",
    "lib/a.sh": fn("start"),
    "lib/b.sh": fn("b::one", "start"),
  });
  const e = await editor(p);
  e.open("lib/a.sh");
  const action = titled(await e.actions("lib/a.sh", "sta|rt"), /^Rename to 'a::start'.*unsafe/);
  expect(e.applied(action.edit)).toEqual({
    "lib/a.sh": fn("a::start"),
    "lib/b.sh": fn("b::one", "a::start"),
  });
  p.write({ "old/c.sh": "start\n" });
  e.edit("lib/a.sh", "  :", "  true");
  expect(titled(await e.actions("lib/a.sh", "sta|rt"), /^Rename/)).toBeUndefined();
});

test("fix all gives what --fix gives, and keeps the document's line ends", async () => {
  const text = fn(
    "a::one",
    "# bashlint-disable-next-line no-xtrace\n  echo `pwd` $1\n  : # bashlint-disable-line no-xtrace",
  );
  const p = project({ "lib/a.sh": "" });
  const fixed = p.run(["--fix", "--stdin-filename", "lib/a.sh"], { input: text }).stdout;
  expect(fixed).toBe(fn("a::one", "echo $(pwd) $1\n  :"));
  const e = await editor(p, { flags: [] });
  e.open("lib/a.sh", text);
  const [onSave, ...others] = await e.actions("lib/a.sh", "|# Does", ["source.fixAll"]);
  expect([e.applied(onSave.edit), others]).toEqual([{ "lib/a.sh": fixed }, []]);

  const offered = titled(await e.actions("lib/a.sh", "|# Does"), /all/);
  expect(offered).not.toHaveProperty("edit");
  expect(await e.request("codeAction/resolve", offered)).toEqual(onSave);
  e.edit("lib/a.sh", text, fn("a::one", ": # bashlint-disable-line no-xtrace").replaceAll("\n", "\r\n"));
  await expect(e.request("codeAction/resolve", offered)).rejects.toThrow("changed");
  const [inCrlf] = await e.actions("lib/a.sh", "|# Does", ["source"]);
  expect(e.applied(inCrlf.edit)["lib/a.sh"]).toBe(fn("a::one").replaceAll("\n", "\r\n"));
  expect(p.read("lib/a.sh")).toBe("");
});

test("a suppression silences that finding alone, and leaves the code as it was", async () => {
  const p = project({ ".bashlintrc": "rules: { usage-comment: off }", "lib/a.sh": "" });
  const e = await editor(p, { flags: [] });
  const body = (text) => p.exec("bash", ["-c", `${text}\ndeclare -f a::one`]).stdout;
  for (const [code, expected] of [
    ["echo $1", "  # bashlint-disable-next-line shellcheck/SC2086\n  echo $1\n"],
    [
      "# bashlint-disable-next-line no-xtrace -- why\n  set -x; echo $1",
      "no-xtrace, shellcheck/SC2086 -- why\n",
    ],
    ["echo a \\\n    $1", "  # bashlint-disable shellcheck/SC2086\n  echo a"],
    ['echo "a\n  b" $1', "  # bashlint-enable shellcheck/SC2086\n  echo $2"],
    ["cat <<END\n$(ls $1)\nEND", "END\n  # bashlint-enable"],
    [': "$(\n    ls $1\n  )"', "    # bashlint-disable-next-line"],
  ]) {
    const text = fn("a::one", `${code}\n  echo $2`);
    e.open("lib/a.sh", text);
    expect(await e.rules("lib/a.sh")).toEqual(["shellcheck/SC2086", "shellcheck/SC2086"]);
    const { "lib/a.sh": after } = e.applied(titled(await e.actions("lib/a.sh", "$|1"), /^Suppress/).edit);
    expect(after).toContain(expected);
    expect(body(after)).toBe(body(text));
    e.edit("lib/a.sh", text, after);
    const left = (await e.diagnostics("lib/a.sh")).map(({ range }) =>
      e.shown({ uri: e.uri("lib/a.sh"), range }),
    );
    expect(left).toEqual([expect.stringMatching(/ \$2$/)]);
    e.close("lib/a.sh");
  }
});

test("a finding in the shebang is suppressed below it", async () => {
  const text = "#!/bin/bash -x\nset -euo pipefail\nset -x\n";
  const e = await editor(project({ ".bashlintrc": "", run: text }));
  e.open("run");
  const { run } = e.applied(titled(await e.actions("run", "-|x"), /^Suppress no-xtrace/).edit);
  expect(run).toMatch(/^#!\/bin\/bash -x\n# bashlint/);
  e.edit("run", text, run);
  expect(await e.diagnostics("run")).toMatchObject([{ code: "no-xtrace", range: { start: { line: 4 } } }]);
});

test("the fixes of mode and encoding change the saved file, and never lose an unsaved edit", async () => {
  const text = "#!/bin/bash\r\nset -euo pipefail\r\necho hello\r\n";
  const p = project({ ".bashlintrc": "extends: strict", "bin/run": text });
  p.exec("chmod", ["644", "bin/run"]);
  const e = await editor(p);
  e.open("bin/run");
  const run = async (title) =>
    e.request("workspace/executeCommand", titled(await e.actions("bin/run", "|#!"), title).command);
  await run(/executable/);
  expect(statSync(p.path("bin/run")).mode & 0o100).toBe(0o100);
  expect(titled(await e.actions("bin/run", "|#!"), /^Make/)).toBeUndefined();

  e.edit("bin/run", "-euo", "-eo");
  await run(/UTF-8/);
  await until(() => e.messages.some((message) => message.includes("save it first")));
  expect(p.read("bin/run")).toBe(text);
  e.edit("bin/run", "-eo", "-euo");
  await run(/UTF-8/);
  expect(p.read("bin/run")).toBe(text.replaceAll("\r", ""));
});
