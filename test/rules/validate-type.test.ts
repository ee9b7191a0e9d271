import { test } from "vitest";
import rule from "../../src/rules/hygiene/validate-type.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const tester = new RuleTester();
const call = (args) => `source "$(bashlint runtime path)"\ndb::a() { validate ${args} || return; }\n`;

test("knows the runtime's types and aliases, in any case", () =>
  tester.run(rule, {
    valid: [
      ...["String", "positiveinteger", "URL", "int", "'bool?'", "list:", '"$type"'].map((type) =>
        call(`"$h" ${type} a "$1"`),
      ),
      call(`"$h" String a "$1" "" b "$2"`),
      `${call(`"$h" port a "$1"`)}__validateTypePort() { :; }`,
    ],
    invalid: [
      {
        code: call(`"$h" Strnig a "$1"`),
        findings: [{ text: "Strnig", message: /Did you mean 'String'/, severity: "error" }],
      },
      {
        code: call(`"$h" String a "$1" Colour b "$2"`),
        findings: [{ text: "Colour", message: /define __validateTypeColour/ }],
      },
      call(`"$h" Colour a "$@"`),
      call(`"$h" "" a "$1"`),
    ],
  }));

test("counts arguments where they can be counted", () =>
  tester.run(rule, {
    valid: [
      `"$@"`,
      `"$h" String "\${pair[@]}"`,
      `"$h" String $pair`,
      `$h Colour a`,
      "--help",
      `"$h" String mail "a@$host"`,
    ].map(call),
    invalid: [`"$h" String "$1"`, `String a "$1"`, `"$h" String a "$1" b`, `"$h" String "a@$host"`, ""].map(
      (args) => ({ code: call(args), findings: [{ message: /in threes/ }] }),
    ),
  }));

test("reads a project's own validate, and the aliases of its mapper", () => {
  const files = {
    "lib/validate.sh": `validate() { "__validateType$(_validateTypeMapper "$2")" "$4"; }
__validateTypeInteger() { :; }
_validateTypeMapper() { case $1 in int | "whole?") echo Integer ;; *) echo "$1" ;; esac; }`,
  };
  const using = (type) => ({ files, code: `db::a() { validate "$h" ${type} a "$1"; }` });
  return tester.run(rule, { valid: ["integer", "Int", "'whole?'"].map(using), invalid: [using("String")] });
});

test("stays quiet where validate is some other function", () =>
  tester.run(rule, {
    valid: [
      `db::a() { validate "$1"; }`,
      { code: `db::a() { validate "$1"; }`, files: { "lib/form.sh": "validate() { :; }" } },
      `${call('"$1"')}validate() { :; }`,
    ],
    invalid: [],
  }));
