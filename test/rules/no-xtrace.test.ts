import { it } from "vitest";
import rule from "../../src/rules/conventions/no-xtrace.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const tester = new RuleTester({ filename: "bin/run.sh" });

it("passes its own examples", () => new RuleTester().run(rule));

it.each([
  "set +x",
  "set -- -x",
  "set -x +x",
  "set -euo pipefail",
  "shopt -uo xtrace",
  "[[ $TRACE ]] && set -x",
  'if [ -n "$1" ]; then set -x; fi',
  "case $1 in -d) set -x ;; esac",
  "case $1 in --trace) say hello; set -x; shift ;; esac",
  'if [ -n "$APP_VERBOSE" ]; then set -x; env; fi',
  'if [ -n "$CI" ]; then PS4=+; exec 2>log; set -x; fi',
  "[[ $- != *x* ]] || { set -x; make; }",
  'if [ -z "$DEBUG" ]; then make; else set -x; make; fi',
  'app::runTraced() { set -x; "$@"; }',
  "(set -x; make)",
  "x=$(set -x; make)",
  "traceTo() { local a b; a=1; b=2; c=3; d=4; exec 9>log; BASH_XTRACEFD=9; PS4=+; set -x; }",
  "profileOn() { PS4='+$SECONDS '; exec 2>log; set -x; }",
  "debugOn() { PS4='+ '; set -x; }",
  'f() { [ -n "$DEBUG" ] || return 0; set -x; }',
  'f() { if [ -z "$TRACE" ]; then return; fi; set -x; }',
  "echo set -x # set -x\ncat <<EOF\nset -x\nEOF",
  "#!/bin/bash -e\nmake",
])("accepts %j", (code) => tester.run(rule, { valid: [code] }));

it.each([
  ["a\n  set -x\nb\n", "a\nb\n"],
  ['set "-x"\na', "a"],
  ["a\n\nset -x\n\nb", "a\n\nb"],
  ["set -eux", "set -eu"],
  ["set '-xe'", "set '-e'"],
  ["set -x -e", "set -e"],
  ["set -euxo pipefail", "set -euo pipefail"],
  ["set -xo pipefail", "set -o pipefail"],
  ["set -eo xtrace -o pipefail", "set -e -o pipefail"],
  ["set -o errexit -o xtrace", "set -o errexit"],
  ["set -x -- a b", "set -- a b"],
  ["builtin set -o xtrace\na", "a"],
  ["shopt -so xtrace\na", "a"],
  ["shopt -s -o xtrace errexit", "shopt -s -o errexit"],
  ["#!/bin/bash -x\na", "#!/bin/bash\na"],
  ["#!/usr/bin/env -S bash --norc -ex\na", "#!/usr/bin/env -S bash --norc -e\na"],
  ["set -x # why\na", "# why\na"],
  ["set -x; a", "a"],
  ["a; set -x\nb", "a\nb"],
  ["a; set -x; b", "a; b"],
  ["a & set -x\nb", "a & :\nb"],
  ["set -x && a", "a"],
  ["set -x || a", ": || a"],
  ["f() { set -x; }", "f() { :; }"],
  ["f() { set -x; a; }", "f() { a; }"],
  ["f() {\n  set -x\n  set -x\n}", "f() {\n  :\n}"],
  ["f() { a; set -x; }", "f() { a; :; }"],
  ["a\nset -x\nexit", "a\n:\nexit"],
  ["a\nset -x\nb=$?", "a\n:\nb=$?"],
  ["set -x\na 2>log\nb >&2", "a 2>log\nb >&2"],
  ["for f in a; do\n  set -x\n  b\ndone", "for f in a; do\n  b\ndone"],
  ['f() { [ -f "$1" ] || return 1; set -x; a; }', 'f() { [ -f "$1" ] || return 1; a; }'],
  ["debugAll() { set -x; a; b; c; d; e; f; g; h; }", "debugAll() { a; b; c; d; e; f; g; h; }"],
  ["if [ -d out ]; then set -x; make; fi", "if [ -d out ]; then make; fi"],
  ["case $1 in push) set -x; git push ;; esac", "case $1 in push) git push ;; esac"],
  ["[ -x tool ] && { set -x; ./tool; }", "[ -x tool ] && { ./tool; }"],
  ["backtrace() { set -x; caller; }", "backtrace() { caller; }"],
  ['set -x "$@"', null],
  ["set -x >log", null],
])("fixes %j", (code, output) => tester.run(rule, { invalid: [{ code, output }] }));

it.each([
  ["f() { PS4=+; set -x; a; }", "f() { PS4=+; a; }"],
  ["#!/bin/bash -x\nexport PS4=+", "#!/bin/bash\nexport PS4=+"],
  ...[
    "exec {BASH_XTRACEFD}>log\nset -x\na",
    "exec 2>log\nset -x\na",
    "exec &>log\nset -x\na",
    "{\nset -x\na\n} 2>log",
    "f() {\nset -x\na\n} >&log",
    "f() {\nset -x\na\n}\nf 2>log",
    "set -x\na\n{ set +x; } 2>/dev/null",
    "set -x\na\nset +o xtrace",
    "set -x\na\nset -",
    "f() {\nlocal -\nset -x\na\n}",
    'old=$(set +o)\nset -x\na\neval "$old"',
  ].map((code) => [code, code.replace("set -x\n", "")]),
])("fixes a trace that is looked after only when asked: %j", (code, unsafeOutput) =>
  tester.run(rule, { invalid: [{ code, output: null, unsafeOutput }] }),
);

it("leaves alone a test that is traced as a whole, and no other tracing in a test", () =>
  new RuleTester({ filename: "test/run.sh" }).run(rule, {
    valid: ["set -ex", "set -ex\nset +x\nset -x", "set -xeuo pipefail", "#!/bin/sh -eux\na"],
    invalid: ["set -x\na", "#!/bin/bash -x\na", "a\nset -x\nb", "check() { set -ex; }"],
  }));

it("reports a debugging pair, however little it encloses", () =>
  tester.run(rule, {
    invalid: [
      'set -x\ncurl -H "Authorization: $token" "$url"\nset +x',
      "deploy() {\n  set -x\n  make install\n  set +x\n}\ndeploy",
      "set -x\nmake\nmake install\nset +x",
      "set -x\nbuild_all\nset +x",
      { filename: "lib/db.sh", code: "db::open() { set -x; sqlite3 db; set +x; }" },
    ],
  }));
