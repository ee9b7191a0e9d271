import { expect, test } from "vitest";
import { lint } from "../../src/index.js";
import { brief, fn, project } from "../support/project.js";

const traced = fn("a::one", "set -x\n  :");
const check = (files, options = {}) =>
  lint(".", {
    cwd: project({ "lib/a.sh": traced, ...files }).dir,
    shellcheck: false,
    cache: false,
    ...options,
  });
const severities = (report) =>
  report.files.flatMap(({ path, findings }) =>
    findings.map(({ rule, severity }) => `${path} ${rule} ${severity}`),
  );

const yaml = "rules:\n  no-xtrace: warn\n";
const json = '{ "rules": { "no-xtrace": "warn" } }';

test.each([
  [".bashlintrc", yaml],
  [".bashlintrc", json],
  [".bashlintrc", `\ufeff${yaml.replaceAll("\n", "\r\n")}`],
  [".bashlintrc", Buffer.from(`\ufeff${yaml}`, "utf16le")],
  [".bashlintrc", Buffer.from(`\ufeff${json}`, "utf16le").swap16()],
  [".bashlintrc", Buffer.from(`# café\n${yaml}ignore:\n`, "latin1")],
  [".bashlintrc", '// why\n{\n\t/* so */ "rules": { "no-xtrace": 1, },\n}'],
  [".bashlintrc", "{ ignore: [a/*], rules: { no-xtrace: warning }, include: [b*/c] }"],
  [".bashlintrc.json", `\ufeff${json}`],
  [".bashlintrc.yml", "ignore: [a/*, b/*/c]\nrules: { no-xtrace: [warn] }"],
  [".bashlintrc.cjs", `module.exports = ${json};`],
  ["bashlint.config.mjs", `export default ${json};`],
  ["package.json", `{ "bashlint": ${json} }`],
])("%s is read (%#)", async (name, content) => {
  expect(severities(await check({ [name]: content }))).toEqual(["lib/a.sh no-xtrace warning"]);
});

test.each(["", "# nothing\n", "// nothing\n", "rules:\n", "{}"])("%j means the defaults", async (content) => {
  expect(severities(await check({ ".bashlintrc": content }))).toEqual(["lib/a.sh no-xtrace error"]);
});

test.each(["off", "0", "false"])("%s switches a rule off", async (level) => {
  expect(brief(await check({ ".bashlintrc": `rules: { no-xtrace: ${level} }` }))).toEqual([]);
});

test.each([
  ["rulez: {}", ".bashlintrc: unknown key 'rulez'. Did you mean 'rules'?"],
  ["rules: { no-xtrac: warn }", ".bashlintrc: rules: unknown rule 'no-xtrac'. Did you mean 'no-xtrace'?"],
  ["rules: { no-xtrace: eror }", "rules.no-xtrace: \"eror\" is not valid here. Did you mean 'error'?"],
  [
    "rules: { function-namespace: [error, { prefx: a }] }",
    "rules.function-namespace: unknown key 'prefx'. Did you mean 'prefix'?",
  ],
  [
    "rules: { propagate-error: [error, { allowLast: 3 }] }",
    "rules.propagate-error.allowLast: expected true or false, found 3.",
  ],
  ["overrides: [{ file: a }]", "overrides[0]: unknown key 'file'. Did you mean 'files'?"],
  ["overrides: [{ files: a, rules: { nope: off } }]", "overrides[0].rules: unknown rule 'nope'."],
  ["shellcheck: { timeout: -1 }", "shellcheck.timeout"],
  ["frameworks: [zesq]", "Did you mean 'zesk'?"],
  ["bashVersion: three", 'such as "3.2"'],
  ["extends: [strcit]", "Did you mean 'strict'?"],
  ["extends: [.bashlintrc]", "extends this file in turn"],
  ["plugins: [./none.mjs]", "cannot load './none.mjs'"],
  ["- a", "expected keys and values"],
  ["a: [\nb: {", ".bashlintrc: cannot be read"],
])("%j is refused", async (content, message) => {
  await expect(check({ ".bashlintrc": content })).rejects.toThrow(message);
});

test("overrides apply in order, on top of what is extended", async () => {
  const report = await check({
    "conf/base.yml": "rules: { no-xtrace: warn, function-namespace: [error, { allow: [die] }] }",
    ".bashlintrc": `extends: [conf/base.yml]
rules: { function-namespace: warn }
overrides:
  - { files: ["lib/{b,c}.sh"], rules: { no-xtrace: error } }
  - { files: c.sh, role: test, rules: { no-xtrace: off } }`,
    "lib/b.sh": fn("die", "set -x\n  :"),
    "lib/c.sh": fn("other", "set -x\n  :"),
  });
  expect(severities(report)).toEqual(["lib/a.sh no-xtrace warning", "lib/b.sh no-xtrace error"]);
  expect(report.files.map(({ role }) => role)).toEqual(["library", "library", "test"]);
});

test("strict, --preset, --only and --no-config", async () => {
  const files = {
    ".bashlintrc": "extends: strict\nrules: { no-xtrace: off }",
    "lib/b.sh": fn("b::f", "exit 1"),
  };
  expect(severities(await check(files))).toEqual(["lib/b.sh no-exit-in-library error"]);
  expect(severities(await check(files, { preset: "recommended" }))).toEqual([
    "lib/b.sh no-exit-in-library warning",
  ]);
  expect(severities(await check(files, { only: ["no-xtrace"] }))).toEqual(["lib/a.sh no-xtrace error"]);
  expect(
    brief(await check({ "bashlint.config.cjs": "throw new Error('ran')" }, { config: false })),
  ).toHaveLength(1);
});

test.each([{ preset: "strct" }, { only: [] }, { jobs: 0 }])("the API refuses %j", async (options) => {
  await expect(check({}, options)).rejects.toThrow(Object.keys(options)[0]);
});
