import { expect, test } from "vitest";
import { searchByLetters, searchByWords } from "../../src/analysis/intent/name-search.js";
import { editDistance } from "../../src/analysis/intent/nearest.js";

test("the search by letters finds what comparing with every name finds", () => {
  const spell = (length) =>
    length === 0 ? [""] : spell(length - 1).flatMap((s) => [..."ab_"].map((c) => s + c));
  const names = [1, 2, 3, 4].flatMap(spell).filter((_, index) => index % 3 !== 1);
  const search = searchByLetters(names);
  for (const name of [3, 4].flatMap(spell)) {
    const within = (limit) => names.filter((other) => editDistance(name, other) <= limit).sort();
    expect(search(name, 1).sort()).toEqual(within(1));
    expect(search(name, 2)).toEqual(expect.arrayContaining(within(2)));
  }
  expect(searchByLetters(["dbOpen", "dbopen", "close"])("DBOPEN", 0)).toEqual(["dbOpen", "dbopen"]);
});

test("the search by words tells the same words from one more or fewer", () => {
  const search = searchByWords(["db::openPool", "db_open", "db_open_big_pool", "db_close_pool"]);
  expect(search("open-db-pool")).toEqual({ same: ["db::openPool"], near: ["db_open", "db_open_big_pool"] });
});
