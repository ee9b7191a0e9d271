import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "./support/project.js";

function sourcesIn(...folders) {
  return new Map(
    folders
      .flatMap((folder) =>
        readdirSync(join(ROOT, folder), { recursive: true }).map((to) => posix.join(folder, to)),
      )
      .filter((path) => path.endsWith(".ts"))
      .map((path) => [path, readFileSync(join(ROOT, path), "utf8")]),
  );
}

function circlesIn(sources) {
  const circles = [];
  const seen = new Set();
  function visit(path, importers) {
    if (importers.includes(path))
      circles.push([...importers.slice(importers.indexOf(path)), path].join(" > "));
    if (seen.has(path) || !sources.has(path)) return;
    seen.add(path);
    for (const { fileName } of ts.preProcessFile(sources.get(path)).importedFiles)
      visit(posix.join(path, "..", fileName.replace(/\.js$/, ".ts")), [...importers, path]);
  }
  for (const path of sources.keys()) visit(path, []);
  return circles;
}

test("a circle is found through an import, a re-export and import()", () => {
  const sources = new Map([
    ["a.ts", `import { b } from "./lib/b.js";`],
    ["lib/b.ts", `export { b } from "./c.js";`],
    ["lib/c.ts", `export const b = () => import("../a.js");`],
  ]);
  expect(circlesIn(sources)).toEqual(["a.ts > lib/b.ts > lib/c.ts > a.ts"]);
});

test("no module loads itself, however indirectly", () => {
  const withoutTypes = (text) => text.replace(/^(import|export) type \{[^}]*\} from .*/gm, "");
  const sources = new Map([...sourcesIn("src")].map(([path, text]) => [path, withoutTypes(text)]));
  expect(circlesIn(sources)).toEqual([]);
});

test("the analyses, rules and presets have no circle of types either", () => {
  expect(circlesIn(sourcesIn("src/analysis", "src/rules", "src/frameworks"))).toEqual([]);
});
