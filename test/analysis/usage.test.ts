import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { mergeIdioms } from "../../src/analysis/project/idioms.js";
import { usageOf } from "../../src/analysis/usage/index.js";
import { Lines } from "../../src/source/lines.js";
import { loadParser } from "../../src/syntax/parse.js";

const parser = await loadParser();

function read(lines, commentMarkup = []) {
  const text = `${lines.map((line) => `# ${line}\n`).join("")}db::open() { :; }\n`;
  const script = parser.parse(text);
  const file = { text, script, lines: new Lines(text), idioms: mergeIdioms([{ commentMarkup }]) };
  return usageOf(script.body.statements[0].pipelines[0].commands[0], file);
}

describe("styles", () => {
  it("reads the runtime's", () => {
    const usage = read([
      "Open a database, e.g. a file,",
      "and lock it. Slowly.",
      "Argument: file - File. Required. Where it is,",
      "  or will be.",
      "Argument: --mode mode - String. Optional. How.",
      "Argument: table... - String. Optional. Which.",
      "Return Code: 1 - It is locked.",
      "Example: db::open a",
      "Example: db::close",
      "Requires: a b",
      "Requires: c",
      "Deprecated: Use db::connect.",
    ]);
    expect(usage).toMatchObject({
      summary: "Open a database, e.g. a file, and lock it.",
      arguments: [
        {
          name: "file",
          flags: [],
          type: "File",
          required: true,
          repeated: false,
          text: "Where it is, or will be.",
        },
        { name: "--mode", flags: ["--mode"], value: "mode", type: "String", required: false },
        { name: "table", repeated: true },
      ],
      returns: [{ code: "1", text: "It is locked." }],
      examples: ["db::open a\ndb::close"],
      requires: [{ name: "a" }, { name: "b" }, { name: "c" }],
      deprecated: "Use db::connect.",
    });
  });

  it("reads Google's", () => {
    const usage = read([
      "----------",
      "Open a database.",
      "Globals:",
      "  DB_FILE",
      "Arguments:",
      "  $1 The file",
      "  $2 The mode (optional,",
      "     default: r)",
      "Returns:",
      "  0 if it opened",
      "  2 if not",
      "----------",
    ]);
    expect(usage).toMatchObject({
      description: "Open a database.",
      arguments: [
        { name: "$1", required: undefined, text: "The file" },
        { name: "$2", required: false },
      ],
      returns: [{ code: "0" }, { code: "2", text: "if not" }],
      requires: undefined,
      deprecated: undefined,
    });
  });

  it("reads shdoc's", () => {
    const usage = read([
      "@description Open a database.",
      "@example",
      "  if a; then",
      "    db::open b",
      "  fi",
      "@option -v | --verbose Say more.",
      "@arg $@ string The files.",
      "@exitcode 1 If it is locked.",
    ]);
    expect(usage).toMatchObject({
      summary: "Open a database.",
      examples: ["if a; then\n  db::open b\nfi"],
      arguments: [
        { flags: ["-v", "--verbose"], text: "Say more." },
        { name: "$@", repeated: true },
      ],
      returns: [{ code: "1" }],
    });
  });

  it("reads headings that are lined up", () => {
    const usage = read(["Name        : db::open()", "Description : Open it", "Parameters  : $1 = file"]);
    expect(usage).toMatchObject({ summary: "Open it", arguments: [{ name: "$1", text: "file" }] });
  });

  it.each([
    ["db::open FILE [MODE]", ["db::open FILE [MODE]"], ""],
    ["db::open file -- open it", ["db::open file"], "open it"],
    ["db::open: open it", [], "open it"],
    ["db::open opens a file", [], "db::open opens a file"],
    ["db::opener is better", [], "db::opener is better"],
  ])("reads the line %j", (line, usage, summary) => expect(read([line])).toMatchObject({ usage, summary }));
});

it.each([
  ["file - Required. File.", { type: "File", required: true, text: "" }],
  ["text - Text to quote", { type: undefined, required: undefined, text: "Text to quote" }],
  ["url ... - URL. Required. Where", { name: "url", repeated: true }],
  ["[mode] - How", { name: "mode", required: false }],
  ["[string] file ($1): Where", { name: "file", type: "string" }],
  ["-o, --out=FILE  Where", { name: "--out", flags: ["-o", "--out"], value: "FILE" }],
  ["name - String. Required unless piped.", { required: undefined }],
])("reads the argument %j", (entry, expected) => {
  expect(read([`Argument: ${entry}`]).arguments).toMatchObject([expected]);
});

it("takes neither markup nor a licence for prose", () => {
  expect(read(["IDENTICAL open 3"], [/^IDENTICAL/])).toBeUndefined();
  expect(read(["Licensed under the terms", "that follow.", "", "Open it."]).description).toBe("Open it.");
  expect(read(["Deprecated names are listed."]).deprecated).toBeUndefined();
});

it("reads any comment into a model that survives JSON", () => {
  const piece = fc.constantFrom(
    ..."Argument: @param Returns: Requires: Example: $1 - ... --a [ ( ` db::open é 1".split(" "),
    "  ",
  );
  const line = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(" "));
  fc.assert(
    fc.property(fc.array(line, { maxLength: 6 }), (lines) => {
      const usage = read(["Open it.", ...lines]);
      expect(usage.summary).toBe("Open it.");
      expect(JSON.parse(JSON.stringify(usage))).toEqual(usage);
    }),
    { seed: 1, numRuns: 200 },
  );
});
