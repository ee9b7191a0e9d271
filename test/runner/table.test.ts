import fc from "fast-check";
import { expect, test } from "vitest";
import { Cache } from "../../src/runner/cache/cache.js";
import { recall, Table } from "../../src/runner/cache/table.js";
import { scratch } from "../support/project.js";

const ids = (count, prefix = "id") => Array.from({ length: count }, (_, n) => `${prefix}${n}`);

/** What a run stores that asks these questions of these contents. */
function changesAfter(table, questions, contents) {
  for (const id of contents)
    for (const question of questions) recall(table.row(id), question, () => `${question} ${id}`);
  return JSON.parse(JSON.stringify(table.takeChanges() ?? null));
}

test("a small change stores only its own rows, and no change stores nothing", () => {
  const { whole } = changesAfter(new Table(), ["size"], ids(100));
  expect(changesAfter(new Table(whole), ["size"], ids(100))).toBeNull();
  const changes = changesAfter(new Table(whole), ["size"], ids(101));
  expect(changes).toEqual({ recent: { questions: ["size"], rows: [["id100", ["size id100"]]] } });
  expect(changesAfter(new Table(whole, changes.recent), ["size"], ids(101))).toBeNull();
});

test("two runs that ask in different orders do not mix up their answers", () => {
  const { whole } = changesAfter(new Table(), ["size", "kind"], ids(100));
  const other = changesAfter(new Table(), ["kind", "size"], ids(100)).whole;
  const { recent } = changesAfter(new Table(other), ["kind", "size"], ["new"]);
  const table = new Table(whole, recent);
  for (const id of ["id1", "new"])
    expect(["size", "kind"].map((question) => table.row(id).answerTo(question))).toEqual([
      `size ${id}`,
      `kind ${id}`,
    ]);
});

test("the rows of contents that are gone do not pile up", () => {
  let whole;
  for (let round = 0; round < 10; round++)
    ({ whole } = changesAfter(new Table(whole), ["size"], ids(200, `round${round}-`)));
  expect(whole.rows).toHaveLength(400);
});

test("run after run, no answer is worked out twice or changes, be it false, 0 or empty", () => {
  const ask = fc.tuple(fc.nat(90), fc.constantFrom("a", "b", "c"));
  const answerTo = (n, question) => [false, 0, "", `${question}${n}`][(n + question.charCodeAt(0)) % 4];
  const folder = scratch();
  const computed = [];
  for (const asks of fc.sample(fc.array(ask, { maxLength: 8 }), { seed: 3, numRuns: 150 })) {
    const cache = new Cache(folder);
    for (const [n, question] of asks) {
      const compute = () => (computed.push(question + n), answerTo(n, question));
      expect(recall(cache.table("/project", "test").row(`id${n}`), question, compute)).toBe(
        answerTo(n, question),
      );
    }
    expect(cache.save()).toBeUndefined();
  }
  expect(computed.length).toBeGreaterThan(200);
  expect(new Set(computed).size).toBe(computed.length);
});
