import { describe, expect, test } from "vitest";
import { faultsOf, native, nodesOf, wasm } from "./samples.js";

describe.each([native, wasm])("$backend", ({ parse }) => {
  // «…» is what must be unreadable. Each `run` outside it must still be a command.
  test.each([
    "run\n«a (b) c»\nrun",
    "run\nf() {\n  run\n  «a | | b»\n  run\n}\nrun",
    "f() { if run; then while run; do { { run; «a (b)»; run; }; }; done; fi; }",
    "run\n«fi»\nrun\n«}»\nrun\n«)»\nrun",
    "run; «;»\nrun",
    "f() {\n  run\n  «if a; then\n    b»\n  run\n}\nrun",
    "«f() {\n  a»\n\ng() {\n  run\n}\nrun",
    "«f() {\na\nb»",
    "«if a then b fi»\nrun",
    "f() {\n  «for x in a b\n    c\n  done»\n  run\n}",
    "run\n«while a; do done»\nrun",
    "run\n«f() { }»\nrun",
    "case x in\n  a) run; «b | | c» ;;\n  d) run ;;\nesac",
    "run\n«a 'unclosed»\nrun",
    "run\n«a ${unclosed»\nrun",
    "run\n«[[ a == b ]»\nrun",
    "run\n«a=(b ; c)»\nrun",
    "x=$(run; «a | | b»; run)\nrun",
    "x=`run; «if»`\nrun",
    "«a <<E | | b»\nnot\nE\nrun",
    "run <<E\n«$(unclosed\n»E\nrun",
    "run\n«a &&»",
    "run\nif run; «time »then run; fi\nrun",
  ])("%j", (marked) => {
    const text = marked.replace(/[«»]/g, "");
    const script = parse(text);
    const edges = script.unreadable.toReversed();
    const mark = (result, { start, end }) =>
      `${result.slice(0, start)}«${result.slice(start, end)}»${result.slice(end)}`;
    expect(edges.reduce(mark, text)).toBe(marked);
    const names = nodesOf(script, "SimpleCommand").flatMap(({ words }) => words.slice(0, 1));
    expect(names.map((name) => name.text)).toEqual(text.match(/\brun\b/g) ?? []);
    expect(faultsOf(script)).toEqual([]);
  });

  test.each(["\x1f\udc8b\b\0\0data", "plain\0text", "it's (not) bash\n", "(".repeat(9000)])(
    "data after exit is left out, case %#",
    (data) => {
      const code = "f() { exit; }\nf; exit $?\n# The archive:\n";
      const script = parse(code + data);
      expect(script.payload).toEqual({ start: code.length, end: code.length + data.length });
      expect([script.body.statements.length, script.comments.length, script.unreadable.length]).toEqual([
        3, 1, 0,
      ]);
    },
  );

  test("code after exit is still code", () => {
    const script = parse("a=1 b::c\nexit\nf() { d; }\n");
    expect([script.payload, script.body.statements.length]).toEqual([undefined, 3]);
  });

  test.each(["a || exit", "exit &", "exit | a", "if a; then exit; fi"])(
    "%s does not end the code",
    (line) => {
      const script = parse(`${line}\nfi\n`);
      expect([script.payload, script.unreadable.length]).toEqual([undefined, 1]);
    },
  );
});
