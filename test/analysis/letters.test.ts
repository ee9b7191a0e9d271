import { expect, test } from "vitest";
import { isNameLike } from "../../src/analysis/project/calls/arguments.js";
import { tokensIn } from "../../src/analysis/project/calls/code-strings.js";

test.each([
  ["db::open2", true],
  ["größe", true],
  ["2nd", false],
  ["a→b", false],
])("%s is like a name: %s", (text, expected) => {
  expect(isNameLike(text)).toBe(expected);
});

test("tokens hold letters of any script, and the markers for what is computed", () => {
  expect(tokensIn("a_1,b\0 _\uffff")).toEqual(["a_1", "b\0", "_\uffff"]);
  expect(tokensIn("größe→b\0 _\uffff")).toEqual(["größe", "b\0", "_\uffff"]);
});
