import { test } from "vitest";
import rule from "../../src/rules/project/no-unused-function.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const tester = new RuleTester();
const helper = "_db_helper() { :; }\n";
const script = (code, more = {}) => ({ filename: "bin/app.sh", code: `#!/bin/bash\n${code}\nls\n`, ...more });

test("reports a private function that nothing refers to", () =>
  tester.run(rule, {
    valid: ["db::open() { :; }", { code: helper, options: { allow: ["_db_*"] } }],
    invalid: [
      {
        code: `${helper}# _db_helper is gone\ndb::open() { :; }`,
        findings: [{ line: 1, text: "_db_helper" }],
      },
      "_db_helper() { _db_helper; }",
      { code: "db::_helper() { :; }", files: { "run.sh": "#!/bin/bash\n. lib/db.sh\nconnect db\n" } },
    ],
  }));

test("counts every kind of reference", () =>
  tester.run(rule, {
    valid: [
      ...[
        "trap '_db_helper; ls' EXIT",
        "complete -F _db_helper db",
        "export -f _db_helper",
        "register _db_helper",
        "hooks+=(_db_helper)",
        '"${1:-_db_helper}"',
        "PS1='$(_db_helper) '",
        '"_db_$1"',
        'local name="_db_$1"',
        "compgen -A function _db_",
      ].map((use) => `${helper}db::f() { ${use}; }`),
      `${helper}db_helper() { local handler="_\${FUNCNAME[0]}"; }`,
      { code: helper, files: { "run.sh": "#!/bin/bash\n_db_helper\n" } },
      { code: helper, files: { "test/db.bats": '@test "x" {\n  _db_helper\n}\n' } },
      `${helper}db::f() { __git_complete db; }`,
    ],
    invalid: [`${helper}other() { "_\${FUNCNAME[0]}"; }`, `${helper}db::f() { "cmd_$1"; }`],
  }));

test("reports any function of a script that is closed to the outside", () =>
  tester.run(rule, {
    valid: [
      script('build() { :; }\n"$@"'),
      script('cmd_build() { :; }\n"cmd_$1"'),
      script("app::build() { :; }\ndispatch app"),
      script("start() { :; }\n. /etc/rc.common"),
      script("start() { :; }", { files: { "other.sh": ". bin/app.sh\n" } }),
      script("command_not_found_handle() { :; }"),
      script("idle() { :; }", { files: { "a.sh": "idle() { :; }\n", "b.sh": "idle() { :; }\n" } }),
    ],
    invalid: [
      script("usage() { :; }"),
      script("usage() { :; }", { files: { "other.sh": "#!/bin/bash\nusage() { ls; }\nusage\n" } }),
    ],
  }));

test("counts a name behind a sigil, and not an option or a file of that name", () =>
  tester.run(rule, {
    valid: [
      ...[":", "@", "+", "!", "%", "::", "git:", "-"].map((mark) => `${helper}SPEC="url ${mark}_db_helper"`),
      `${helper}db::f() { register :_db_helper; }`,
      `${helper}HOOKS=(@_db_helper)`,
      script('pick() { :; }\nspec="a :pick"'),
    ],
    invalid: [
      `${helper}db::f() { other::_db_helper; register other::_db_helper; }`,
      script("pick() { :; }\nls --pick -pick .pick"),
    ],
  }));
