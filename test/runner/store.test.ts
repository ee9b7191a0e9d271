import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Store } from "../../src/runner/cache/store.js";
import { digest } from "../../src/source/hash.js";
import { scratch } from "../support/project.js";

const at = (version, about = "a.sh") => ({ kind: "file", key: digest(version), about });

test("a value comes back in another run, whatever characters it holds", () => {
  const folder = scratch();
  const value = { text: "é 😀 \udc80 \0\n" };
  new Store(folder).set(at(1), value);
  expect(new Store(folder).get(at(1, "moved.sh"))).toEqual(value);
  expect(new Store(folder).get(at(2))).toBeUndefined();
  expect(new Store(folder).get({ ...at(1), kind: "bash" })).toBeUndefined();
});

test("memory holds only the latest value about each file", () => {
  const store = new Store(undefined);
  store.set(at(1), "first");
  store.set(at(2), "second");
  store.set(at(3, "b.sh"), "other");
  expect([at(1), at(2), at(3, "b.sh")].map((address) => store.get(address))).toEqual([
    undefined,
    "second",
    "other",
  ]);
});

test("a full folder loses its oldest entries, and nothing that is not an entry", () => {
  const folder = scratch();
  const huge = (name, daysOld) => {
    const path = join(folder, name);
    const time = new Date(Date.now() - daysOld * 86_400_000);
    fs.writeFileSync(path, "");
    fs.truncateSync(path, 200 * 2 ** 20);
    fs.utimesSync(path, time, time);
    return path;
  };
  const paths = [
    huge(`${digest("new")}.project`, 1),
    huge(`${digest("old")}.project`, 2),
    huge(`${digest("older")}.results.pack`, 3),
    huge("holiday.mp4", 4),
  ];
  new Store(folder).set(at(1), "value");
  expect(paths.map(fs.existsSync)).toEqual([true, false, false, true]);
});
