import { expect, test } from "vitest";
import rule from "../../src/rules/hygiene/trailing-and.js";
import { RuleTester } from "../../src/runner/rule-tester.js";
import { runBash } from "./run-bash.js";

const tester = new RuleTester();
const fn = (body, name = "db::log") => `${name}() {\n  ${body}\n}\n`;

test("reports a last command of the shape test && action", () =>
  tester.run(rule, {
    valid: [
      ...[
        "$verbose && echo a\n  echo b",
        'mkdir "$1" && cd "$1"',
        "$verbose && echo a || true",
        '[ -n "$1" ] && [ -f "$1" ]',
        '[ -n "$1" ] && grep -q a "$1"',
        '[ -n "$1" ] && return 0',
        "$verbose && echo a &",
        '[ -f "$1" ] && cat "$1"',
        '"$@" && echo done',
      ].map((body) => fn(body)),
      `db::a() { :; }\n$verbose && echo a`,
    ],
    invalid: [
      {
        code: fn("$verbose && echo a"),
        findings: [{ line: 2, text: "$verbose && echo a", message: /db::log returns 1/ }],
      },
      fn("if [ -t 1 ]; then [[ $1 ]] && echo a; fi"),
      fn("case $1 in a) ((n > 1)) && n=0 ;; esac"),
      fn("is_verbose && echo a"),
      fn('[ -f "$1" ] && rm "$1"'),
    ],
  }));

test("leaves alone a function whose status means something", () => {
  const body = '[ -n "$1" ] && echo "$1"';
  return tester.run(rule, {
    valid: [
      ...["db::is_open", "hasTable", "db.open?", "__validateTypeName"].map((name) => fn(body, name)),
      `# Tells whether there is a name.\n${fn(body)}`,
      `# Prints it.\n# Return Code: 1 - No name.\n${fn(body)}`,
      `${fn(body)}db::b() { if db::log a; then :; fi; }`,
      { code: fn(body), files: { "bin/a.sh": "name=$(db::log a) || name=none" } },
      `${fn(body)}complete -F db::log db`,
    ],
    invalid: [{ code: fn(body), files: { "bin/a.sh": "db::log a" } }],
  });
});

const FIXES = [
  ["$1 && echo a", "! $1 || echo a"],
  ["[ $1 = true ] && echo a # why", "! [ $1 = true ] || echo a # why"],
  ["! [[ $1 == false ]] &&\n    echo a | cat", "[[ $1 == false ]] ||\n    echo a | cat"],
  ["[ -n x ] && [ $1 = true ] && echo a", "! [ -n x ] || ! [ $1 = true ] || echo a"],
  ["[ $1 = true ] && echo a && echo b", "! [ $1 = true ] || { echo a && echo b; }"],
  ["[ $1 = true ] && echo a && cat <<E\nb\nE", "! [ $1 = true ] || { echo a && cat <<E; }\nb\nE"],
  ["[ $1 = true ] && { echo a; (exit 3); }", "! [ $1 = true ] || { echo a; (exit 3); }"],
].map((pair) => pair.map((body) => fn(`local on=$1\n  ${body.replaceAll("$1", "$on")}`)));

test.each(FIXES)("fixes %j, and changes only the status of a false test", async (code, output) => {
  await tester.run(rule, { valid: [], invalid: [{ code, output: null, unsafeOutput: output }] });
  const run = (library, flag) => runBash(`set -e\n${library}db::log "$1"\necho after`, flag);
  expect(run(output, "true")).toEqual(run(code, "true"));
  expect(run(code, "true").stdout).toMatch(/^a\n/);
  expect(run(code, "false")).toEqual({ stdout: "", status: 1 });
  expect(run(output, "false")).toEqual({ stdout: "after\n", status: 0 });
});

test("leaves prompts alone, and does not take the object of a verb for a question", () => {
  const body = '[ -n "$1" ] && echo "$1"';
  return tester.run(rule, {
    valid: [{ code: fn(body), filename: "plain.theme.bash" }, `${fn(body)}PS1='$(db::log)'`],
    invalid: [fn(body, "run_test"), fn(body, "db::list_enabled")],
  });
});

test("takes a file that cannot be written for a failure", () =>
  tester.run(rule, {
    valid: [fn('[ -w "$1" ] && date >>"$1"'), fn('[[ -w $1 ]] && date >>"$1"')],
    invalid: [fn('[ ! -w "$1" ] && chmod u+w "$1"'), fn('[ -e "$1" ] && rm "$1"')],
  }));

test("takes an argument that does not pass a predicate for a failure", () =>
  tester.run(rule, {
    valid: [fn('is_number "$1" && sleep "$1"')],
    invalid: [
      fn('is_verbose "$1" && echo "$2"'),
      fn('is_function "${1-}" && "$1"'),
      fn('test "$1" && echo "$1"'),
    ],
  }));

test("leaves alone a look-up with any reader, and an argument that is vetted under a name", () =>
  tester.run(rule, {
    valid: [
      'db::a() { [[ -s ${schema} ]] && sha1sum "$schema"; }',
      "db::a() { [[ -f db.lock ]] && grep -A2 VERSION db.lock | tail -1; }",
      "db::a() { [[ -n $(command -v finger) ]] && finger me | head -1; }",
      'db::a() { local bytes=$1; is_number "$bytes" && numfmt "$bytes"; }',
    ],
    invalid: [
      'db::a() { [[ -f $log ]] && rm "$log"; }',
      "db::a() { [[ -n $(command -v finger) ]] && echo found; }",
      'db::a() { local note=${1-}; is_set "$note" && echo "$note"; }',
      'db::a() { is_set "$log" && rm "$log"; }',
    ],
  }));
