import { expect, it } from "vitest";
import { isLastInFunction } from "../../src/analysis/tree/statements.js";
import { loadParser } from "../../src/syntax/parse.js";
import { walk } from "../../src/syntax/walk.js";

const parser = await loadParser();

it.each([
  ["f() { a; it; }", true],
  ["f() { if a; then it; else b; fi; }", true],
  ["f() { case $1 in a) it ;; b) c ;; esac; }", true],
  ["f() { it; a; }", false],
  ["f() { if it; then a; fi; }", false],
  ["f() { { it; } || a; }", false],
  ["f() { case $1 in a) it ;& b) c ;; esac; }", false],
  ["f() { for a; do it; done; }", false],
  ["it", false],
])("isLastInFunction in %s is %s", (code, expected) => {
  const answers = [];
  walk(parser.parse(code), {
    SimpleCommand: ({ words, parent }) =>
      words[0].text === "it" && answers.push(isLastInFunction(parent.parent)),
  });
  expect(answers).toEqual([expected]);
});
