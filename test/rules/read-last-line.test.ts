import { expect, test } from "vitest";
import rule from "../../src/rules/hygiene/read-last-line.js";
import { RuleTester } from "../../src/runner/rule-tester.js";
import { runBash } from "./run-bash.js";

const tester = new RuleTester();
const loop = (read, input = '<"$1"') => `while ${read}; do echo "[$line]"; done ${input}\n`;

test("reports only a loop over a file", () =>
  tester.run(rule, {
    valid: [
      loop('read -r line || [ -n "$line" ]'),
      loop("read -r line", '<<<"$1"'),
      loop("read -r line", "< <(ls)"),
      loop("read -r line", "<<E\na\nE"),
      `ls | ${loop("read -r line", "")}`,
      loop("read -r -d '' line"),
      loop("read -rd '' line"),
      loop("read -rn1 line"),
      loop("read -r line", "</proc/mounts"),
      loop("read -r line", '3<"$1"'),
      loop("read -r line </dev/tty"),
      loop("! read -r line"),
      loop("read -r line", '<"$cache_file"'),
      `ls >"$list"\n${loop("read -r line", '<"$list"')}`,
      `${loop("read -r line")}[ -z "$line" ] || echo "$line"`,
    ],
    invalid: [
      {
        code: loop("IFS= read -r line"),
        findings: [{ text: "IFS= read -r line", message: /add '\|\| \[ -n "\$line" \]'/ }],
      },
      loop("read -r -u 3 line", "3<list"),
      loop("read -r line <&3", "3<list"),
      loop("read -rp name line"),
    ],
  }));

test("tests the variable that read fills, as an unsafe fix", () =>
  tester.run(rule, {
    valid: [],
    invalid: [
      ...[
        ["read -r line", '[ -n "$line" ]'],
        ["read -r", '[ -n "$REPLY" ]'],
        ["IFS=: read -r _ key value", '[ -n "$key" ]'],
        ["read -ra words", `[ "\${#words[@]}" -gt 0 ]`],
      ].map(([read, check]) => ({
        code: loop(read),
        output: null,
        unsafeOutput: loop(`${read} || ${check}`),
      })),
      { code: loop('read -r "$name"'), unsafeOutput: null },
    ],
  }));

test("in bash, the fixed loop sees the last line once", () => {
  const run = (read, text) => runBash(`printf '${text}' | ${loop(read, "")}`).stdout;
  expect(run("read -r line", "a\nb")).toBe("[a]\n");
  expect(run('read -r line || [ -n "$line" ]', "a\nb")).toBe("[a]\n[b]\n");
  expect(run('read -r line || [ -n "$line" ]', "a\nb\n")).toBe("[a]\n[b]\n");
});

test("knows the files that a program writes", () => {
  const reader = (input) => `db::show() {\n${loop("read -r line", input)}}\n`;
  return tester.run(rule, {
    valid: [
      loop("read -r line", "</usr/share/dict/words"),
      `list=/proc/mounts\n${loop("read -r line", '<"$list"')}`,
      `${reader('<"$DB_LOG"')}db::log() { echo "$1" >>"\${DB_LOG:-/dev/null}"; }`,
    ],
    invalid: [`${reader('<"$file"')}db::log() { echo "$1" >>"$file"; }`, reader("</etc/hosts")],
  });
});

test("leaves alone the account files, and a file that the project writes", () => {
  const reads = (path, writer) => ({
    code: loop("read -r line", `<${path}`),
    files: { "lib/save.sh": `save::all() {\n  ${writer}\n}\n` },
  });
  return tester.run(rule, {
    valid: [
      loop("read -r line", "</etc/passwd"),
      reads('"$index_file"', 'date >>"$index_file"'),
      reads('"$state/jobs.log"', 'local f="$1/jobs.log"; date >"$f"'),
      reads('"$(index_path)"', 'local f; f=$(index_path); date >"$f"'),
      reads('"$lastRun"', 'mv "$1" "$lastRun"'),
    ],
    invalid: [
      loop("read -r line", "</etc/hosts"),
      reads('"$file"', 'date >"$file"'),
      reads('"$input_file"', 'date >"$input_file"'),
      reads('"$index_file"', 'cat "$index_file" >"$1"'),
    ],
  });
});

test("counts a link that the project makes as a file that it writes", () => {
  const code = 'db::load() { while read -r line; do :; done <"$(last_dump)"; }';
  const files = { "lib/save.sh": 'save::all() { ln -fs "$1" "$(last_dump)"; }\n' };
  return tester.run(rule, { valid: [{ code, files }], invalid: [code] });
});
