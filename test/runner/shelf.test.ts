import * as fs from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Cache } from "../../src/runner/cache/cache.js";
import { digest } from "../../src/source/hash.js";
import { scratch } from "../support/project.js";

/** One run's use of a shelf. */
function inRun(folder, use, capacity = 500) {
  const cache = new Cache(folder);
  const result = use(cache.shelf("/project", "test", capacity));
  expect(cache.save()).toBeUndefined();
  return result;
}

const packIn = (folder) => join(folder, fs.readdirSync(folder)[0]);

test("the cache stays bounded, keeps what is in use, and leaves other files alone", () => {
  const folder = scratch();
  const stale = join(folder, `${digest("old")}.facts.pack`);
  fs.writeFileSync(join(folder, "notes.txt"), "");
  fs.writeFileSync(stale, "");
  fs.truncateSync(stale, 300e6);
  fs.utimesSync(stale, 1, 1);
  for (let round = 0; round < 30; round++) {
    const cache = new Cache(folder);
    const shelf = cache.shelf("/project", "test", 500);
    if (round === 0) shelf.set(digest("kept"), "yes");
    expect(shelf.get(digest("kept"))).toBe("yes");
    for (let n = 0; n < 100; n++) shelf.set(digest([round, n]), n);
    cache.save();
  }
  const [pack, ...others] = fs.readdirSync(folder).sort();
  expect(others).toEqual(["notes.txt"]);
  expect(fs.readFileSync(join(folder, pack), "utf8").split("\n").length).toBeLessThan(520);
});

test("a large shelf leaves memory, and all that it held is still found", () => {
  const folder = scratch();
  const value = (n) => `é${n}`.repeat(20_000);
  const numbers = Array.from({ length: 60 }, (_, n) => n);
  const cache = new Cache(folder);
  const shelf = cache.shelf("/project", "test", 500);
  for (const n of numbers) shelf.set(digest(n), value(n));
  cache.trim("/project");
  expect(shelf.bytesHeld).toBe(0);
  shelf.set(digest(0), "replaced");
  cache.save();
  for (const same of [shelf, new Cache(folder).shelf("/project", "test", 500)]) {
    expect(same.get(digest(0))).toBe("replaced");
    expect(numbers.filter((n) => same.get(digest(n)) !== value(n))).toEqual([0]);
  }
});

test("only a project's last few reports are kept, and a part of one is never taken for the whole", () => {
  const folder = scratch();
  const parts = Array.from({ length: 9 }, (_, n) => String(n).repeat(100_000));
  const cache = new Cache(folder);
  cache.keepReport("/other", digest("other"), ["small"]);
  for (let n = 0; n < 6; n++) cache.keepReport("/project", digest(n), parts);
  expect(fs.readdirSync(folder)).toHaveLength(4);
  expect(cache.report(digest("other"))).toEqual(["small"]);
  expect(cache.report(digest(5))).toEqual(parts);
  for (const name of fs.readdirSync(folder)) fs.truncateSync(join(folder, name), 700_000);
  expect(cache.report(digest(5))).toBeUndefined();
});

test("whether a run asks little or much, it finds the newest value under each key", () => {
  const key = fc.nat(12).map((n) => digest(n));
  // A value may hold another entry's key.
  const step = fc.tuple(key, fc.option(key, { nil: undefined, freq: 2 }));
  const folder = scratch();
  const model = new Map();
  for (const steps of fc.sample(fc.array(step, { maxLength: 10 }), { seed: 5, numRuns: 200 })) {
    inRun(
      folder,
      (shelf) => {
        for (const [at, value] of steps) {
          if (value === undefined) expect(shelf.get(at)).toBe(model.get(at));
          else for (const store of [shelf, model]) store.set(at, value);
        }
      },
      20,
    );
  }
  expect(model.size).toBe(13);
});

test.each([
  ["new keys", (round) => round],
  ["one key", () => "same"],
])("runs that each add one result under %s keep the pack bounded", (_, keyOf) => {
  const folder = scratch();
  for (let round = 0; round < 200; round++)
    inRun(folder, (shelf) => shelf.set(digest(keyOf(round)), round), 20);
  expect(fs.readFileSync(packIn(folder), "utf8").match(/^[0-9a-f]/gm).length).toBeLessThanOrEqual(21);
  expect(inRun(folder, (shelf) => shelf.get(digest(keyOf(199))))).toBe(199);
});

test("a single look-up takes nothing from a damaged block, and still finds the others", () => {
  const folder = scratch();
  for (const name of ["first", "second", "third"])
    inRun(folder, (shelf) => shelf.set(digest(name), `${name} value`));
  const text = fs.readFileSync(packIn(folder), "utf8");
  fs.writeFileSync(packIn(folder), text.replace("first value", "wrong value").slice(0, -4));
  const found = ["first", "second", "third"].map((name) => inRun(folder, (shelf) => shelf.get(digest(name))));
  expect(found).toEqual([undefined, "second value", undefined]);
});
