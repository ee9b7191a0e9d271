import { describe, expect, test } from "vitest";
import { faultsOf, native, nodesOf, wasm } from "./samples.js";

describe.each([native, wasm])("$backend", ({ parse }) => {
  const definitions = (script) =>
    nodesOf(script, "FunctionDefinition").map(({ name, isTest }) => [name.text, isTest]);

  test.each([
    '@test "adds two rows"',
    "@test 'a } and a { in the name'",
    "@test bare words",
    '@test "uses $(id) and ${HOME}"',
    "@test it's unbalanced",
    '@test\t"größe"',
  ])("%s is a test", (header) => {
    for (const body of [
      "{\n  run a\n}",
      "{ run a; }",
      "{run a;}",
      "{\n  run a\n} 3>&-",
      "{ # why\n  run <<END\n}\nEND\n}",
    ]) {
      const script = parse(`setup() { run b; }\n  ${header}  ${body}\nrun c\n`, { bats: true });
      expect(definitions(script)).toEqual([
        ["setup", undefined],
        [header, true],
      ]);
      expect(nodesOf(script, "SimpleCommand").map(({ words }) => words[0].text)).toEqual([
        "run",
        "run",
        "run",
      ]);
      expect([script.unreadable, faultsOf(script)]).toEqual([[], []]);
    }
  });

  test.each(['cat <<END\n@test "a" {\nEND', 'echo @test "a" {', 'a; @test "b" {', "@test {", '@tests "a" {'])(
    "%j holds no test",
    (text) => {
      const script = parse(text, { bats: true });
      expect([definitions(script), script.unreadable]).toEqual([[], []]);
    },
  );

  test.each(["{ }", "{}", "{\n}", "{\n  # To do.\n}"])("%j is an empty test", (body) => {
    const script = parse(`@test "later" ${body}\nrun a\n`, { bats: true });
    expect(nodesOf(script, "FunctionDefinition")[0].body.body.statements).toEqual([]);
    expect([script.body.statements.length, script.unreadable, faultsOf(script)]).toEqual([2, [], []]);
  });

  test("a syntax error in a test leaves the rest of it readable", () => {
    const script = parse('@test "a" {\n  b | | c\n  run d\n}\n', { bats: true });
    expect([definitions(script), script.unreadable.length]).toEqual([[['@test "a"', true]], 1]);
    expect(nodesOf(script, "SimpleCommand").map(({ words }) => words[0].text)).toEqual(["run"]);
  });

  test("a test that never closes is unreadable", () => {
    const text = '@test "a" {\n  run a\n';
    expect(parse(text, { bats: true }).unreadable).toMatchObject([{ start: 0, end: text.length - 1 }]);
  });

  test("without the option, a test is not bash", () => {
    const script = parse('@test "a" {\n  run a\n}\n');
    expect([definitions(script), script.unreadable.length]).toEqual([[], 1]);
  });
});
