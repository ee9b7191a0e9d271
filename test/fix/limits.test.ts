import * as fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { differences } from "../../src/fix/differences.js";
import { toPatch } from "../../src/fix/patch.js";
import { fn, project } from "../support/project.js";

const traced = "#!/bin/bash\nset -x\necho hi\n";
const FIX = ["--fix", "--only", "no-xtrace"];
const changed = (p, names) => names.filter((name) => p.read(name) !== traced);

test("whatever makes git ignore a file, it is not fixed, even when named or linked to", () => {
  const names = ["own.sh", "a/x.sh", "b/x.sh", "c/x.sh", ":odd*.sh"];
  const p = project(Object.fromEntries(names.map((name) => [name, traced])), { git: true });
  p.write({ ".gitignore": "a\n:odd*\n", ".git/info/exclude": "b\n", "../global": "c\n" });
  p.git("config", "core.excludesFile", p.path("../global"));
  fs.symlinkSync("b/x.sh", p.path("link.sh"));
  p.run(FIX);
  expect(p.run([...FIX, ...names]).stderr).toMatch(/ignored/);
  expect(p.run([...FIX, "--diff", ...names]).stdout).toBe("");
  expect(changed(p, names)).toEqual(["own.sh"]);

  p.git("add", "-f", "c/x.sh");
  p.run([...FIX, "c/x.sh"]);
  p.run([...FIX, "x.sh"], { cwd: "b" });
  expect(changed(p, names)).toEqual(["own.sh", "b/x.sh", "c/x.sh"]);
});

test.each([[{}], [{ ".bashlintrc": "{}" }]])("a submodule is fixed only from inside it (%j)", (config) => {
  const upstream = project({ "tool.sh": traced }, { git: true }).commit();
  const p = project({ "own.sh": traced, ...config }, { git: true });
  p.git("-c", "protocol.file.allow=always", "submodule", "-q", "add", upstream.dir, "deps/one");
  p.git("clone", "-q", upstream.dir, "deps/undeclared");
  p.commit();
  const names = ["own.sh", "deps/one/tool.sh", "deps/undeclared/tool.sh"];
  p.run([...FIX, "project"], { cwd: ".." });
  expect(p.run([...FIX, "deps/one/tool.sh"]).stderr).toContain("in the submodule deps/one");
  expect(changed(p, names)).toEqual(["own.sh"]);
  p.run([...FIX, "tool.sh"], { cwd: "deps/one" });
  expect(changed(p, names)).toEqual(["own.sh", "deps/one/tool.sh"]);
});

test("where git will not answer, the run says so", () => {
  const p = project({ "own.sh": traced, ".git": "gitdir: nowhere\n" });
  expect(p.run(FIX).stderr).toContain("Could not ask git");
  expect(p.read("own.sh")).not.toBe(traced);
});

test("each changed file is listed, with a count for each rule", () => {
  const p = project({
    "lib/a.sh": fn("tidy", "set -x\n  catchIt 1\n  catchIt 2\n  :"),
    "lib/b.sh": fn("b::run", "tidy"),
    "lib/c.sh": fn("c::run"),
  });
  const { notices } = p.report(["--fix-unsafe", "--only", "no-xtrace,propagate-error,function-namespace"]);
  expect(notices.map(({ message }) => message)).toEqual([
    "Changed lib/a.sh: 1 function-namespace, 1 no-xtrace, 2 propagate-error.",
    "Changed lib/b.sh: 1 function-namespace.",
    "Fixed 2 files.",
  ]);
});

test.each([
  [{ "lib/a.sh": fn("tidy") + fn("a::tidy") }, "'a::tidy' is taken"],
  [{ "lib/b.sh": fn("tidy") }, "both lib/a.sh and lib/b.sh define it"],
  [{ "lib/a.sh": fn("tidy", '"_${FUNCNAME[0]}"') }, "it reads its own name"],
  [{ "lib/b.sh": fn("b::run", "next=tidy") }, "lib/b.sh has the name where"],
  [{ "lib/b.sh": fn("b::run", '"tid$1"') }, "built at run time"],
  [{ "tmp/b.sh": fn("b::run", "tidy"), ".git/info/exclude": "tmp\n" }, "tmp/b.sh"],
])("a declined rename says why: %j", (files, reason) => {
  const p = project({ "lib/a.sh": fn("tidy"), ...files }, { git: true });
  const said = (flag) =>
    p
      .report([flag, "--only", "function-namespace"])
      .notices.filter(({ message }) => message.includes("rename"));
  expect(said("--fix")).toEqual([]);
  expect(said("--fix-unsafe")[0].message).toMatch(
    new RegExp(`^Did not rename 'tidy' in lib/a.sh: .*${reason}`),
  );
  expect(p.read("lib/a.sh")).toContain("\ntidy()");
});

test("a method is not renamed under a dispatcher, although no import is seen to join them", () => {
  const files = { "lib/list.sh": fn("list.push"), "lib/call.sh": fn("call::on", '"$1.$2"') };
  const { stderr } = project(files).run(["--fix-unsafe", "--only", "function-namespace"]);
  expect(stderr).toContain("Did not rename 'list.push' in lib/list.sh: a name that is built at run time");
});

test("git turns any text into any other by the patch", () => {
  const text = fc.array(fc.constantFrom("a\n", "a\n", "a\n", "b\n", "\n", "c\r\n", "d"), {
    maxLength: 40,
    size: "max",
  });
  const pairs = fc
    .sample(fc.tuple(text, text), { seed: 3, numRuns: 150 })
    .map((pair) => pair.map((lines) => lines.join("")));
  const differing = pairs.filter(([before, after]) => before !== after);
  const p = project(Object.fromEntries(differing.map(([before], n) => [`f${n}`, before])), { git: true });
  const content = (bytes) => ({ bytes: Buffer.from(bytes), executable: false });
  const patches = differing.map(([before, after], n) =>
    toPatch(`f${n}`, { path: "", before: content(before), after: content(after) }),
  );
  expect(p.exec("git", ["apply", "--whitespace=nowarn"], { input: Buffer.concat(patches) }).stderr).toBe("");
  expect(differing.map((_, n) => p.read(`f${n}`))).toEqual(differing.map(([, after]) => after));
});

test("a diff reads each line a few times, however many have changed", () => {
  let reads = 0;
  const counting = (lines) => new Proxy(lines, { get: (target, key) => (reads++, target[key]) });
  const before = Array.from({ length: 3000 }, (_, n) => `line ${n}`);
  const after = before.map((line, n) => (n % 100 === 99 ? line : `${line} fixed`));
  expect(differences(counting(before), counting(after))).toHaveLength(30);
  expect(reads).toBeLessThan(5 * before.length);
});
