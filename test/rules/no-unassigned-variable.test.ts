import { expect, test } from "vitest";
import rule from "../../src/rules/flow/no-unassigned-variable.js";
import { RuleTester } from "../../src/runner/rule-tester.js";
import { runBash } from "./run-bash.js";

const tester = new RuleTester();
const fn = (body) => `f() {\n  ${body}\n}\n`;
const flagged =
  (message, severity = "warning") =>
  (code) => ({ code, findings: [{ message, severity }] });

/** Bash must find a variable unset in each flagged sample, and in no accepted one. */
function agreesWithBash(valid, invalid, message) {
  const status = (code) => runBash(`set -u\n${code}\nf one`).status;
  for (const code of valid) expect(status(code), code).toBe(0);
  for (const code of invalid) expect(status(code), code).not.toBe(0);
  return tester.run(rule, { valid, invalid: invalid.map(flagged(message)) });
}

test("a near spelling is an error, or a warning where the two may be meant to differ", () =>
  tester.run(rule, {
    invalid: [
      ...[
        fn('local row_count=1; echo "$rowcount"'),
        fn('local result=1; echo "$reslut"'),
        fn("local retries=1; ((retrries))"),
        `TABLE_NAMES=a\n${fn('echo "$table_names"')}`,
      ].map(flagged("Did you mean", "error")),
      ...[
        fn('local dst=$1; echo "$dsc"'),
        fn('local db_host=$1; echo "$DB_HOST"'),
        fn('local result=1; echo "${resuult:-}"'),
        `DB_CONF_FILE=a\n${fn('cat "$DB_CONF_FILE" "$DB_CONF"')}`,
      ].map(flagged("Did you mean")),
    ],
    valid: [
      fn('echo "$anything $ANY_THING"'),
      fn('local table=1; echo "$tables"'),
      fn('local table1=1; echo "$table2"'),
      fn('local pad_left=1 lpadding=1; echo "$rpadding"'),
      fn('local db_host; db_host=$DB_HOST; echo "$db_host"'),
      fn('local db_host=1; [ -n "$DB_HOST" ]'),
      fn('local db_opts=(-q); db_opts+=($DB_OPTS); psql "${db_opts[@]}"'),
    ],
  }));

test("a name that something else may set is no misspelling", () => {
  const code = fn('local row_count=1; prepare; echo "$rowcount"');
  const beside = (other) => ({ code, files: { "lib/other.sh": `${other}\n` } });
  return tester.run(rule, {
    valid: [
      beside("rowcount=1"),
      beside("g() { read -r rowcount; }"),
      beside("g() { rowcount=1 f; }"),
      beside("g() { local rowcount=1; f; }"),
      beside('store() { printf -v "$1" x; }\ng() { store rowcount; }'),
      beside("g() { exec {rowcount}>&1; }"),
      code.replace("prepare", 'eval "$1"'),
      code.replace("prepare", 'source "$1"'),
      code.replace("prepare", "$(declarations)"),
    ],
    invalid: [beside("g() { local rowcount=1; }"), beside("g() { f; local rowcount=1; }")],
  });
});

test("an assignment that nothing reads, beside its twin", () =>
  tester.run(rule, {
    valid: [
      fn('local result=0; reslt=1; echo "$result $reslt"'),
      fn('local _row_count=$1; ROW_COUNT=$((_row_count - 1)); echo "$_row_count"'),
      fn('local result=$1; __result=$result; echo "$result"'),
      fn('local result=0; export reslt=1; echo "$result"'),
      `${fn('local result=0; reslt=1; echo "$result"')}g() { echo "$reslt"; }`,
    ],
    invalid: [fn('local result=0; reslt=1; echo "$result"')].map(flagged("Nothing reads 'reslt'")),
  }));

test("another function's variable", () => {
  const show = 'show() { echo "$table"; }\n';
  return agreesWithBash(
    [
      show + fn("local table=$1; show"),
      `${show}middle() { show; }\n${fn("for table; do middle; done")}`,
      `${show}each() { local table=a; "$1"; }\n${fn("each show")}`,
      `${show}job_a() { show; }\n${fn('local table=a job; for job in $(compgen -A function job_); do "$job"; done')}`,
      `show() { echo "\${table:-}"; }\ng() { local table=a; }\n${fn("show")}`,
    ],
    [
      `${show}g() { local table=a; }\n${fn("show")}`,
      `${show}g() { for table in a; do :; done; }\n${fn("show")}`,
      show + fn("show; local table=$1"),
    ],
    "belongs to",
  );
});

test("a read before the assignment", () =>
  agreesWithBash(
    [
      fn('local url && url=$1; echo "$url"'),
      fn('local last; for word in a b; do [ "$word" = a ] || echo "$last"; last=$word; done'),
      `fill() { url=a; }\n${fn('local url; fill; echo "$url"; url=b')}`,
      `fill() { local -n out=$1; out=a; }\n${fn('local url; fill url; echo "$url"; url=b')}`,
      `url=a\n${fn('echo "$url"; local url=b')}`,
    ],
    [
      fn('local url; echo "$url"; url=$1'),
      fn('echo "$url"; local url=$1'),
      fn('local host=$1 url="//$host"'),
      fn('local url; if [ "$1" ]; then echo "$url"; else url=a; fi'),
      "path=$base/x\nbase=/srv\nf() { :; }",
    ],
    "has no value yet",
  ));

test("a global that may have its first value from outside", () =>
  tester.run(rule, {
    valid: [
      'rm -f "$log"\nif [ "$1" ]; then log=$1; fi\n',
      'hooks="$APP_HOOKS:/etc/app"\nexport APP_HOOKS=$hooks\n',
      'APP_COLOR=$(yes_or_no "$APP_COLOR")\n',
      'login "$APP_KEY"\nAPP_KEY=$(escape)\n',
      'f() { local APP_HOST="$(tr a b <<<"$APP_HOST")"; echo "$APP_HOST"; }',
      'saved=$APP_MODE\nAPP_MODE=quiet\necho "$saved"\n',
    ],
  }));

test("a local that starts empty on purpose, or is left for a callee to fill", () =>
  tester.run(rule, {
    valid: [
      'local list; list="$list a"',
      "local count; ((count > 0)); count=1",
      'local seen; [ -z "$seen" ]; seen=1',
      "local seen; [[ $1 && ! $seen ]]; seen=1",
      'local table=$1; show() { echo "$table"; }; each_row show',
      'local word; _parse_words; echo "$word"',
    ].map(fn),
    invalid: [fn('local word; echo "$word"')].map(flagged("nothing gives it a value")),
  }));

test("a test for emptiness, where a script has set -u on", async () => {
  const script = (body, options = "set -u") => ({
    code: `#!/bin/bash\n${options}\nstop() { exit 0; }\n${fn(body)}f\n`,
    filename: "bin/run",
    executable: true,
  });
  const invalid = [
    script('local found; if [ "${1-}" ]; then found=1; fi; if [[ $found ]]; then :; fi'),
    script("if ! [[ $DB_PORT =~ ^[0-9]+$ ]]; then DB_PORT=1; fi"),
  ];
  const valid = [
    script('if [ -z "$DB_TRACE" ]; then DB_TRACE=1; fi', ""),
    script('if [ -n "${DB_TRACE-}" ]; then :; fi'),
    script("local found; if (($#)); then found=1; fi; if [[ $# -gt 0 && -z $found ]]; then :; fi"),
    script("if [[ -v DB_TRACE && -n $DB_TRACE ]]; then :; fi"),
    script('local found; if [ "${1-}" ]; then found=1; else stop; fi; [[ $found ]]'),
  ];
  const atTopLevel = (code) => ({ ...script(":"), code: `#!/bin/bash\nset -u\n${code}\n` });
  invalid.push(atTopLevel('if [ -z "$DB_PORT" ]; then DB_PORT=1; fi'));
  const ofSetting = 'if [ -n "$DB_SHELL" ]; then :; fi';
  await tester.run(rule, { valid: [atTopLevel(ofSetting), script(ofSetting)] });
  for (const { code } of invalid) expect(runBash(code).status, code).not.toBe(0);
  for (const { code } of valid) expect(runBash(code).status, code).toBe(0);
  await tester.run(rule, { valid, invalid });
});

test("a local whose name is put together for a callee", () => {
  const code = (word) => `fill() { :; }\nf() { local opt_size; fill "${word}"; echo "$opt_size"; }`;
  return tester.run(rule, { valid: [code("opt_$1")], invalid: [code("other_$1")] });
});

test("a local that an option parser fills by its name", () => {
  const code = (parser) =>
    `parse() { ${parser}; }\nf() { local spec=([p]=target=) target; parse "$@"; ls "$target"; target=/; }`;
  return tester.run(rule, { valid: [code('eval "${spec[p]}$1"')], invalid: [code('echo "${spec[p]}"')] });
});
