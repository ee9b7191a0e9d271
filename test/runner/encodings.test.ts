import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { lintText } from "../../src/index.js";
import { project, ROOT, scratch } from "../support/project.js";

const code = (note) => `# Does its job.\na::one() {\n\techo "${note}"; rm $HOME; catchIt "${note}"\n\t:\n}\n`;
const fixed = (note) => code(note).replace(/catchIt ".*"/, "$& || return $?");
const plain = code("abcd");
const places = ({ files }) =>
  files[0].findings.map(({ rule, line, column, endColumn }) => `${line}:${column}-${endColumn} ${rule}`);
const expected = ["3:18-23 shellcheck/SC2086", "3:25-32 propagate-error"];

test.each([
  ["a byte-order mark", Buffer.from(`\ufeff${plain}`)],
  ["CRLF", Buffer.from(plain.replaceAll("\n", "\r\n"))],
  ["mixed line ends", Buffer.from(plain.replace("{\n", "{\r\n"))],
  ["UTF-16LE", Buffer.from(`\ufeff${plain.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["UTF-16BE", Buffer.from(`\ufeff${plain}`, "utf16le").swap16()],
  ["UTF-16 with no mark", Buffer.from(plain, "utf16le")],
])("%s gives one finding more, which --fix mends", (_, bytes) => {
  const p = project({ "lib/a.sh": bytes });
  expect(places(p.report())).toEqual([expect.stringContaining("file-encoding"), ...expected]);
  p.run(["--fix"]);
  expect(p.read("lib/a.sh")).toBe(fixed("abcd"));
});

test.each([
  ["Latin-1", (text) => Buffer.from(text, "latin1"), "é\xe0\xffü"],
  ["emoji and CJK", (text) => Buffer.from(text), "😀漢é𠀀"],
  ["no final newline", (text) => Buffer.from(text.trimEnd()), "abcd"],
])("%s changes no finding, and --fix keeps its bytes", (_, save, note) => {
  const p = project({ "lib/a.sh": save(code(note)) });
  expect(places(p.report())).toEqual(expected);
  p.run(["--fix"]);
  expect(p.read("lib/a.sh", null)).toEqual(save(fixed(note)));
});

test.each(["", "\n"])("CR line ends are reported, and left as they are (then %j)", (last) => {
  const text = plain.replaceAll("\n", "\r") + last;
  const p = project({
    "lib/a.sh": text,
    "lib/b.sh": "# Holds a \r.\n# And a second line.\n",
    "c.sh": "tr -d '\r' <in\n",
  });
  expect(p.findings(["--no-shellcheck", "--fix-unsafe"])).toEqual(["lib/a.sh:1 file-encoding"]);
  expect(p.read("lib/a.sh")).toBe(text);
});

test("with file-encoding off, a fix keeps the encoding", () => {
  const save = (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
  const p = project({ "lib/a.sh": save(plain) });
  p.run(["--fix", "--rule", "file-encoding=off"]);
  expect(p.read("lib/a.sh", null)).toEqual(save(fixed("abcd")));
});

test.each([
  ["binary", "\x1f\x8b\r\n\0(((\xff"],
  ["text", "__DATA__\nit's (not bash\n"],
])("a %s payload after exit is data", (_, payload) => {
  const save = (head) => Buffer.from(`#!/bin/sh\n${head}tail -n +5 "$0"\nexit 0\n${payload}`, "latin1");
  const p = project({ "a.sh": save("set -x\n") });
  expect(p.findings()).toEqual(["a.sh:2 no-xtrace"]);
  p.run(["--fix"]);
  expect(p.read("a.sh", null)).toEqual(save("set -x\n"));
  p.run(["--fix-unsafe"]);
  expect(p.read("a.sh", null)).toEqual(save(""));
});

test("in a file with LF line ends, carriage returns in here-documents and strings are data", () => {
  const data = `#!/bin/sh\ncat <<E\nHELO $1\r\n\r\nE\ncat <<'E'\nQUIT\r\nE\necho 'a\r\n' "b\r\n"\n`;
  const files = { "data.sh": data, "both.sh": `${data}date\r\n` };
  const p = project({ ...files, "saved.sh": "#!/bin/sh\r\ncat <<E\r\na\r\nE\r\n" });
  expect(
    p.report(["--fix", "--only", "file-encoding"]).files.filter(({ findings }) => findings.length > 0),
  ).toMatchObject([{ path: "both.sh", findings: [{ fix: { safe: false } }] }]);
  expect([p.read("data.sh"), p.read("both.sh")]).toEqual(Object.values(files));
  expect(p.read("saved.sh")).toBe("#!/bin/sh\ncat <<E\na\nE\n");
});

test("control characters never reach the terminal", () => {
  const p = project({ "lib/\x1b[2J.sh": "# Requires: \x1b[31mx\x9b\nbad\x07\x1bname() { :; }\n" });
  for (const args of [
    [],
    ["-f", "json"],
    ["-f", "gcc"],
    ["functions"],
    ["requires"],
    ["doc"],
    ["graph"],
    ["config", "lib/\x1b[2J.sh"],
  ]) {
    const { stdout, stderr } = p.run(args);
    expect(stdout).not.toBe("");
    expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  }
});

test("on any mutation of the fixtures, no rule crashes and every position is in the file", async () => {
  const cwd = scratch();
  const texts = ["flawed/lib/archive.sh", "clean/lib/error.sh", "flawed/bin/backup"].map((name) =>
    readFileSync(join(ROOT, "fixtures", name), "utf8"),
  );
  const noise = fc.constantFrom(
    ..."\"'`(){}[]<>|&;$\\#\n=😀",
    "<<E\n",
    "$((",
    "${",
    "fi",
    "\r\n",
    "\udce9",
    "",
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), noise), { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...texts), edits, async (original, changes) => {
      const characters = [...original];
      for (const [at, cut, text] of changes) characters.splice(at % characters.length, cut, text);
      const text = characters.join("");
      // With syntax off, the rules must also survive what bash would reject.
      const options = {
        cwd,
        filename: "lib/a.sh",
        preset: "strict",
        rules: { syntax: "off" },
        shellcheck: false,
        cache: false,
      };
      const lines = text.split("\n");
      for (const finding of (await lintText(text, options)).files[0].findings) {
        expect(finding.message).not.toContain("crashed");
        for (const { line, column, endLine, endColumn } of [finding, ...(finding.fix?.edits ?? [])]) {
          expect(column).toBeLessThanOrEqual([...lines[line - 1]].length + 1);
          expect(endColumn).toBeLessThanOrEqual([...lines[endLine - 1]].length + 1);
        }
      }
    }),
    { seed: 3, numRuns: 300 },
  );
});
