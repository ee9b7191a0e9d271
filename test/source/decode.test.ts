import fc from "fast-check";
import { expect, test } from "vitest";
import { decode, encode, savedPlainly } from "../../src/source/decode.js";
import { applyEdits } from "../../src/source/edit.js";
import { Lines } from "../../src/source/lines.js";
import { printable, printableJson } from "../../src/source/printable.js";

const seeded = { seed: 1, numRuns: 500 };
const piece = fc.oneof(
  fc.constantFrom("\r\n", "\n", "\r", "exit\n", "\ufeff", "é", "😀", "a b").map((text) => Buffer.from(text)),
  fc.uint8Array({ maxLength: 4 }).map((bytes) => Buffer.from(bytes)),
  fc.constant(Buffer.of(0xff, 0xfe)),
);

test("any bytes come back unchanged", () => {
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const bytes = Buffer.concat(pieces);
      expect(encode(decode(bytes))).toEqual(bytes);
    }),
    seeded,
  );
});

test("an edit to the bytes is the same edit to the text", () => {
  const line = fc
    .tuple(fc.constantFrom("", "a", "é😀"), fc.constantFrom("\n", "\r\n"))
    .map((parts) => parts.join(""));
  fc.assert(
    fc.property(
      fc.array(line, { minLength: 1 }),
      fc.nat(),
      fc.nat(),
      fc.constantFrom("", "x", "x\ny"),
      (lines, a, b, text) => {
        const source = decode(Buffer.from(lines.join("")));
        const [start, end] = [a, b]
          .map((n) => new Lines(source.text).span(1 + (n % lines.length))[n % 2 ? "start" : "end"])
          .sort((x, y) => x - y);
        expect(decode(encode(source, [{ start, end, text }])).text).toBe(
          applyEdits(source.text, [{ start, end, text }]),
        );
      },
    ),
    seeded,
  );
});

test("an inserted line ends as the line that it lands on does", () => {
  const source = decode(Buffer.from("a\r\nb\n"));
  const edits = [0, 2].map((at) => ({ start: at, end: at, text: "x\n" }));
  expect(encode(source, edits).toString()).toBe("x\r\na\r\nx\nb\n");
});

test("re-encoding leaves a binary payload alone", () => {
  const bytes = Buffer.from("echo hi\r\nexit 0\r\n\x1f\r\n\0\xff", "latin1");
  expect(encode(savedPlainly(decode(bytes))).toString("latin1")).toBe("echo hi\nexit 0\n\x1f\r\n\0\xff");
});

test("columns count code points, and convert back", () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom("a", "\n", "😀", "\t", "\udce9")), fc.nat(), (characters, n) => {
      const before = characters.slice(0, n % (characters.length + 1));
      const lines = new Lines(characters.join(""));
      const position = {
        line: before.filter((c) => c === "\n").length + 1,
        column: before.length - before.lastIndexOf("\n"),
      };
      expect(lines.position(before.join("").length)).toEqual(position);
      expect(lines.offset(position)).toBe(before.join("").length);
    }),
    seeded,
  );
});

test("control characters are escaped, and JSON keeps its meaning", () => {
  expect(printable("a\x1b[2J\x9b\u202e\udce9\n😀")).toBe("a\\x1b[2J\\x9b\\u202e\\xe9\\n😀");
  expect(printableJson("\x9b\x7f")).toBe('"\\u009b\\u007f"\n');
});

test.each([
  ["exit", true],
  ["exit $? # done", true],
  ['tail -n +3 "$0" | tar xz; exit "$((1 + 2))";', true],
  ['exec 2>&1 java -jar "$0" "$@" || exit', true],
  ["exec >install.log 2>&1", false],
  ['exec 3< "$0" {log}>>"a b" 4>&- # opens', false],
  ["exec &> >(tee log)", false],
  ['exec java \\\n  -jar "$0"', true],
  ["# a table |\nexit", true],
  ["exec \\\n  >log", false],
  ["cd /opt ||\nexit", false],
  ["cd /opt || \\\nexit", false],
  ["exec", false],
  ["exit=1", false],
  ["exit-early now", false],
  ["cd /opt || { echo no; exit 1; }", false],
  ["(cleanup; exit 1)", false],
  ["trap 'rm x; exit 1' INT", false],
  ["# first unpack; exit afterwards", false],
])("whether a payload can follow %j", (line, can) => {
  const { payload } = decode(Buffer.from(`#!/bin/sh\n${line}\nrest\0\n`));
  expect(payload?.toString()).toBe(can ? "rest\0\n" : undefined);
});
