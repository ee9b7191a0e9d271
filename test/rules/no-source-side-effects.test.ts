import { test } from "vitest";
import rule from "../../src/rules/hygiene/no-source-side-effects.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const tester = new RuleTester();
const lib = (code) => `db::open() { sqlite3 "$1"; }\n${code}\n`;
const five = (call) => Array(5).fill(call).join("\n");

test("allows definitions, assignments, imports and load guards", () =>
  tester.run(rule, {
    valid: [
      `readonly DB_HOME=$(cd "$(dirname "$BASH_SOURCE")" && pwd); : "\${DB_PORT:=1}"; declare -a DB_ALL`,
      `. "$dir/a.sh" || exit 1; require text; alias q=db::open; complete -F db::open q; export -f db::open`,
      `[[ -n $DB_LOADED ]] && return; printf -v DB_LOADED %s 1`,
      `command -v sqlite3 >/dev/null || { echo "no sqlite3" >&2; return 1; }`,
      `if ! have sqlite3; then log "no sqlite3"; return 1; fi`,
      `if sed --version >/dev/null 2>&1; then DB_SED=gnu; fi; uname | grep -q BSD && DB_SED=bsd`,
      `for name in a b; do eval "db::$name() { :; }"; done`,
      `shopt -s extglob\ndb::a() { :; }\nshopt -u extglob`,
      `DB_SAVED=$(shopt -p extglob)\nshopt -s extglob\neval "$DB_SAVED"`,
      `(cd /; set -e)`,
      `server.port = 80`,
      `_db::colours() { DB_RED=$(tput setaf 1); _db::more; }\n_db::more() { DB_A=1; }\n_db::colours`,
    ].map(lib),
    invalid: [],
  }));

test("allows anything behind a main guard", () =>
  tester.run(rule, {
    valid: [
      `if [[ $0 == "\${BASH_SOURCE[0]}" ]]; then set -e; db::open x; fi`,
      `if [ "$BASH_SOURCE" != "$0" ]; then DB_SOURCED=1; else echo hello; fi`,
      `[ "\${BASH_SOURCE[0]}" = "$0" ] && db::open x`,
      `[[ \${BASH_SOURCE[0]} != "$0" ]] || db::open x`,
      `[[ \${BASH_SOURCE[0]} -ef $0 ]] || return 0\necho hello`,
      `(return 0 2>/dev/null) || db::open x`,
      `if ((\${#BASH_SOURCE[@]} == 1)); then db::open x; fi`,
    ].map(lib),
    invalid: [
      lib(`if [[ $0 != "\${BASH_SOURCE[0]}" ]]; then echo sourced; fi`),
      lib(`[[ $0 == "\${BASH_SOURCE[0]}" ]] || echo sourced`),
    ],
  }));

test("says what each command does to the caller", () =>
  tester.run(rule, {
    valid: [],
    invalid: [
      ["set -euo pipefail", /shell options/],
      ["shopt -s nullglob", /shell options/],
      ["trap db::close EXIT", /replaces the trap/],
      ["cd /var", /changes the directory/],
      ["echo loaded", /'echo' prints/],
      ["echo 1 >state", /'echo' runs/],
      ["exit 0", /use 'return'/],
      ["db::open x", /'db::open' runs/],
      ['"$hook"', /This command runs/],
      ['eval "$(tool init)"', /'eval' runs/],
    ].map(([text, message]) => ({ code: lib(text), findings: [{ line: 2, text, message }] })),
  }));

test("looks inside branches, and reports a list once", () =>
  tester.run(rule, {
    valid: [],
    invalid: [
      { code: lib("mkdir -p x || return"), findings: [{ text: "mkdir -p x" }] },
      { code: lib("[ -d x ] || mkdir x && touch x/y | cat"), findings: 1 },
      { code: lib("if [ -t 1 ]; then\ntput clear\nfi"), findings: [{ line: 3 }] },
    ],
  }));

test("knows the project's own declarations", () =>
  tester.run(rule, {
    valid: [
      { code: lib("about databases"), files: { "lib/meta.sh": "about() { ABOUT=$1; }" } },
      lib(five("register db")),
      { code: "#!/bin/bash\nf() { :; }\necho hello", filename: "bin/tool" },
    ],
    invalid: [
      { code: lib("about databases"), files: { "lib/meta.sh": 'about() { echo "$1"; }' } },
      { code: lib(five("log_info loading")), findings: 5 },
      { code: lib(five("mkdir x")), findings: 5 },
    ],
  }));

test("sees effects in commands that usually only assign, and none in a trial in a subshell", () =>
  tester.run(rule, {
    valid: [
      ": >/dev/null; read -r DB_NAME <name",
      "[[ $DB_TRACE ]] && set -x",
      'echo "$OSTYPE" | grep -q bsd && DB_SED=bsd',
      "if ! (exec 2>/dev/null; : >&3); then DB_FD=1; fi",
      `db::path() { about 'extends PATH'; group db; PATH=$1:$PATH; }\ndb::path /opt`,
    ].map(lib),
    invalid: [
      "set -x",
      "[[ $DB_STRICT ]] && set -ex",
      ": >db.log",
      ">db.log",
      'read -rp "Name? " DB_NAME',
      "exec 3>db.log",
    ].map(lib),
  }));

test("lets a file set up an interactive shell, short of endangering it", () => {
  const code = lib("shopt -s histappend\nmkdir -p ~/.db\necho hello");
  return tester.run(rule, {
    valid: [
      ...["db.plugin.bash", "themes/plain.sh", "completions/db.bash", "profile.d/db.sh"].map((filename) => ({
        code,
        filename,
      })),
      `${code}PS1='db> '`,
      { code: lib("about_plugin db"), files: { "a.plugin.bash": lib(five("about_plugin a")) } },
      `${code}bind -x '"\\C-o": db::open'`,
    ],
    invalid: [
      { code: `${code}db::prompt() { PS1='db> '; }`, findings: 3 },
      { code: `${code}set -e\ncd /\nexit`, filename: "db.plugin.bash", findings: 3 },
    ],
  });
});

test("accepts what a definition needs, and a template", () =>
  tester.run(rule, {
    valid: [
      lib("exec {DB_LOG}>&1"),
      lib("shopt -s expand_aliases\nalias open=db::open"),
      `# Library template\n\n${lib("set -e")}`,
    ],
    invalid: [
      lib("exec 3>&1"),
      lib("exec {DB_LOG}>db.log"),
      lib("shopt -s expand_aliases"),
      lib("shopt -s expand_aliases extglob\nalias open=db::open"),
      `# Fill in a template.\n\n${lib("set -e")}`,
    ],
  }));

test("leaves alone definitions that are computed", () =>
  tester.run(rule, {
    valid: [
      "db::a() { :; }\n$DECLARE -A cache",
      'db::a() { :; }\neval "${COLOR_DEFINITIONS}"',
      'db::copy() { local to=$1; shift; eval "$to$(declare -f "$1")"; }\ndb::copy old_ db::open',
    ],
    invalid: ["db::a() { :; }\n$LS -A cache", 'db::a() { :; }\neval "$SETUP"'],
  }));

test("leaves alone libraries that restate the options of every program that loads them", () => {
  const library = (name) => `set -eu\n${name}::open() { :; }\n`;
  const program = (options) => `#!/bin/bash\n${options}\n. "$(dirname "$0")/../lib/db.sh"\ndb::open\n`;
  const others = { "lib/a.sh": library("a"), "lib/b.sh": library("b") };
  const among = (files) => ({ code: library("db"), files });
  return tester.run(rule, {
    valid: [among({ ...others, "bin/a": program("set -euo pipefail"), "bin/b": program("set -e\nset -u") })],
    invalid: [
      among(others),
      among({ "bin/a": program("set -eu") }),
      among({ ...others, "bin/a": program("set -eu"), "bin/b": program("set -e") }),
    ],
  });
});

test("lets an application set itself up, but not print or run programs", () => {
  const names = Array.from({ length: 20 }, (_, index) => `app::f${index}`);
  const program = `#!/bin/bash\n. "$(dirname "$0")/../lib/db.sh"\n${names.join("\n")}\n`;
  const files = { "lib/app.sh": names.map((name) => `${name}() { make; }\n`).join(""), "bin/app": program };
  const steps = { "lib/a.sh": "a::a() { :; }\napp::f1\n", "lib/b.sh": "b::b() { :; }\napp::f2\n" };
  const loading = (code, more) => ({ code: `db::open() { :; }\n${code}`, files: { ...files, ...more } });
  return tester.run(rule, {
    valid: [loading("shopt -s extglob\ntrap app::f0 ERR\numask 077"), loading("app::f0", steps)],
    invalid: [
      loading("app::f0"),
      ...["echo loaded", "mkdir data", "cd /", "$setup now"].map((code) => loading(code, steps)),
      loading("shopt -s extglob", { "bin/other": program }),
    ],
  });
});

test("knows a project's own import by its name", () =>
  tester.run(rule, {
    valid: ["import lib/text.sh", "core.import logging", 'include "$LIB/text.sh"'].map(
      (code) => `${code}\ndb::a() { :; }`,
    ),
    invalid: ["import -window root shot.png", "db_import dump.sql"].map((code) => `${code}\ndb::a() { :; }`),
  }));

test("accepts the options that it saves and puts back, and no others", () => {
  const around = (save, change, restore = "$DB_SAVED") =>
    `DB_SAVED=${save}\n${change}\ndb::a() { :; }\n${restore}\n`;
  return tester.run(rule, {
    valid: [
      around("$(set +o | grep xtrace)", "set +x"),
      around("`set +o | grep -E 'errexit|nounset'`", "set -eu", 'eval "$DB_SAVED"'),
      around("$(shopt -po xtrace || true)", "set +o xtrace"),
      around('"$(set +o)"', "set -e", 'eval "$DB_SAVED"'),
    ],
    invalid: [
      { code: around("$(set +o | grep xtrace)", "set -e"), findings: [{ text: "set -e" }] },
      { code: around("$(set +o | grep xtrace)", "set +x", "$DB_OTHER"), findings: [{ text: "$DB_OTHER" }] },
    ],
  });
});

test("accepts a refusal to load by a function that ends the shell", () => {
  const refusing = (body) => `db::stop() { echo no; ${body}; }\n[ -n "$DB_HOME" ] || db::stop\n`;
  return tester.run(rule, { valid: [refusing("exit 1")], invalid: [refusing("date")] });
});
