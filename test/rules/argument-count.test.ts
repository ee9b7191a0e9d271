import { expect, test } from "vitest";
import rule from "../../src/rules/project/argument-count.js";
import { RuleTester } from "../../src/runner/rule-tester.js";
import { runBash } from "./run-bash.js";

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
      { ...withLine(both, 'cp "$1" "$2"'), code: "db::f() { copy a; copy b; copy c; }" },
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

test("does not count a documented option, or its value, as an argument", () => {
  const files = {
    "lib/table.sh": `${comment}# Argument: --engine name - String. Optional. Which.\ncopy() { run "$@"; }\ntry() { "$@"; }\n`,
  };
  return new RuleTester({ files }).run(rule, {
    valid: ["--engine x a b", "--engine=x a b", "--force a b", "-- --engine a", "--other a"].map((args) =>
      call(`copy ${args}`),
    ),
    invalid: ["copy --engine x a", 'copy a --engine "$x"', "copy --engine=x a", "try copy --force a"].map(
      (code) => call(code, { findings: [{ text: "copy", message: "gives 1 besides its options" }] }),
    ),
  });
});

test("reports too few for the body exactly where bash stops", () => {
  const samples = [
    'set -u; f() { echo "$1$2"; }; f a',
    'set -u; f() { local b=$2; shift; echo "$b$*"; }; g() { f a; }; g',
    'set -u; f() { [ -z "$1" ]; }; f',
    'f() { set -u; echo "$2"; }; f a',
    'f() { echo "${2:?}"; }; f a',
    'set -u; f() { echo "$1$2"; }; f a b',
    'f() { echo "$2"; }; f a',
    'set -u; f() { set +u; echo "$2"; }; f a',
    'set -u; f() { echo "${2-}"; }; f a',
    'set -u; f() { [ -n "${2-}" ] || return 1; echo "$2"; }; f a',
    'set -u; f() { [ $# = 2 ] || return 1; echo "$2"; }; f a',
    'set -u; f() { [ "$1" != a ] || return 0; echo "$2"; }; f a',
    'set -u; f() { case $1 in b) echo "$2" ;; esac; }; f a',
    'set -u; f() { set -- a b; echo "$2"; }; f a',
  ];
  const stopping = samples.filter((code) => !runBash(`${code}; echo end`).stdout.includes("end"));
  expect(stopping).toEqual(samples.slice(0, 5));
  const script = (code) => ({ filename: "bin/app", code: `#!/bin/bash\n${code}\n` });
  return tester.run(rule, {
    valid: samples.slice(5).map(script),
    invalid: stopping.map((code) => ({ ...script(code), findings: [{ text: "f", message: "bin/app:2" }] })),
  });
});

test("reports too many, where the comment or the other calls agree with the body", () => {
  const documented = (body) => `# Greet.\n# Argument: name - String. Required.\ngreet() { ${body}; }\n`;
  const plain = (calls) => `greet() { echo "$1"; }\ndb::f() {\n${"greet a\n".repeat(calls)}greet a echo b\n}`;
  return tester.run(rule, {
    valid: [
      ...['echo "$@"', 'echo "$1"; shift; echo "$1"', 'eval "$1"', 'echo "$1$2"', 'echo "$1$#"'].map(
        (body) => `${documented(body)}db::f() { greet a b; }`,
      ),
      plain(9),
    ],
    invalid: [
      { code: `${documented('echo "$1"')}db::f() { greet a b; }`, findings: [{ message: "reads only 1" }] },
      { code: plain(10), findings: [{ line: 13, message: "3 arguments" }] },
    ],
  });
});

test("reports two locals that are bound to one parameter", () => {
  const pair = (body, args = "a b") => `pair() { ${body}; echo "$x$y"; }\ndb::f() { pair ${args}; }`;
  return tester.run(rule, {
    valid: [
      pair("local x=$1; shift; local y=$1"),
      pair("local x=$1 y=$1; y=${y%/}"),
      pair("local x=$1; local -n y=$1"),
      pair("local x=$1 y=$1", "a"),
      pair('if [ -d "$1" ]; then local x=$1; else local y=$1; fi'),
    ],
    invalid: [
      {
        code: pair("local x=$1 y=$1"),
        findings: [{ text: "y", message: "'x' and 'y' are both bound to $1" }],
      },
      pair("local x y; x=${1:-a}; y=${1:-b}", "a"),
      pair("local x=$1 y=$1 z=$3", '"$@"'),
    ],
  });
});

test("a function that the script never loads needs no arguments of it", () => {
  const calling = (load) => ({
    filename: "bin/run",
    code: `#!/bin/bash\nset -u\n${load}\nflush`,
    files: { "lib/disk.sh": 'flush() { echo "$1"; }' },
  });
  return new RuleTester().run(rule, { valid: [calling(":")], invalid: [calling(". lib/disk.sh")] });
});
