import { test } from "vitest";
import rule from "../../src/rules/project/argument-count.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const comment = `# Copy a table.
# Argument: --force - Flag. Required. Overwrite.
# Argument: from - String. Required. The source.
# Argument: to - String. Required. The target.
# Argument: mode - String. Optional. How.
`;
const library = (body) => ({ "lib/table.sh": `${comment}copy() {\n  ${body}\n}\ntry() { shift; "$@"; }\n` });
const tester = new RuleTester({ files: library('cp "$1" "$2"') });
const call = (code, more = {}) => ({ code: `db::f() { ${code}; }`, ...more });

test("reports a call with too few arguments", () =>
  tester.run(rule, {
    valid: [call("copy a b"), call('copy "$a" "" c d'), call("try handler copy a b")],
    invalid: [
      call('copy "$a"', {
        findings: [{ text: "copy", message: "requires 2 arguments (from, to), but this call gives 1" }],
      }),
      call("copy >out", { findings: [{ message: "gives none" }] }),
      call("try handler copy a", { findings: [{ text: "copy" }] }),
    ],
  }));

test("an option's value is no positional argument", () => {
  const files = {
    "lib/t.sh": `# Argument: -v name - String. Optional. Where to.\n${comment}copy() { cp "$@"; }`,
  };
  return new RuleTester({ files }).run(rule, {
    valid: [call("copy -v out a b"), call("copy -x a")],
    invalid: [call("copy -v out a", { findings: [{ message: "but this call gives 1" }] })],
  });
});

test("leaves alone calls whose count is unknown or beside the point", () =>
  tester.run(rule, {
    valid: [
      ...['"$@"', '"${a[@]}"', "$a", "$(ls)", "*.db", "{a,b}", "--help", "--list", "<file"].map((args) =>
        call(`copy ${args}`),
      ),
      call("ls | copy"),
      call("copy", { filename: "test/db.sh" }),
      call("copy", { files: library('cp "$from" "$to"') }),
      call("copy", { files: library('if [ $# -eq 0 ]; then ls; return 0; fi; cp "$1" "$2"') }),
    ],
    invalid: [call("copy", { files: library('if [ $# -eq 0 ]; then return 2; fi; cp "$1" "$2"') })],
  }));

test("reads a usage line's <names>, and a trailing Required.", () => {
  const withLine = (line, body) =>
    call("copy a", { files: { "lib/table.sh": `# Copy a table.\n# ${line}\ncopy() { ${body}; }\n` } });
  const both = "Usage: copy <from> <to> [<mode>]";
  return tester.run(rule, {
    valid: [
      withLine("Usage: copy <from> [<to>]", 'cp "$1" "$2"'),
      withLine("Usage: copy <from> <to>...", 'cp "$1" "$2"'),
      withLine(both, 'cp "$1" "${2:-.}"'),
      withLine(both, 'local to=$2; [ -n "$to" ] || to=.; cp "$1" "$to"'),
      withLine(both, '[ $# -gt 1 ] || set -- "$1" .; cp "$1" "$2"'),
      withLine(both, 'cp "$1" .'),
      withLine("@arg $1 string From. Required.\n# @arg $2 string To, if that is required.", 'cp "$1" "$2"'),
    ],
    invalid: [
      { ...withLine(both, 'cp "$1" "$2"'), findings: [{ message: "requires 2 arguments (from, to)" }] },
      withLine(
        "@arg $1 string The source. Required.\n# @arg $2 string The target. Required.",
        'cp "$1" "$2"',
      ),
    ],
  });
});
