import { test } from "vitest";
import rule from "../../src/rules/hygiene/temp-cleanup.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const tester = new RuleTester();
const fn = (body) => `db::dump() {\n  local tmp; tmp=$(mktemp) || return\n  date >"$tmp"\n  ${body}\n}\n`;

test("accepts a name that is removed or passed on", () =>
  tester.run(rule, {
    valid: [
      ...[
        `rm -f "$tmp"`,
        `sudo /bin/rm -- "\${tmp:?}"`,
        `mv "$tmp" "$1"`,
        `trap 'rm -f "$tmp"' RETURN`,
        `trap "rm -f $tmp" EXIT`,
        `printf '%s' "$tmp"`,
        `printf -v "$1" %s "$tmp"`,
        `returnClean 0 "$tmp"`,
        `run::remove_at_exit "$tmp"`,
        `find "$tmp" -delete`,
        `ls "$tmp" | xargs rm`,
        `"$callback" "$tmp"`,
        `cat <<E\nkept in $tmp\nE`,
        `local all=("$tmp"); for f in "\${all[@]}"; do rm "$f"; done`,
        `DB_RESULT=$tmp`,
      ].map(fn),
      `${fn('db::drop "$tmp"')}db::drop() { rm -f "$1"; }`,
      `${fn("db::drop")}db::drop() { rm -f "$tmp"; }`,
      { code: fn('fs::drop "$tmp"'), files: { "lib/fs.sh": 'fs::drop() { rm "$1"; }' } },
      `db::a() { mktemp -d; }`,
      `db::a() { REPLY=$(mktemp); }`,
      `db::a() { local -n out=$1; out=$(mktemp); date >"$out"; }`,
    ],
    invalid: [
      { code: fn(`cat "$tmp"`), findings: [{ line: 2, text: "mktemp", message: /'tmp'/ }] },
      fn(`echo "$(cat "$tmp")"; echo more >>"$tmp"; rm -f "$other"`),
      fn(`local copy=$tmp; wc -l "$copy"`),
      `${fn('db::size "$tmp"')}db::size() { wc -c <"$1"; }`,
      `${fn(":")}db::other() { local tmp=$1; rm "$tmp"; }`,
      'db::a() { local d="`mktemp -d || mktemp -d -t x`"; make -C "$d"; }',
      `db::a() { local t; t=$(catchEnvironment "$h" mktemp) || return; date >"$t"; }`,
      `db::a() { local t=$(mktemp "\${TMPDIR:-/tmp}/a.XXXXXX"); date >"$t"; }`,
      { code: `db::a() { cd "$(mktemp -d)" && make; }`, findings: [{ message: /keep its name/ }] },
    ],
  }));

test("leaves alone what needs no removal of its own", () =>
  tester.run(rule, {
    valid: [
      `db::a() { local t=$(mktemp -u); date >"$t"; }`,
      `db::a() { local t=$(mktemp "$work/a.XXXXXX"); date >"$t"; }`,
      `db::a() { local t=$(mktemp -p "$work"); date >"$t"; }`,
      `db::a() { cd "$(mktemp -d)" && make; rm -r "$PWD"; }`,
    ],
    invalid: [],
  }));

test("follows a global into the files loaded with this one", () => {
  const code = `db::a() { DB_TMP=$(mktemp); date >"$DB_TMP"; }`;
  return tester.run(rule, {
    valid: [{ code, files: { "run.sh": '. lib/db.sh\ndb::a\nrm "$DB_TMP"' } }],
    invalid: [{ code, files: { "run.sh": ". lib/db.sh\ndb::a" } }],
  });
});

test("leaves a test's files to a runner that sets TMPDIR", () => {
  const files = { "bin/run-tests": '#!/bin/bash\nexport TMPDIR="$PWD/scratch"\n' };
  const code = fn(":");
  return tester.run(rule, {
    valid: [{ code, files, filename: "test/db.sh" }],
    invalid: [
      { code, files },
      { code, filename: "test/db.sh" },
      { code, files: { "bin/deploy": files["bin/run-tests"] }, filename: "test/db.sh" },
    ],
  });
});

test("sees a removal that a callee puts together as a string", () => {
  const through = (line) =>
    `db::use() { local cmd="${line} $1"; eval "$cmd"; }\ndb::a() { local dir; dir=$(mktemp -d); db::use "$dir"; }`;
  return tester.run(rule, { valid: [through("rm -rf")], invalid: [through("ls")] });
});

test("tells by a function's body whether it runs mktemp", () => {
  const through = (name, body) =>
    `${name}() { ${body}; }\ndb::a() { local t; t=$(${name} mktemp); date >"$t"; }`;
  return tester.run(rule, {
    valid: [through("catchName", 'type -P "$1"')],
    invalid: [through("db::must", '"$@" || exit')],
  });
});
