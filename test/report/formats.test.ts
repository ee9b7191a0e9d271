import { stripVTControlCharacters } from "node:util";
import { describe, expect, test } from "vitest";
import { FORMAT_NAMES, loadFormat } from "../../src/report/index.js";
import { printable } from "../../src/source/printable.js";
import { finding, HOSTILE, HOSTILE_REPORT, render, reportOf, SAMPLE } from "./samples.js";

test.each(["yaml", "constructor"])("%s is not a format", async (name) => {
  await expect(loadFormat(name)).rejects.toThrow(`unknown format '${name}'`);
});

test.each(FORMAT_NAMES)("%s prints no control character", async (name) => {
  const report = { ...HOSTILE_REPORT, notices: HOSTILE.map((message) => ({ code: "odd", message })) };
  const output = await render(name, report, { textOf: (path) => path });
  expect(output).toContain("gpj.sh");
  expect(output.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Cs}\u2028\u202e]/u);
  expect(output).not.toMatch(/^::error file=other/m);
});

describe("stylish", () => {
  test("aligns the findings of each file and ends with the counts", async () => {
    const report = { ...SAMPLE, summary: { ...SAMPLE.summary, suppressed: 4, baselined: 5 } };
    expect(await render("stylish", report)).toBe(`
bin/deploy
  2:8  warning  Quote this.  shellcheck/SC2086

lib/db.sh
  1:1  error  Document open.      usage-comment
  2:3  error  Pass the error on.  propagate-error

✖ 3 problems (2 errors, 1 warning) in 2 of 3 files
  1 defect, 2 of convention or advice
  1 fixable with --fix
  1 more with --fix-unsafe
  4 suppressed, 5 in the baseline
`);
  });

  test("a clean run is one line", async () => {
    expect(await render("stylish", reportOf([["a.sh", []]]))).toBe("✔ No problems in 1 file\n");
    expect(await render("stylish", reportOf([], { baselined: 2 }))).toBe(
      "✔ No problems in 0 files (2 in the baseline)\n",
    );
  });

  test("many findings end with the five most frequent rules", async () => {
    const counts = { rare: 1, b: 2, a: 2, c: 3, d: 4, common: 10 };
    const findings = Object.entries(counts).flatMap(([rule, n]) => Array(n).fill(finding({ rule })));
    const output = await render("stylish", reportOf([["a.sh", findings]]));
    expect(output.split("\n\n").at(-1)).toBe(
      "Most frequent\n  10  common\n   4  d\n   3  c\n   2  a\n   2  b\n",
    );
  });

  test("a long message does not pad its neighbours", async () => {
    const report = reportOf([["a.sh", [finding({ message: "x".repeat(300) }), finding()]]]);
    expect(await render("stylish", report)).toContain("Tracing is on.  no-xtrace");
  });

  test("on a terminal it wraps, marks fixes, and shows a defect's code and related places", async () => {
    const related = [{ path: "lib/x.sh", line: 7, column: 1, message: "It is defined here." }];
    const [, , { findings }] = SAMPLE.files;
    const message = "Pass the error on, or the function carries on as if nothing had happened.";
    const report = reportOf([["lib/db.sh", [findings[0], { ...findings[1], message, related }]]]);
    expect((await render("stylish", report, { width: 50 })).split("\n\n")[0]).toBe(`
lib/db.sh
  1:1  error  Document open.  usage-comment
  2:3  error  Pass the error on, or the function
              carries on as if nothing had
              happened.  propagate-error [--fix]
              │ throw 'no database'
              │ ^^^^^
              ↳ lib/x.sh:7:1: It is defined here.`);
  });

  test("on a terminal, a long line is cut around its finding, and a wide character takes two cells", async () => {
    const line = `\t${"a".repeat(99)} 日本 oops\x1b ${"z".repeat(99)}`;
    const found = finding({ kind: "defect", message: "m".repeat(50), column: 105, endColumn: 109 });
    const output = await render("stylish", reportOf([["a.sh", [found]]]), { width: 50, textOf: () => line });
    expect(output.split("\n").slice(2, 6)).toEqual([
      `  1:105  error  ${"m".repeat(34)}`,
      `                ${"m".repeat(16)}  no-xtrace`,
      `                │ …aaaa 日本 oops\\x1b zzzzzzzzzzz…`,
      `                │            ^^^^`,
    ]);
  });

  test("colour changes nothing else", async () => {
    const coloured = await render("stylish", SAMPLE, { color: true });
    expect(coloured).toContain("\x1b[31merror");
    expect(stripVTControlCharacters(coloured)).toBe(await render("stylish", SAMPLE));
  });
});

describe("gcc", () => {
  test("prints a line for each finding", async () => {
    expect(await render("gcc", SAMPLE)).toBe(
      "bin/deploy:2:8: warning: Quote this. [shellcheck/SC2086]\n" +
        "lib/db.sh:1:1: error: Document open. [usage-comment]\n" +
        "lib/db.sh:2:3: error: Pass the error on. [propagate-error]\n",
    );
    expect(await render("gcc", reportOf([["a.sh", []]]))).toBe("");
  });
});

describe("github", () => {
  /** Splits a command at the places where the Actions runner does. */
  function parse(line) {
    const [, command, list, text] = /^::(\w+) (.*?)::(.*)$/.exec(line);
    const pairs = list.split(",").map((pair) => /^(\w+)=(.*)$/.exec(pair));
    const properties = Object.fromEntries(pairs.map(([, key, value]) => [key, decodeURIComponent(value)]));
    return { command, ...properties, text: decodeURIComponent(text) };
  }
  const annotations = async (report) => (await render("github", report)).trimEnd().split("\n").map(parse);

  test("gives columns only within one line", async () => {
    const [oneLine, manyLines] = await annotations(SAMPLE);
    expect(oneLine).toEqual({
      command: "warning",
      file: "bin/deploy",
      line: "2",
      endLine: "2",
      col: "8",
      endColumn: "15",
      title: "bashlint (shellcheck/SC2086)",
      text: "bin/deploy:2:8: Quote this. [shellcheck/SC2086]",
    });
    expect(manyLines).toMatchObject({ command: "error", line: "1", endLine: "4" });
    expect(manyLines).not.toHaveProperty("col");
  });

  test("names and messages cannot add a property or a command", async () => {
    expect(await annotations(HOSTILE_REPORT)).toMatchObject(
      HOSTILE.map(printable).map((text) => ({
        file: text,
        line: "1",
        title: `bashlint (${text})`,
        text: `${text}:1:1: ${text} [${text}]`,
      })),
    );
  });
});

describe("gitlab", () => {
  test("has the fields that Code Quality requires", async () => {
    const issues = JSON.parse(await render("gitlab", SAMPLE));
    expect(issues.map(({ severity }) => severity)).toEqual(["minor", "major", "major"]);
    expect(issues[1]).toEqual({
      description: "Document open.",
      check_name: "usage-comment",
      fingerprint: SAMPLE.files[2].findings[0].fingerprint,
      severity: "major",
      location: { path: "lib/db.sh", lines: { begin: 1, end: 4 } },
    });
    expect(JSON.parse(await render("gitlab", reportOf([])))).toEqual([]);
  });

  test("names and messages stay text", async () => {
    expect(JSON.parse(await render("gitlab", HOSTILE_REPORT))).toMatchObject(
      HOSTILE.map(printable).map((text) => ({ description: text, location: { path: text } })),
    );
  });
});
