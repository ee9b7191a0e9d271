import { describe, expect, test } from "vitest";
import { native, nodesOf, wasm } from "./samples.js";

describe.each([native, wasm])("$backend", ({ parse }) => {
  const first = (text, type) => nodesOf(parse(text), type)[0];
  const slices = (text, type) => nodesOf(parse(text), type).map((node) => text.slice(node.start, node.end));
  const texts = (words) => words?.map((word) => word.text);

  test("an and-or list is flat, and a redirect belongs to one command", () => {
    const text = "a || ! b 2>f | c && time d & e";
    expect(slices(text, "Pipeline")).toEqual(["a", "! b 2>f | c", "time d", "e"]);
    const list = first(text, "AndOrList");
    expect([texts(list.operators), list.background, list.end]).toEqual([["||", "&&"], true, 26]);
    expect(list.pipelines.map(({ negated, timed }) => [negated, timed])).toEqual([
      [false, false],
      [true, false],
      [false, true],
    ]);
    const { descriptor, operator, target, parent } = first(text, "Redirect");
    expect([descriptor, operator, target.text, parent.words[0].text]).toEqual(["2", ">", "f", "b"]);
  });

  test("here-documents take their bodies in order", () => {
    const text = "a <<A <<-'B' || b\n$x \\$y \\z\nA\n\t$x\n\tB\nc";
    expect(slices(text, "AndOrList")).toEqual(["a <<A <<-'B' || b", "c"]);
    expect(slices(text, "HereDocument")).toEqual(["$x \\$y \\z\n", "\t$x\n"]);
    const [plain, quoted] = nodesOf(parse(text), "HereDocument");
    expect(plain.parts.map((part) => part.name ?? part.value)).toEqual(["x", " $y \\z\n"]);
    expect([plain.quoted, quoted.quoted, quoted.parts.length]).toEqual([false, true, 1]);
  });

  test("a here-document can outlive its substitution, or never close", () => {
    expect(slices("x=$(a <<E)\nbody\nE\n", "HereDocument")).toEqual(["body\n"]);
    expect(slices("a <<E\nbody", "HereDocument")).toEqual(["body"]);
    expect(slices("a <<E", "HereDocument")).toEqual([""]);
  });

  test("assignments, words and declarations are told apart", () => {
    const command = first("a=1 b[i]+= local -r c=(x [k k]=y) d e=$f", "SimpleCommand");
    const fields = (node) => [
      node.name.text,
      node.subscript?.text,
      node.append,
      node.value?.text,
      texts(node.elements),
    ];
    expect(texts(command.words)).toEqual(["local", "-r", "d"]);
    expect([...command.assignments, ...command.declarations].map(fields)).toEqual([
      ["a", undefined, false, "1", undefined],
      ["b", "i", true, undefined, undefined],
      ["c", undefined, false, undefined, ["x", "[k k]=y"]],
      ["e", undefined, false, "$f", undefined],
    ]);
    expect(texts(first("echo a=1", "SimpleCommand").words)).toEqual(["echo", "a=1"]);
  });

  test.each([
    ["$10", { name: "1" }],
    ["${#}", { name: "#" }],
    ["${#-}", { prefix: "#", name: "-" }],
    ["${#-0}", { name: "#", operator: "-", operand: "0" }],
    ["${!}", { name: "!" }],
    ["${#a[@]}", { prefix: "#", name: "a", subscript: "@" }],
    ["${!a*}", { prefix: "!", name: "a", operator: "*" }],
    ["${a:-}", { name: "a", operator: ":-" }],
    ["${a: -1:$n}", { name: "a", operator: ":", operand: " -1:$n" }],
    ["${a//b/c}", { name: "a", operator: "//", operand: "b/c" }],
    ["${a%%]*}", { name: "a", operator: "%%", operand: "]*" }],
    ["${a@Q}", { name: "a", operator: "@", operand: "Q" }],
  ])("%s", (text, fields) => {
    const { prefix, name, subscript, operator, operand } = first(text, "ParameterExpansion");
    expect({ prefix, name, subscript: subscript?.text, operator, operand: operand?.text }).toEqual(fields);
  });

  test("values have their quoting removed", () => {
    const { parts } = first(String.raw`a\ b$'\t\x41\101\u00e9\'\q'"\$\q"'\n'$`, "Word");
    expect(parts.map((part) => part.value ?? part.parts[0].value)).toEqual([
      "a b",
      "\tAAé'\\q",
      "$\\q",
      "\\n",
      "$",
    ]);
  });

  test("a test is a flat row of words", () => {
    const { words } = first("[[ !(a<b)&&$c =~ ^(d e)|f$ ]]", "Conditional");
    expect(texts(words)).toEqual(["!", "(", "a", "<", "b", ")", "&&", "$c", "=~", "^(d e)|f$"]);
    expect(texts(first("[ a = b ]", "SimpleCommand").words)).toEqual(["[", "a", "=", "b", "]"]);
  });

  test("a negated arithmetic command is no subshell", () => {
    expect(first("! (( n ))", "ArithmeticCommand").expression.text).toBe(" n ");
  });

  test("compound commands have their parts", () => {
    const { branches, otherwise } = first("if a; then b; elif c; then d; e; else f; fi", "If");
    expect([...branches.map(({ body }) => body), otherwise].map((list) => list.statements.length)).toEqual([
      1, 2, 1,
    ]);
    expect(first("until a; do b; done", "While").keyword).toBe("until");
    expect(first("select x; do b; done", "For")).toMatchObject({ keyword: "select", words: undefined });
    expect(first("for ((i=0;;)) { b; }", "ArithmeticFor").expression.text).toBe("i=0;;");
    expect(slices("case x in (a|b) c ;;& d) ;; e) f\nesac", "CaseItem")).toEqual([
      "(a|b) c ;;&",
      "d) ;;",
      "e) f",
    ]);
    expect([first("coproc N { a; }", "Coproc").name.text, first("coproc N a", "Coproc").name]).toEqual([
      "N",
      undefined,
    ]);
    const { name, body, redirects, start, end } = first(" function a::b() { c; } >f ", "FunctionDefinition");
    expect([name.text, body.redirects.length, redirects.length, start, end]).toEqual(["a::b", 1, 0, 1, 26]);
  });

  test("nodes in escaped backticks lie on the real text", () => {
    expect(slices("a `b \\`c \\\\$d\\` \\$e`", "SimpleCommand").slice(1)).toEqual([
      "b \\`c \\\\$d\\` \\$e",
      "c \\\\$d",
    ]);
  });

  test("bash 5.3's brace substitutions hold commands", () => {
    expect(slices("a ${ b; }x ${| c; }", "SimpleCommand").slice(1)).toEqual(["b", "c"]);
  });

  test("comments are found everywhere, and only comments", () => {
    const { comments } = parse("#!/bin/sh\na $(b # 1\n) c#d '#' <<E # 2\n# no\nE\nx=( # 3\n) `# 4`");
    expect(texts(comments)).toEqual(["#!/bin/sh", "# 1", "# 2", "# 3", "# 4"]);
  });

  test("offsets count UTF-16 units", () => {
    expect(slices("a {😀 \udc80; b\0c", "Word")).toEqual(["a", "{😀", "\udc80", "b\0c"]);
  });

  test("an empty text is an empty list", () => {
    expect(parse("").body.statements).toEqual([]);
    expect(parse("\n# a\n").body.statements).toEqual([]);
  });
});
