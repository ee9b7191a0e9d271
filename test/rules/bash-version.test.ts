import { test } from "vitest";
import rule from "../../src/rules/hygiene/bash-version.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const on = (bashVersion) => new RuleTester({ settings: { bashVersion } });

test("does nothing without bashVersion", () =>
  new RuleTester().run(rule, { valid: ["declare -A a"], invalid: [] }));

test("reports what is newer than bashVersion, and says what to write", async () => {
  await on("3.2").run(rule, {
    valid: [],
    invalid: [
      {
        code: `echo "\${a,,}"`,
        findings: [
          { text: "${a,,}", message: /needs bash 4.0, but bashVersion is 3.2; use 'tr'/, severity: "error" },
        ],
      },
      { code: "mapfile -t a <file", findings: [{ text: "mapfile", message: /while read/ }] },
      { code: "declare -gA a", findings: [{ text: "-gA", message: /needs bash 4.2/ }] },
    ],
  });
  await on("4.2").run(rule, { valid: ["declare -gA a; [[ -v a ]]"], invalid: ["f() { local -n a=$1; }"] });
});

test("leaves alone code that the oldest bash does not reach", () =>
  on("3.2").run(rule, {
    valid: [
      "if ((BASH_VERSINFO[0] >= 4)); then declare -A a; fi",
      "if ((BASH_VERSINFO[0] < 4)); then :; else declare -A a; fi",
      "if ((BASH_VERSINFO[0] < 4)); then :; elif [ -t 1 ]; then declare -A a; fi",
      "[ -t 1 ] && ((BASH_VERSINFO >= 4)) && declare -A a",
      "[[ $BASH_VERSION == 3.* ]] || declare -A a",
      "case $BASH_VERSION in 3.*) ;; *) declare -A a ;; esac",
      "f() { ((BASH_VERSINFO[0] >= 4)) || return; declare -A a; }",
      "f() { local -A a; }\nif ((BASH_VERSINFO[0] < 4)); then echo old; exit 1; fi",
      "modern() { ((BASH_VERSINFO[0] >= 4)); }\nif modern; then declare -A a; fi",
      '((BASH_VERSINFO[0] >= 4)) && NEW=1\nf() { [ -z "$NEW" ] || declare -A a; }',
    ],
    invalid: [
      "if ((BASH_VERSINFO[0] >= 4)); then :; else declare -A a; fi",
      "if ((BASH_VERSINFO[0] >= 4)); then :; fi; declare -A a",
      "((BASH_VERSINFO[0] >= 3)) || exit 1\ndeclare -A a",
      '[ -n "$BASH_VERSION" ] || exit 1\ndeclare -A a',
      "declare -A a\n((BASH_VERSINFO[0] >= 4)) || exit 1",
      "f() { ((BASH_VERSINFO[0] >= 4)) || return; }\ng() { declare -A a; }",
      'echo "$BASH_VERSION"; [ -f a ] || exit; declare -A a',
    ],
  }));

test("leaves alone code that allows for the feature's absence", () =>
  on("3.2").run(rule, {
    valid: [
      "shopt -s globstar 2>/dev/null",
      "if (declare -A a) 2>/dev/null; then :; fi",
      "if type mapfile >/dev/null; then mapfile a; fi",
      `now=\${EPOCHSECONDS:-$(date +%s)}`,
      `if [ -n "\${EPOCHREALTIME-}" ]; then echo "$EPOCHREALTIME"; fi`,
      { code: "mapfile a", files: { "lib/old.sh": "mapfile() { :; }" } },
    ],
    invalid: ["shopt -s globstar", "mapfile a 2>/dev/null", "echo $EPOCHSECONDS"],
  }));

test("reports an array that may be empty under set -u, before 4.4", async () => {
  const use = `ls "\${a[@]}"`;
  const fn = (body) => `f() {\nlocal a=()\n${body}\n}\n`;
  const strict = (body) => `set -u\n${fn(body)}`;
  await on("4.4").run(rule, { valid: [strict(use)], invalid: [] });
  await on("4.3").run(rule, {
    valid: [
      fn(use),
      `${strict(use)}set +u`,
      ...[
        `ls \${a[@]+"\${a[@]}"} "\${a[@]:-}" "\${#a[@]}"`,
        `a+=(x); ${use}`,
        `if [ -t 1 ]; then a+=(x); else a+=(y); fi; ${use}`,
        `[ -t 1 ] && a+=(x); [ \${#a[@]} -gt 0 ] || return; ${use}`,
        `[ -t 1 ] && a+=(x); if [ -t 1 ]; then ${use}; fi`,
        `read -ra a; ${use}`,
        `eval "a=($1)"; ${use}`,
        `((n = $1 < 0)) && a+=(x)\n[ "$1" = 0 ] && a+=(y)\n[ "$1" -gt 0 ] && a+=(z)\n${use}`,
        `for x; do a+=("$x"); done; ${use}`,
        `while read -r x; do [ -z "$x" ] || a+=("$x"); done; ${use}`,
        `case $1 in -v) ;; *) a+=("$1") ;; esac; ${use}`,
      ].map(strict),
      `${strict(`g; ${use}`)}g() { a+=(x); }`,
    ],
    invalid: [
      {
        code: strict(`[ -t 1 ] && a+=(x); ${use}`),
        findings: [{ text: "${a[@]}", message: /'a' may be empty/ }],
      },
      strict(`for x; do case $x in -v) a+=(x) ;; esac; done; echo "\${a[*]}"`),
      { code: fn(use), files: { "run.sh": "#!/bin/bash -u\n. lib/db.sh" } },
    ],
  });
});

test("tells by a function's body whether a guard or a branch ends the shell", () => {
  const codes = [
    "((BASH_VERSINFO[0] >= 4)) || NAME too old\ndeclare -A table",
    'set -u\na=()\nif [ -t 1 ]; then a+=(x); else NAME no; fi\nls "${a[@]}"',
  ];
  const using = (name, body) =>
    codes.map((code) => ({
      code: code.replace("NAME", name),
      files: body ? { "lib/log.sh": `${name}() { ${body}; }\n` } : {},
    }));
  return on("3.2").run(rule, {
    valid: [...using("log::stop", "exit 1"), ...using("die")],
    invalid: [...using("die", "echo no"), ...using("log::stop")],
  });
});
