import { expect, it } from "vitest";
import { alwaysExits, isLastInFunction } from "../../src/analysis/flow/status.js";
import { loadParser } from "../../src/syntax/parse.js";
import { walk } from "../../src/syntax/walk.js";

const parser = await loadParser();

it.each([
  ["{ echo no; exit 1; }", true],
  ["{ exec make; }", true],
  ["{ if a; then exit 1; else stop; fi; }", true],
  ["{ case $1 in a) exit 1 ;; *) exit 2 ;; esac; }", true],
  ["{ a && exit 0 || exit 1; }", true],
  ["{ exec >log; }", false],
  ["{ a || exit 1; }", false],
  ["{ a || return; exit 1; }", false],
  ["{ if a; then exit 1; fi; }", false],
  ["{ case $1 in a) exit 1 ;; esac; }", false],
  ["{ exit 1 | cat; }", false],
  ["( exit 1 )", false],
  ["{ f; }", false],
])("alwaysExits of f() %s is %s", (body, expected) => {
  const script = parser.parse(`f() ${body}\nstop() { exit 1; }`);
  expect(alwaysExits(script.body.statements[0].pipelines[0].commands[0])).toBe(expected);
});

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
