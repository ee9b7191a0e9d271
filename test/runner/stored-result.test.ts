import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mergeIdioms } from "../../src/analysis/project/idioms.js";
import { frameworks } from "../../src/frameworks/index.js";
import { failedResult, runFilePhase } from "../../src/runner/check/file-phase.js";
import { loadParser } from "../../src/syntax/parse.js";
import { generalRules } from "../../src/rules/index.js";
import { ROOT } from "../support/project.js";

const parser = await loadParser();
const idioms = mergeIdioms(frameworks.map((framework) => framework.idioms ?? {}));
const catalog = new Map(generalRules.map((rule) => [rule.id, rule]));
const rules = generalRules.map(({ id, options = {} }) => [
  id,
  Object.fromEntries(Object.entries(options).map(([name, spec]) => [name, spec.default])),
]);

const resultOf = (path, text) =>
  runFilePhase(
    { path, text, executable: false, role: undefined, rules, bashVersion: "3.2" },
    parser,
    catalog,
    idioms,
  );

function expectToComeBack(result) {
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
}

test("the results of the fixtures and the runtime come back whole", () => {
  const results = ["fixtures", "runtime"]
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((to) => join(folder, to)))
    .filter((path) => path.endsWith(".sh"))
    .map((path) => resultOf(path, readFileSync(join(ROOT, path), "utf8")));
  expect(results.filter(({ notes }) => Object.keys(notes).length > 1).length).toBeGreaterThan(10);
  results.forEach(expectToComeBack);
});

test("tabs, quotes, backslashes and any other character in a file come back", () => {
  const odd = fc.string({ unit: fc.constantFrom(...'\t\n"\\é😀\x01\x7f a=', "\ud800", "\\u0041") });
  const property = fc.property(odd, odd, (one, two) => {
    const comment = one.replaceAll("\n", " ");
    const text = `# Usage: f <${comment}>\n# Requires: ${comment}\nf() { '${one}' '${two}'; return; :; }\n. '${two}'\n${one}`;
    expectToComeBack(resultOf(`lib/${two}.sh`, text));
  });
  fc.assert(property, { seed: 8, numRuns: 200 });
});

test("the reason why a file could not be checked comes back", () => {
  expectToComeBack(failedResult({ path: "a.sh", role: undefined }, "it nests\ttoo deep"));
});
