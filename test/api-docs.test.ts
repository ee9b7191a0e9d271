import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/project.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const page = read("docs/api.md");

test("the API page shows the example plugin as it is", () => {
  expect(page).toContain(read("examples/plugin/house-rules.mjs"));
});

test("the API page lists every field of every node", () => {
  const nodes = [...read("src/syntax/nodes.ts").matchAll(/^ {2}type: "(\w+)";\n([^]*?)^}/gm)];
  expect(nodes.length).toBeGreaterThan(20);
  for (const [, type, members] of nodes) {
    const row = page.split("\n").find((line) => line.startsWith(`| \`${type}\` `));
    expect(row, type).toBeDefined();
    for (const [, field] of members.matchAll(/^ {2}(?!parent)(\w+)\??:/gm))
      expect(row).toContain(`\`${field}\``);
  }
});
