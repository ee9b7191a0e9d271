import fc from "fast-check";
import { expect, test } from "vitest";
import { faultsOf, native, nodesOf, samples, serialise, wasm } from "./samples.js";

const sample = fc.constantFrom(...samples);
const fragment = fc.constantFrom(
  ..."\n\t ;&|()<>{}[]'\"`$\\#=!*\0\r😀",
  ...["\udc80", "\\\n", "$(", "${", "((", "))", "[[ ", " ]]", "<<E", "\nE\n", ";;", "exit\n"],
  ...[" if ", " fi ", " do ", " done ", " case ", " esac ", " time "],
);
const edit = fc.record({
  at: fc.nat(),
  removed: fc.nat(3),
  inserted: fc.oneof(fragment, fragment, sample, fc.constant("")),
});

function applyEdit(text, { at, removed, inserted }) {
  const offset = at % (text.length + 1);
  return text.slice(0, offset) + inserted + text.slice(offset + removed);
}

const mutated = fc
  .tuple(fc.array(sample, { minLength: 1, maxLength: 3 }), fc.array(edit, { minLength: 1, maxLength: 3 }))
  .map(([lines, edits]) => edits.reduce(applyEdit, lines.join("\n")));
const noise = fc.array(fragment, { maxLength: 40, size: "max" }).map((fragments) => fragments.join(""));

test.each([
  ["a mutated sample", mutated],
  ["noise", noise],
])("%s gives a sound tree, the same from both parsers", (_, texts) => {
  const property = fc.property(texts, (text) => {
    const script = native.parse(text);
    expect(faultsOf(script)).toEqual([]);
    expect(serialise(wasm.parse(text))).toBe(serialise(script));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("an unreadable line changes nothing around it", () => {
  const commands = (text) =>
    nodesOf(native.parse(text), "SimpleCommand").map(({ start, end }) => [start, end]);
  const property = fc.property(
    sample,
    sample,
    fc.constantFrom("a | | b", "done", "a (b)"),
    (before, after, bad) => {
      const around = (line) => `f() {\n${before}\n${line}\n${after}\n}`;
      expect(commands(around(bad))).toEqual(commands(around(" ".repeat(bad.length))));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});
