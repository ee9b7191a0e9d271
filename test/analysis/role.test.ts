import { describe, expect, test } from "vitest";
import { mergeIdioms } from "../../src/analysis/project/idioms.js";
import { inferRole, roleFromPath } from "../../src/analysis/intent/role.js";
import { readShebang } from "../../src/analysis/tree/shebang.js";
import { hasLoadGuard } from "../../src/analysis/intent/load-effects.js";
import { loadParser } from "../../src/syntax/parse.js";

const parser = await loadParser();
const decide = (path, code, idioms = {}) =>
  inferRole(path, parser.parse(code), readShebang(code), mergeIdioms([idioms]));
const BASH = "#!/usr/bin/env bash\n";
const FN = "db::open() { :; }\n";
const GUARD = '[[ $0 == "${BASH_SOURCE[0]}" ]]';

describe("inferRole", () => {
  test.each([
    ["script", true, 1, 10],
    ["library", false, 1, 10],
    ["library", true, 1, 9],
    ["library", true, 4, 11],
  ])(
    "under lib/ it is a %s if executable is %s, with %i functions and %i commands",
    (role, executable, functions, commands) => {
      const script = parser.parse(FN.repeat(functions) + "mkdir -p x\n".repeat(commands));
      expect(inferRole("lib/db.sh", script, undefined, mergeIdioms([]), executable).role).toBe(role);
    },
  );

  test.each([
    ["lib/db.sh", `${BASH}${FN}mkdir -p x`, "it sits under lib/"],
    ["lib/db", `${BASH}${FN}mkdir -p x`, "it sits under lib/"],
    ["lib/db.sh", `${BASH}. "$(dirname "$0")/init.sh"\n${FN}mkdir -p x`, "it sits under lib/"],
    ["a/modules/b/db.sh", `${BASH}${FN}echo loaded`, "it sits under modules/"],
    ["lib/db.sh", `${BASH}${FN}${GUARD} && main "$@"`, "it sits under lib/"],
    ["db.sh", `${FN}echo loaded`, "it defines functions and has no shebang"],
    ["bin/db", `${BASH}# bashlint role=library\nmain "$@"`, 'it says "# bashlint role=library"'],
    ["test/db.sh", `# bashlint role=library\n${FN}`, 'it says "# bashlint role=library"'],
  ])("%s is a library: %j", (path, code, reason) => {
    expect(decide(path, code)).toMatchObject({ role: "library", reason });
  });

  test.each([
    "set -euo pipefail; shopt -s extglob",
    'readonly A=$(pwd); declare -a B; : "${C:=1}"; export D',
    'source "$dir/a.sh" || exit 1; . b.sh "$@"; require text',
    '[ -z "${DB_LOADED-}" ] || return 0',
    'if ! command -v sqlite3 >/dev/null; then echo "no sqlite3" >&2; return 1; fi',
    "if uname | grep -q Darwin; then a() { :; }; else a() { false; }; fi",
    `if ${GUARD}; then echo "source me" >&2; exit 1; fi`,
    'for f in parts/*.sh; do . "$f"; done',
  ])("a library may say: %s", (code) => {
    expect(decide("db.sh", `${BASH}${FN}${code}`).role).toBe("library");
  });

  test.each([
    ["lib/db.sh", "A=1", "it defines no function"],
    ["lib/db.sh", `${FN}main "$@"`, "it hands over to 'main'"],
    ["lib/db.sh", `${FN}db::open \${1+"$@"} || exit`, "it hands over to 'db::open'"],
    ["db.sh", `${FN}app::main`, "it hands over to 'app::main'"],
    ["db.sh", `${FN}"cmd_$1" "\${@:2}"`, "it hands over to an entry point"],
    ["bin/db", `${BASH}${FN}if ${GUARD}; then main "$@"; fi`, "it hands over to 'main'"],
    ["db.sh", `${FN}case $1 in start | stop) "db::$1" ;; esac`, "it hands over to an entry point"],
    ["bin/db", `${BASH}${FN}db::open x`, "it has a shebang and runs commands at its top level"],
    ["bin/db", `${BASH}${FN}make || exit 1`, "it has a shebang and runs commands at its top level"],
    [
      "example/modules/db",
      `${BASH}. "$(dirname "$0")/init.sh"\n${FN}db::open x`,
      "it has a shebang and runs commands at its top level",
    ],
    ["usr/lib/db/scan.sh", `${BASH}${FN}db::open x`, "it has a shebang and runs commands at its top level"],
    ["lib/db.sh", `# bashlint role=script\n${FN}`, 'it says "# bashlint role=script"'],
  ])("%s is a script: %j", (path, code, reason) => {
    expect(decide(path, code)).toMatchObject({ role: "script", reason });
  });

  test("a role in a here-document, or an unknown one, settles nothing", () => {
    expect(decide("db.sh", `db::a() { cat <<E\n# bashlint role=test\nE\n}`).role).toBe("library");
    expect(decide("db.sh", `# bashlint role=constructor\n${FN}`).role).toBe("library");
  });

  test("a framework's importers and declarations may stand in a library", () => {
    const code = `${BASH}${FN}import a\nclass Db`;
    const importers = [{ command: "import", loadsEach: true, resolve: () => ({ kind: "unknown" }) }];
    expect(decide("db.sh", code).role).toBe("script");
    expect(decide("db.sh", code, { importers, topLevelCommands: ["class"] }).role).toBe("library");
  });
});

test.each([
  ["test/a.sh", "test"],
  ["lib/tests/a.sh", "test"],
  ["spec/a.bash", "test"],
  ["db_test.sh", "test"],
  ["db-tests.sh", "test"],
  ["test-db.sh", "test"],
  ["lib/test.sh", "test"],
  ["lib/latest.sh", "library"],
  ["libs/testing.sh", "library"],
  ["bin/test", "script"],
  ["bin/lib", "script"],
  ["contest/a.sh", "script"],
])("by its path alone, %s is a %s", (path, role) => {
  expect(roleFromPath(path).role).toBe(role);
});

test.each([
  ['[ -z "${A-}" ] || return 0\nA=1', true],
  ["if declare -F a >/dev/null; then return; fi", true],
  ['if [ -z "$A" ]; then A=1; . b.sh; fi', true],
  ['[ -n "$A" ] || { A=1; source b.sh; }', true],
  ['if [ -z "$A" ]; then A=1; fi; . b.sh', false],
  ["a() { return; }; . b.sh", false],
  ["(return 0 2>/dev/null) || main", false],
])("hasLoadGuard(%j) is %s", (code, expected) => {
  expect(hasLoadGuard(parser.parse(code))).toBe(expected);
});
