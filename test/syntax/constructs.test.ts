import { describe, expect, test } from "vitest";
import { bashAccepts, compareWithShfmt } from "../../scripts/compare-shfmt-facts.js";
import { traverse } from "../../src/syntax/walk.js";
import { faultsOf, kinds, native, nodesOf, samples, serialise, wasm } from "./samples.js";

function markedCommands(script) {
  return nodesOf(script, "SimpleCommand")
    .flatMap((command) => command.words.slice(0, 1))
    .filter((name) => name.text === "run" || name.text === "not")
    .map((name) => name.start)
    .sort((a, b) => a - b);
}

const inFunction = (sample) => `run\nouter() {\n  run\n${sample}\n  run\n}\nrun\n`;

describe.each(kinds)("$kind", ({ samples }) => {
  test("bash accepts every sample", () => {
    expect(samples.filter((sample) => !bashAccepts(sample))).toEqual([]);
  });

  test.each(samples)("%j", (sample) => {
    for (const text of [sample, inFunction(sample)]) {
      const script = native.parse(text);
      expect(script.unreadable.map((node) => text.slice(node.start, node.end))).toEqual([]);
      expect(markedCommands(script)).toEqual([...text.matchAll(/\brun\b/g)].map((match) => match.index));
      expect(faultsOf(script)).toEqual([]);
      expect(serialise(wasm.parse(text))).toBe(serialise(script));
    }
    const text = inFunction(sample);
    const [outer] = nodesOf(native.parse(text), "FunctionDefinition");
    expect(text.slice(outer.end)).toBe("\nrun\n");
  });
});

describe("shfmt", () => {
  // Where shfmt 3.6 departs from bash. The `run` marks hold these samples to bash's reading.
  const SHFMT_FAULTS = [
    /:\+<\(/, // It misses a process substitution in a default,
    /"\$\{x:-'\$\(/, // a command substitution between apostrophes that do not quote,
    /@\(\$\(/, // and one in an extended glob.
    /\\\\\\`|`run \\"/, // It does not take the escapes out of backticks.
    /^!\(/, // It always has extglob on.
    /^(?:time|!)\n|-p --|\| time/, // It has other rules for `time`.
    /\{a\[1\]\}>/, // It takes no array element for a descriptor.
    /# not \\\n/, // It continues a comment.
    /=\(1 2\)not/, // It ends the word at the bracket.
  ];

  test.each(kinds)("agrees on $kind", ({ samples }) => {
    const compared = samples
      .filter((sample) => !SHFMT_FAULTS.some((fault) => fault.test(sample)))
      .map((sample) => ({ sample, differences: compareWithShfmt(native.parse(sample), traverse) }))
      .filter(({ differences }) => differences);
    expect(compared.length).toBeGreaterThan(samples.length / 2);
    expect(compared.filter(({ differences }) => differences.length > 0)).toEqual([]);
  });

  test("the comparison notices a wrong tree", () => {
    const script = { ...native.parse("a; bb || c"), text: "a bb  || c" };
    expect(compareWithShfmt(script, traverse).map(({ parser, fact }) => `${parser} ${fact}`)).toEqual([
      "shfmt 0 command 0,2",
      "bashlint 0 command 0",
      "bashlint 3 command 3",
    ]);
  });
});

test("all the samples read the same in one file", () => {
  const script = native.parse(samples.map(inFunction).join(""));
  expect(script.unreadable.length).toBe(0);
  expect(markedCommands(script)).toEqual([...script.text.matchAll(/\brun\b/g)].map((match) => match.index));
});
