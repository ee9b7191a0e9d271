import { describe, expect, it } from "vitest";
import rule from "../../src/rules/flow/no-stale-status.js";
import { RuleTester } from "../../src/runner/rule-tester.js";
import { runBash } from "./run-bash.js";

const tester = new RuleTester();
const library = `say() { printf '%s\\n' "$1" >&2; }
complain() { echo "$1" >&2; return 1; }
check() { [ $? -eq 0 ] || exit 1; }
leave() { local status=$?; say bye; exit "$status"; }
fatal() { local status=$?; ((status)) || status=1; exit "$status"; }
`;
const sample = (body) => ({ code: `db::run() {\n${body}\n}\n`, files: { "lib/log.sh": library } });
/** `work` fails with 7. */
const statusOf = (body) => runBash(`${library}work() { return 7; }\n${sample(body).code}db::run`).status;

it("passes its own examples", () => tester.run(rule));

describe("reports a status that bash has replaced", () => {
  it.each([
    ["if ! work; then return $?; fi", "'!'"],
    ['if ! out=$(work); then rc=$?; return "$rc"; fi', "'!'"],
    ["! work && return $?", "'!'"],
    ["work; if [ $? -ne 0 ]; then return $?; fi", "a test"],
    ["work; [[ $? == 0 ]] || return $?", "a test"],
    ["work; if (($? == 0)); then :; elif (($? == 7)); then return 7; fi", "a test"],
    ['work; rc=$?; if [ "$rc" -gt 0 ]; then exit $?; fi', "a test"],
    ['work; rc=$?; if [ $? -ne 0 ]; then return "$rc"; fi', "an assignment"],
    ['work; local rc; rc=$?; return "$rc"', "'local'"],
    ["local out=$(work); [ $? -eq 0 ] || return 7", "'local'"],
    ["local out=$(work); return $?", "'local'"],
    ["work; IFS=$old; return $?", "an assignment"],
    ["work; echo $?; return $?", "'echo'"],
    ["work; unset a; case $? in 7) return 7;; esac", "'unset'"],
    ["work; >/dev/null; [ $? -eq 0 ] || return 7", "a redirect"],
    ["work || { echo failed; return $?; }", "'echo'"],
    ["work || { say failed; return $?; }", "'say'"],
    ['work || true; rc=$?; return "$rc"', "'true'"],
    ["work & [ $? -eq 0 ] || return 7", "wait"],
    ['true | work; a=${PIPESTATUS[0]}; return "${PIPESTATUS[1]:-0}"', "PIPESTATUS"],
  ])("%s", async (body, message) => {
    await tester.run(rule, { invalid: [{ ...sample(body), findings: [{ message, severity: "error" }] }] });
    expect(statusOf(body)).not.toBe(7);
  });

  it.each([
    ["if work; then return 0; fi; return $?", "'if'"],
    ["work; local a; check", "check begins by reading"],
    ["if ! work; then leave; fi", "leave begins by reading"],
  ])("as a warning: %s", async (body, message) => {
    await tester.run(rule, { invalid: [{ ...sample(body), findings: [{ message, severity: "warning" }] }] });
    expect(statusOf(body)).toBe(0);
  });
});

it.each([
  'work; local rc=$?; return "$rc"',
  "work || return $?",
  "if work; then :; else return $?; fi",
  'work && rc=$? || rc=$?; return "$rc"',
  'work; echo done && rc=$? || rc=$?; echo "$rc"',
  'if ! work; then leave "no luck"; fi',
  '[ -f a ] && rc=$? || rc=$?; return "$rc"',
  "[[ a =~ $1 ]] || (($? == 2))",
  "[ -f a ] || return $?",
  "work || { complain failed; return $?; }",
  "if [ -f a ]; then work; fi; return $?",
  'out=$(work); echo "$out"; return $?',
  "echo a >file; [ $? -eq 0 ] || return 1",
  "declare -F work >/dev/null; [ $? -eq 0 ] || return 1",
  "RESULT=$1; return $?",
  `echo "built on $(uname)"; rc=$?; trap '' EXIT; exit "$rc"`,
  "[ -f a ] || work || return 1; return $?",
  "if [ -f a ]; then check; fi",
  "shift; export A=1; exit $?",
  "true; check",
  "work; check",
  "work || leave",
  "if ! work; then fatal; fi",
  'true | work; a=${PIPESTATUS[0]} b=${PIPESTATUS[1]}; return "$b"',
])("accepts %s", (body) => tester.run(rule, { valid: [sample(body)] }));
