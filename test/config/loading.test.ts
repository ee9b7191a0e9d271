import { existsSync } from "node:fs";
import { getDefaultSearchPlaces } from "cosmiconfig";
import { describe, expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.js";
import { configIn } from "../../src/config/locate.js";
import { lint } from "../../src/index.js";
import { disk } from "../../src/source/tree.js";
import { brief, fn, project } from "../support/project.js";

const library = { "lib/a.sh": fn("a::one", "set -x\n  :") };
const QUICK = ["--no-shellcheck", "--no-cache"];
const OFF = '{ "rules": { "no-xtrace": "off" } }';

const check = (p, path = ".") => lint(path, { cwd: p.dir, shellcheck: false, cache: false });
const load = (p, options = {}) => loadConfig(configIn(disk, p.dir), { tree: disk, cwd: p.dir, ...options });

function settingsFor(place) {
  if (place === "package.json") return `{ "bashlint": ${OFF} }`;
  if (place.endsWith(".ts")) return `const settings: object = ${OFF};\nexport default settings;`;
  if (place.endsWith(".mjs")) return `export default ${OFF};`;
  return /\.c?js$/.test(place) ? `module.exports = ${OFF};` : OFF;
}

describe("places", () => {
  test.each(getDefaultSearchPlaces("bashlint"))("%s configures the project", (place) => {
    const p = project({ ...library, [place]: settingsFor(place) });
    expect(p.report(QUICK, { cwd: "lib" })).toMatchObject({ summary: { files: 1, errors: 0 }, notices: [] });
  });

  test("their order", () => {
    const p = project();
    const endings = ["cjs", "mjs", "js", "yml", "yaml", "json"];
    const weakestFirst = [
      ...["bashlint.config.ts", ".config/bashlintrc", ".bashlintrc.ts", "package.json"],
      ...endings.map((ending) => `bashlint.config.${ending}`),
      ...endings.map((ending) => `.bashlintrc.${ending}`),
      ".bashlintrc",
    ];
    for (const place of weakestFirst)
      expect(configIn(disk, p.write({ [place]: settingsFor(place) }).dir)).toBe(p.path(place));
  });

  test("one in .config roots the folder above, may be UTF-16, and comes from the index", () => {
    const place = "sub/.config/bashlintrc.yaml";
    const settings = Buffer.from("\ufeffignore: /lib/a.sh\n", "utf16le");
    const traced = library["lib/a.sh"];
    const p = project({ ...library, "sub/lib/a.sh": traced, [place]: settings }, { git: true });
    expect(p.findings(QUICK)).toEqual(["lib/a.sh:3 no-xtrace"]);
    p.git("add", "-A");
    expect(p.write({ [place]: "" }).findings(["--staged", ...QUICK])).toEqual(["lib/a.sh:3 no-xtrace"]);
  });
});

describe("a name that is nearly right", () => {
  test.each([
    ".bashlint.yaml",
    ".bashlint",
    "bashlintrc",
    "bashlint.toml",
    ".bashlintrc.jsonc",
    ".bashlint.config.js",
    ".bashlinrc",
    ".bash-lint.json",
    ".config/bashlint.yml",
    "lib/.bashlint.json",
  ])("%s gets one notice, and changes no finding", async (name) => {
    const report = await check(project({ ...library, [name]: OFF }));
    expect(brief(report)).toEqual(["lib/a.sh:3 no-xtrace"]);
    expect(report.notices).toEqual([{ code: "config-not-read", message: expect.stringContaining(name) }]);
  });

  test.each([
    { ".bashlintrc.example": "", ".bashlintignore": "", ".bashrc": "", "bashlint.json": "{}" },
    { ".github/workflows/bashlint.yml": "", ".bashlint/notes": "" },
    { ".bashlintrc": "extends: .bashlint.yml", ".bashlint.yml": "" },
  ])("%j gets none", async (files) => {
    expect((await check(project({ ...library, ...files }))).notices).toEqual([]);
  });
});

describe("is refused in one line", () => {
  const refusal = (files) => {
    const { status, stderr } = project({ ...library, ...files }).run(QUICK);
    expect([status, stderr.split("\n").length]).toEqual([2, 2]);
    return stderr;
  };

  test.each([
    ["export const ignore = ['a'];", "no default export"],
    ["const settings = { ignore: ['a'] };", "no default export"],
    ["export default async function () {}", "expected keys and values, found a function"],
    ["export default [{ rules: {} }];", "expected keys and values"],
    ["export default new Map();", "found a Map"],
    ["export default { ignore: [/a/] };", "ignore[0]: expected text"],
    ["export default { shellcheck: { timeout: 1n } };", "shellcheck.timeout"],
    ["const a = {}; a.rules = a; export default a;", "too deeply nested"],
  ])("%s", (code, said) => {
    expect(refusal({ "bashlint.config.mjs": code })).toContain(said);
  });

  test.each([
    ["ignore:\n  - a\n  - *.bak\n", 3],
    ["ignore: [a, **/b]\n", 1],
    ["ignore:\n  - !keep.sh\n\ninclude: a\n", 2],
    ["include: {bin,sbin}/*\n", 1],
    ["overrides:\n  - files: [ab]*.sh\n", 2],
  ])("the bare glob in %j", (text, line) => {
    expect(refusal({ ".bashlintrc": text })).toMatch(new RegExp(`on line ${line}\\. .*needs quotes`));
  });

  const doubling = Array.from({ length: 40 }, (_, n) => `  k${n + 1}: &k${n + 1} [*k${n}, *k${n}]\n`);
  test.each([
    ["aliases that double", `rules:\n  k0: &k0 x\n${doubling.join("")}`],
    ["a list that holds itself", "ignore: &self [*self]"],
    ["a long text, often", `ignore: [&long ${"x".repeat(100_000)}${", *long".repeat(1000)}]`],
  ])("%s", (_, text) => {
    expect(refusal({ ".bashlintrc": text })).toContain("too large");
  });

  test("files that each extend the next twice", () => {
    const chain = Array.from({ length: 40 }, (_, n) => [`c${n}`, `extends: [c${n + 1}, c${n + 1}]`]);
    const files = { ...Object.fromEntries(chain), c40: "", ".bashlintrc": "extends: c0" };
    expect(refusal(files)).toContain("more than 200");
  });
});

test.each([
  { ".bashlintrc.cjs": "CODE" },
  { ".bashlintrc.ts": "CODE" },
  { ".bashlintrc": "extends: ./base.cjs", "base.cjs": "CODE" },
  { ".bashlintrc": "plugins: ./rules.cjs", "rules.cjs": "CODE" },
  { ".bashlintrc": "shellcheck: { path: ./mine }" },
])("a project that is not trusted runs no code: %j", async (files) => {
  const p = project();
  const code = `process.getBuiltinModule("fs").writeFileSync(${JSON.stringify(p.path("ran"))}, "");`;
  for (const [name, text] of Object.entries(files)) p.write({ [name]: text.replace("CODE", code) });
  const config = await load(p, { trusted: false });
  expect(config.leftOut).toHaveLength(1);
  expect(config.shellcheck.path).toBe("shellcheck");
  expect(existsSync(p.path("ran"))).toBe(false);
});

test.each([
  ["rules.mjs", 'import { defineRule } from "bashlint";\nexport default'],
  ["rules.cjs", 'const { defineRule } = require("bashlint");\nmodule.exports ='],
  ["node_modules/house/index.mjs", 'const { defineRule } = await import("bashlint");\nexport default'],
])("%s can import a bashlint that is installed elsewhere", (name, start) => {
  const check = '({ report }) => ({ FunctionDefinition: (node) => report(node, "Seen.") })';
  const p = project({
    ...library,
    ".bashlintrc": `plugins: ./${name}`,
    [name]: `${start} defineRule({ id: "house/seen", summary: "Sees.", level: "warn", check: ${check} });`,
  });
  expect(p.findings([...QUICK, "--only", "house/seen"])).toEqual(["lib/a.sh:2 house/seen"]);
});
