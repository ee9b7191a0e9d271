import { expect, test } from "vitest";
import { fn, project } from "../support/project.js";
import { editor } from "./editor.js";

const DB = `# Opens a database <img src=x> [here](command:run).
#
# Usage: db::open [--mode name] [-q] file [table...]
# Arguments:
#   -m, --mode name - How to open it.
#   -q - Says nothing.
#   file - The database.
#   table... - What to load.
# Returns:
#   2 - It is locked.
db::open() { :; }

# Connects.
# Deprecated: use db::open.
db::connect() { :; }
${fn("db::_hidden")}${fn("db::retry", '"$@" || "$@"')}`;

/** Each call types a line into a script, and asks at the end of it. */
async function typing(start = "") {
  const e = await editor(
    project({
      "lib/db.sh": DB,
      "bin/other": `#!/bin/bash\n${fn("db_of_another_script")}db_of_another_script\n`,
    }),
  );
  return async (line, method) => {
    e.open("bin/run", `#!/bin/bash\n${start}${line.replace("|", "")}\n`);
    const answer = await e.at("bin/run", `${line}${line.includes("|") ? "" : "|"}\n`, method);
    const after = ({ textEdit }) => e.applied({ changes: { [e.uri("bin/run")]: [textEdit] } })["bin/run"];
    const typed = (item) => after(item).split("\n").at(-2);
    const results = method === "completion" ? (answer?.items ?? []).map(typed) : answer;
    e.close("bin/run");
    return results;
  };
}

test("a hover shows the usage comment, as text", async () => {
  const type = await typing("limit=3\n");
  const { value } = (await type("db::op|en x", "hover")).contents;
  expect(value).toContain("db::open [--mode name] [-q] file [table...]");
  expect(value).toContain("\\<img src=x\\> \\[here\\](command:run)");
  expect(value).toMatch(/`-q`.*: Says nothing\./);
  expect(value).toContain("`2`: It is locked.");
  expect((await type("db::con|nect", "hover")).contents.value).toContain("**Deprecated.**");
  expect((await type("echo $li|mit", "hover")).contents.value).toContain("limit=3");
  expect(await type("gr|ep x", "hover")).toBeNull();
});

test("completion offers the functions at hand and their options, and replaces the whole word", async () => {
  const type = await typing();
  for (const [line, expected] of [
    ["db", ["db::open", "db::connect", "db::retry"]],
    ["db::o", ["db::open"]],
    ['if x=1 && echo "$(db::o', ['if x=1 && echo "$(db::open']],
    ["trap db::c", ["trap db::connect"]],
    ["# Requires: sed db::c", ["# Requires: sed db::connect"]],
    ["db::open -", ["db::open -m", "db::open --mode", "db::open -q"]],
    ["db::open --mode r \\\n  -", ["  -q"]],
    ["db::retry db::open -m r -", ["db::retry db::open -m r -q"]],
    ["db::open -- -", []],
    ["# db::o", []],
    ['echo "db::o', []],
    ["grep -", []],
  ])
    expect(await type(line, "completion"), line).toEqual(expected);
});

test("signature help marks the argument that is being typed", async () => {
  const type = await typing();
  for (const [line, expected] of [
    ["db::open ", "file"],
    ["db::open -q 'a b", "file"],
    ["db::open --mo", "--mode"],
    ["db::open --mode ", "--mode"],
    ["db::open --mode r ", "file"],
    ['db::open "$(pwd; ls)/a b" ', "table"],
    ["x=$(db::open a b c ", "table"],
  ]) {
    const { signatures, activeParameter } = await type(line, "signatureHelp");
    const [{ label, parameters }] = signatures;
    expect(label.slice(...parameters[activeParameter].label), line).toContain(expected);
  }
  expect(await type("db::open a; echo ", "signatureHelp")).toBeNull();
});

test("the runtime's functions have the same help", async () => {
  const type = await typing('source "$(bashlint runtime path)"\nrequire list\n');
  expect(await type("list::redu", "completion")).toEqual(["list::reduce"]);
  expect(await type("list::reduce -", "completion")).toContain("list::reduce -v");
  expect((await type("list::re|duce", "hover")).contents.value).toContain("Arguments:");
  expect((await type("list::reduce ", "signatureHelp")).signatures[0].label).toMatch(/^list::reduce /);
});
