import { expect, test } from "vitest";
import { defineRule, RuleTester } from "../../src/index.js";
import { fn, project } from "../support/project.js";

const withPlugin = (rule) =>
  project({
    ".bashlintrc": "plugins: [./rules.mjs]",
    "rules.mjs": `export default { summary: "", level: "warn", ${rule} };`,
    "lib/a.sh": fn("a::one", "set -x\n  :"),
  });

test("a change to a module that the plugin imports is not hidden by the cache", () => {
  const p = withPlugin(
    `id: "house/x", check: ({ report }) => ({ FunctionDefinition: (node) => report(node.name, text) })`,
  );
  p.write({ "rules.mjs": `import { text } from "./text.mjs";\n${p.read("rules.mjs")}` });
  for (const text of ["one", "two"]) {
    p.write({ "text.mjs": `export const text = "${text}";` });
    expect(p.report().files[0].findings[0]).toMatchObject({
      rule: "house/x",
      severity: "warning",
      message: text,
    });
  }
  expect(p.run(["rules", "house/x"]).stdout).toContain("# house/x");
});

test.each([
  "check: () => ({ Word() { throw new Error('oops'); } })",
  "check: ({ report }) => report({ start: 0, end: 1e6 }, 'outside')",
  "link() { null.x; }",
])("a rule that fails is a finding, and the others still run: %s", (body) => {
  expect(withPlugin(`id: "house/x", ${body}`).findings()).toEqual([
    "lib/a.sh:1 unchecked",
    "lib/a.sh:3 no-xtrace",
  ]);
});

test("a rule may change the empty lists that it is given", () => {
  const link = `link({ notes, project }) { notes.shift(); project.definitions("nowhere").pop(); }`;
  expect(withPlugin(`id: "house/x", ${link}`).findings()).toEqual(["lib/a.sh:3 no-xtrace"]);
});

test("a plugin cannot take a built-in id", () => {
  expect(withPlugin('id: "no-xtrace"').run()).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("a rule already"),
  });
});

test("RuleTester passes what holds, and fails what does not", async () => {
  const rule = defineRule({
    id: "house/defined",
    summary: "",
    level: "off",
    check: ({ note }) => ({
      SimpleCommand: ({ words: [{ text, start, end }] }) => note({ text, start, end }),
    }),
    link({ notes, project, report }) {
      for (const call of notes) if (project.definitions(call.text).length === 0) report(call, "undefined");
    },
  });
  const tester = new RuleTester();
  await tester.run(rule, {
    valid: [{ code: "f", files: { "f.sh": "f() { f; }" } }],
    invalid: [{ code: "\n g", findings: [{ line: 2, column: 2 }] }],
  });
  const wrong = [
    { findings: 2 },
    { findings: [{ line: 2 }] },
    { findings: [{ message: "other" }] },
    { output: "h" },
    { code: "" },
  ];
  for (const expectation of wrong)
    await expect(tester.run(rule, { invalid: [{ code: "g", ...expectation }] })).rejects.toThrow(
      "house/defined",
    );
  await expect(tester.run(rule, { valid: ["g"] })).rejects.toThrow("expected 0 findings");
  await expect(tester.run(rule)).rejects.toThrow("no cases");
});
