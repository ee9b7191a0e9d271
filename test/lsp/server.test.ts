import { once } from "node:events";
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { fn, project, shellCheckWrapper, until } from "../support/project.js";
import { editor } from "./editor.js";

const TRUSTED = { initializationOptions: { trusted: true } };
const library = { "lib/a.sh": fn("a::one", "set -x"), "lib/b.sh": fn("b::one", "a::one") };
const plugin = (check, before = "") =>
  `${before}\nmodule.exports = { id: "house/rule", summary: "A rule.", level: "warn", check: ${check} };`;
const REPORTS = '({ report }) => ({ FunctionDefinition: (node) => report(node, "Seen.") })';

test("it ends with 0 after shutdown and exit, and with 1 when its input just closes", async () => {
  const p = project(library);
  const [polite, dropped] = await Promise.all([editor(p), editor(p)]);
  await polite.request("shutdown");
  polite.notify("exit");
  dropped.child.stdin.end();
  const ends = await Promise.all([polite, dropped].map(({ child }) => once(child, "exit")));
  expect(ends.map(([status]) => status)).toEqual([0, 1]);
});

test.each([
  [["--lsp", "lib"], "--lsp takes no paths"],
  [["--lsp", "--fix-unsafe"], "--fix-unsafe does not work with --lsp"],
])("%j is refused", (flags, message) => {
  expect(project(library).run(flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("the protocol's library is loaded for --lsp alone", () => {
  const list = 'process.on("exit", () => console.error(Object.keys(require.cache).join()))';
  const p = project({ ...library, "../list.cjs": list });
  const loaded = (flags) =>
    p.run(flags, { env: { NODE_OPTIONS: `-r ${p.path("../list.cjs")}` }, input: "" }).stderr;
  expect(loaded(["--no-shellcheck"])).not.toContain("vscode-");
  expect(loaded(["--lsp"])).toContain("vscode-languageserver");
});

test("a bad configuration is one message, stops neither navigation nor another project, and can be mended", async () => {
  const p = project({
    ...library,
    ".bashlintrc": "rulez: 1",
    "inner/.bashlintrc": "",
    "inner/lib/c.sh": fn("c::one", "set -x"),
  });
  const e = await editor(p);
  for (const name of ["lib/a.sh", "lib/b.sh", "inner/lib/c.sh"]) e.open(name);
  for (const text of ["1", "2"]) {
    e.edit("lib/a.sh", "set -x", `set -x; : ${text}`);
    expect(await e.rules("lib/a.sh")).toEqual([]);
  }
  expect(await e.rules("inner/lib/c.sh")).toEqual(["no-xtrace"]);
  expect((await e.at("lib/b.sh", "a::|one", "definition")).map(e.shown)).toEqual(["lib/a.sh:2 a::one"]);
  expect(e.messages).toEqual([expect.stringMatching(/\.bashlintrc.*rulez/)]);
  p.write({ ".bashlintrc": "" });
  await e.untilPushed("lib/a.sh", ["no-xtrace"]);
  p.write({ ".bashlintrc": "rulez: 1" });
  await until(() => e.messages.length === 2);
});

test("a rule that crashes is one finding; one that prints or throws later does not end the server", async () => {
  const check = `() => { console.log("noise"); setTimeout(() => { throw new Error("late"); }); throw new Error("oops"); }`;
  const p = project({ ...library, ".bashlintrc": "plugins: ./rule.cjs", "rule.cjs": plugin(check) });
  const e = await editor(p, TRUSTED);
  e.open("lib/a.sh");
  expect(await e.diagnostics("lib/a.sh")).toMatchObject([
    { code: "unchecked", message: expect.stringMatching(/house\/rule crashed.*oops/) },
    { code: "no-xtrace" },
  ]);
  await until(() => e.messages.length > 0);
  p.write({ "rule.cjs": plugin(REPORTS) });
  await e.untilPushed("lib/a.sh", ["house/rule", "no-xtrace"]);
  expect(e.messages).toEqual(["bashlint: internal error: late"]);
});

test.each([
  ["bashlint.config.cjs", { "bashlint.config.cjs": "CODE; module.exports = {};" }],
  ["base.cjs", { ".bashlintrc": "extends: ./base.cjs", "base.cjs": "CODE; module.exports = {};" }],
  [
    "plugins",
    { ".bashlintrc": "plugins: ./rule.cjs\nrules: { house/rule: off }", "rule.cjs": plugin(REPORTS, "CODE") },
  ],
  ["shellcheck.path", { ".bashlintrc": "shellcheck: { path: WRAPPER }" }],
])("%s runs only in a trusted workspace, and otherwise one message says so", async (what, files) => {
  const p = project(library);
  const ran = p.path("../ran");
  const code = `require("fs").writeFileSync(${JSON.stringify(ran)}, "")`;
  const wrapper = shellCheckWrapper(`: >${ran}`).path;
  for (const [name, text] of Object.entries(files))
    p.write({ [name]: text.replace("CODE", code).replace("WRAPPER", wrapper) });

  const wary = await editor(p, { flags: ["--no-cache"], initializationOptions: { trusted: "yes" } });
  wary.open("lib/a.sh");
  wary.open("lib/b.sh");
  expect(await wary.rules("lib/a.sh")).toEqual(["no-xtrace"]);
  wary.edit("lib/a.sh", "set -x", ":");
  expect(await wary.rules("lib/a.sh")).toEqual([]);
  expect(await wary.request("workspace/symbol", { query: "one" })).toHaveLength(2);
  expect(wary.messages).toEqual([expect.stringMatching(`not trusted.*${what}`)]);
  expect(existsSync(ran)).toBe(false);

  const trusting = await editor(p, { flags: ["--no-cache"], ...TRUSTED });
  trusting.open("lib/a.sh");
  expect(await trusting.rules("lib/a.sh")).toEqual(["no-xtrace"]);
  expect([trusting.messages, existsSync(ran)]).toEqual([[], true]);
});

test("without its plugins, a project keeps its settings, and its directives are not called unknown", async () => {
  const p = project({
    ".bashlintrc": "plugins: ./rule.cjs\nrules: { no-xtrace: off }",
    "lib/a.sh": fn("a::one", "set -x # bashlint-disable-line house/rule"),
  });
  const e = await editor(p);
  e.open("lib/a.sh");
  expect(await e.rules("lib/a.sh")).toEqual([]);
});
