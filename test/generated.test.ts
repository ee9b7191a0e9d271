// Files that are made from the code. `npm run docs` rewrites them; otherwise a stale one fails here.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { defaultLoaders } from "cosmiconfig";
import { expect, test } from "vitest";
import { markdownTable } from "../src/report/markdown.js";
import { rolesOf, rulePage } from "../src/cli/rule-page.js";
import { catalogWith } from "../src/config/built-in.js";
import { configJsonSchema } from "../src/config/json-schema.js";
import { frameworks } from "../src/frameworks/index.js";
import { runtime, runtimeFiles } from "../src/frameworks/runtime.js";
import { ruleGroups } from "../src/rules/index.js";
import { CLI, ROOT } from "./support/project.js";

const rules = [...catalogWith().values()];

test.each(rules)("the page of $id is current", async (rule) => {
  await expect(rulePage(rule)).toMatchFileSnapshot(join(ROOT, "docs/rules", `${rule.id}.md`));
});

test("no page outlives its rule", () => {
  const pages = readdirSync(join(ROOT, "docs/rules"), { recursive: true }).filter((name) =>
    name.endsWith(".md"),
  );
  expect(pages.filter((name) => name !== "README.md" && !catalogWith().has(name.slice(0, -3)))).toEqual([]);
});

test("the index of rules is current", async () => {
  const groups = [
    ...ruleGroups,
    { title: "Projects that load the runtime", rules: runtime.rules },
    { title: "Framework presets", rules: frameworks.flatMap((framework) => framework.rules ?? []) },
  ];
  const sections = groups.map(({ title, rules }) => {
    const rows = rules.map((rule) => [
      `[${rule.id}](${rule.id}.md)`,
      rule.kind,
      rule.level,
      rolesOf(rule),
      rule.fix ?? "",
      rule.summary,
    ]);
    return `## ${title}\n\n${markdownTable(["Rule", "Kind", "Level", "Applies to", "Fix", "What it asks"], rows)}`;
  });
  const intro = `# Rules

Levels are those of \`recommended\`; \`strict\` makes an error of every general rule but file-header and
unused-shellcheck-directive. A framework's
rules run only where [its preset](../frameworks.md) is in force, and the runtime's only where it is loaded.
[ShellCheck's codes](../shellcheck.md) are rules too.
A rule's kind decides what a [first run](../first-run.md) reports.
\`bashlint rules ID\` prints the same pages, which \`npm run docs\` generates from the rules themselves.`;
  await expect(`${[intro, ...sections].join("\n\n")}\n`).toMatchFileSnapshot(
    join(ROOT, "docs/rules/README.md"),
  );
});

test("the configuration's JSON Schema is current, and agrees with the example", async () => {
  const schema = configJsonSchema();
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(
    join(ROOT, "schema/config.schema.json"),
  );
  const accepts = new Ajv({ strict: false }).compile(schema);
  expect(accepts(defaultLoaders[".yaml"]("", readFileSync(join(ROOT, ".bashlintrc.example"), "utf8")))).toBe(
    true,
  );
  expect(accepts({ rules: { "no-xtrace": ["warn"], "shellcheck/SC2086": 0 } })).toBe(true);
  expect(accepts({ rules: { "function-namespace": ["error", { prefx: "a" }] } })).toBe(false);
  expect(accepts({ ignores: [] })).toBe(false);
});

test("the runtime's reference is current", async () => {
  const { stdout, status } = spawnSync(process.execPath, [CLI, "doc", "--no-cache"], {
    cwd: join(ROOT, "runtime"),
    encoding: "utf8",
  });
  expect(status).toBe(0);
  await expect(stdout).toMatchFileSnapshot(join(ROOT, "docs/runtime/reference.md"));
});

test("the runtime's reference lists every public function that bash finds in it", () => {
  const files = runtimeFiles().map((path) => join(ROOT, "runtime", path));
  const load = 'source runtime/runtime.sh; for file; do source "$file" || exit; done; compgen -A function';
  const { stdout, status } = spawnSync("bash", ["--norc", "-c", load, "bash", ...files], {
    cwd: ROOT,
    encoding: "utf8",
    env: { PATH: process.env.PATH },
  });
  expect(status).toBe(0);
  const defined = stdout.split("\n").filter((name) => name && !/(^|::)_/.test(name));
  const reference = readFileSync(join(ROOT, "docs/runtime/reference.md"), "utf8");
  const listed = Array.from(reference.matchAll(/^### `(.+)`$/gm), ([, name]) => name);
  expect(listed.sort()).toEqual(defined.sort());
});
