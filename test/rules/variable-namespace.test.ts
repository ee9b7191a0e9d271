import { test } from "vitest";
import rule from "../../src/rules/project/variable-namespace.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const tester = new RuleTester();
const library = (code, more = {}) => ({ code: `${code}\ndb::f() { :; }\n`, ...more });

test("reports a global outside the namespace, once", () =>
  tester.run(rule, {
    valid: ["DB_PORT=1", "DB=1", "_db_cache=1", "DBS_ALL=1", "g() { local PORT=1; export PORT; X=1; }"].map(
      (code) => library(code),
    ),
    invalid: [
      library("PORT=1\nPORT=2", { findings: [{ line: 1, text: "PORT", message: "'DB_PORT'" }] }),
      library("readonly _cache=1", { findings: [{ message: "'_DB_CACHE'" }] }),
      library("g() { export PORT=1; }"),
      library("g() { declare -gA ROWS; }"),
    ],
  }));

test("leaves alone names that are not the library's to choose", () =>
  tester.run(rule, {
    valid: [
      ...[
        "PATH=$PATH:x IFS=,",
        "export LC_ALL=C GIT_DIR=x",
        "export TOKEN",
        "hooks+=(x)",
        "tmp=1\nunset tmp",
      ].map((code) => library(code)),
      library("LOG_LEVEL=1", { files: { "lib/log.sh": 'log::f() { echo "$LOG_LEVEL"; }\n' } }),
      library("ACME_HOME=1", {
        files: { "lib/a.sh": "acme::a::f() { :; }\n", "lib/b.sh": "acme::b::f() { :; }\n" },
      }),
    ],
  }));

test("takes prefix, separator and allow", () =>
  tester.run(rule, {
    valid: [
      library("ACME_PORT=1", { options: { prefix: "acme" } }),
      library("Db__PORT=1", { options: { separator: "__" } }),
      library("PORT=1", { options: { allow: ["P*"] } }),
    ],
    invalid: [
      library("DB_PORT=1", { options: { prefix: "acme" } }),
      library("DB_PORT=1", { options: { separator: "__" } }),
    ],
  }));

test("accepts the name of the project's program, and a setting for a file that is loaded", () => {
  const libraries = { "lib/a.sh": "acme_a() { :; }\n", "lib/b.sh": "acme_b() { :; }\n" };
  const installer = { "setup.sh": '#!/bin/bash\n[ -n "$DRY" ] || make\n' };
  return tester.run(rule, {
    valid: [
      library("ACME_HOME=1", { files: { ...libraries, "bin/acme.sh": "#!/bin/bash\nacme_a\n" } }),
      library("DRY=1\n. ./setup.sh", { files: installer }),
    ],
    invalid: [library("ACME_HOME=1", { files: libraries }), library("DRY=1", { files: installer })],
  });
});

test("needs no version number from the file's name", () =>
  tester.run(rule, {
    valid: [library("UNIT_COLOR=1\nUNIT2_WIDTH=1", { filename: "lib/unit2.sh" })],
    invalid: [library("COLOR=1", { filename: "lib/unit2.sh" })],
  }));

test("a theme's variables are settings, unless a prefix is asked for", () =>
  new RuleTester({ filename: "themes/dark.theme.bash" }).run(rule, {
    valid: [library("SCM_DIRTY=x")],
    invalid: [library("SCM_DIRTY=x", { options: { prefix: "acme" } })],
  }));

test("accepts initials, a prefix that the libraries reserve, and names that cannot change", () => {
  const filename = "lib/data-base.sh";
  const other = (code) => ({ files: { "lib/log.sh": `${code}\nlog::f() { :; }\n` } });
  return tester.run(rule, {
    valid: [
      library("__db_open=1", { filename }),
      library("__acme__path=1", other("__acme__level=1")),
      library("# @deprecated Use DB_FILE.\nFILE=$DB_FILE"),
      library("export VIRTUAL_ENV=/opt/db"),
      library("declare -a precmd_functions"),
    ],
    invalid: [
      library("D_OPEN=1"),
      library("__db_open=1", { filename, options: { prefix: "acme" } }),
      library("__acme__path=1"),
      library("_tmp_file=1", other("_tmp_file=2")),
      library("MAX_ROWS=1", other("MAX_LEVEL=1")),
    ],
  });
});
