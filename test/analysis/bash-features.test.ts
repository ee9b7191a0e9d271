import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import * as additions from "../../src/analysis/tree/bash-additions.js";
import { newerFeatures } from "../../src/analysis/tree/bash-features.js";
import { versionTestResult } from "../../src/analysis/tree/version-test.js";
import { loadParser } from "../../src/syntax/parse.js";
import { INTERACTIVE_VARIABLES, SAMPLES } from "./bash-samples.js";

const parser = await loadParser();
const { isOlder } = additions;
const namesIn = (code, version) => newerFeatures(parser.parse(code), version).map(({ name }) => name);
const RELEASES = ["3.2", "4.0", "4.1", "4.2", "4.3", "4.4", "5.0", "5.1", "5.2", "5.3"];
const ALL = [...SAMPLES, ...INTERACTIVE_VARIABLES];

test.each(ALL)("%s added %s", (since, name, code) => {
  expect(namesIn(code, RELEASES[RELEASES.indexOf(since) - 1])).toContain(name);
  expect(namesIn(code, since)).toEqual([]);
});

test("every entry of the tables has a sample", () => {
  const sampled = ALL.map(([, name]) => name.replace(/^'(local|typeset) /, "'declare "));
  const expected = [
    ...[...additions.NEW_BUILTINS.keys(), ...additions.NEW_FLAGS.keys()].map((name) => `'${name}'`),
    ...[...additions.NEW_SHELL_OPTIONS.keys()].map((name) => `The shell option ${name}`),
    ...[...additions.NEW_COMPLETION_OPTIONS.keys()].map((name) => `'complete -o ${name}'`),
    ...[...additions.NEW_VARIABLES.keys()].map((name) => `$${name}`),
    ...[...additions.NEW_TRANSFORMATIONS.keys()].map((letter) => `'\${a@${letter}}'`),
    ...additions.NEW_SETTINGS.keys(),
  ];
  expect(expected.filter((name) => !sampled.includes(name))).toEqual([]);
});

// BASHLINT_TEST_BASH names another bash to hold the tables against, such as 3.2.
describe.each([...new Set(["bash", process.env.BASHLINT_TEST_BASH ?? "bash"])])("the real %s", (bash) => {
  const run = (code) => spawnSync(bash, ["-c", code], { encoding: "utf8", stdio: "pipe" });
  const version = run('echo "$BASH_VERSION"').stdout.trim();

  test.each(SAMPLES)("agrees that %s added %s", (since, _, code) => {
    expect(run(code).status === 0).toBe(!isOlder(version, since));
  });

  test.each(["@", "*"])("takes an empty ${a[%s]} for unset only before 4.4", (all) => {
    expect(run(`set -u; a=(); : "\${a[${all}]}"`).status === 0).toBe(!isOlder(version, "4.4"));
    expect(run(`set -u; a=(); : \${a[@]+"\${a[${all}]}"}`).status).toBe(0);
  });
});

test.each([
  `echo 'declare -A a' "a |& b" # mapfile`,
  `declare -a a; declare +x b; declare -f g; export -n c; read -n 1 -d N -p -i x`,
  `read -rp "-N" a; read -t 1 a; read -dN a; kill -KILL 1; kill -s KILL 1`,
  `[ "$1" = -v ] || [[ -v == "$1" ]] || [ -v = "$1" ] || [ -v ] || [[ $1 == -R ]]`,
  `echo "\${a: -1}" "\${a:-1}" "\${a:(-2):1}" "\${a:1:n-1}" "\${a:-x:-1}" "\${a[n-1]}" "\${a[@]: -1}"`,
  `echo "\${a/,/^}" "\${a%,}" "\${!prefix@}" "\${@}" "\${a:x?1:-1}"`,
  `echo {1..10} {0..9} "{01..10}" {a,b}; a={01..10}`,
  String.raw`echo '\u0041' $'\\u0041'; printf '%%(x)T %s\n' '%Q'; PS1=$'\u@\h'`,
  `true &>/dev/null; shopt -q globstar; shopt -s extglob; wait "$!"`,
])("finds nothing newer than 3.2 in: %s", (code) => {
  expect(namesIn(code, "3.2")).toEqual([]);
});

test("-1 is an ordinary key of an associative array", () => {
  expect(namesIn(`declare -A a; a[-1]=x; echo "\${a[-1]}"`, "4.0")).toEqual([]);
});

test("gives plain spans, in order, and takes a full version string", () => {
  expect(newerFeatures(parser.parse(`a |& b; c &>>d; wait -n`), "3.2.57(1)-release")).toEqual([
    { start: 2, end: 4, name: "'|&'", since: "4.0" },
    { start: 10, end: 14, name: "'&>>'", since: "4.0" },
    { start: 21, end: 23, name: "'wait -n'", since: "4.3" },
  ]);
});

test.each([
  ["((BASH_VERSINFO[0] >= 4))", false, true],
  ["(( BASH_VERSINFO < 4 ))", true, false],
  [
    '[ "${BASH_VERSINFO[0]}" -gt 4 -o "${BASH_VERSINFO[0]}" -eq 4 -a "${BASH_VERSINFO[1]}" -ge 3 ]',
    false,
    true,
  ],
  ["[[ ${BASH_VERSINFO[0]}${BASH_VERSINFO[1]} -lt 44 ]]", true, false],
  ["((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 302))", true, true],
  ["[[ ! ${BASH_VERSION%%.*} -ge 4 ]]", true, false],
  ["[[ $BASH_VERSION == 3.* ]]", undefined, undefined],
  ["((BASH_VERSINFO[0] >= wanted))", undefined, undefined],
])("works out %s", (code, in32, in44) => {
  expect([versionTestResult(code, "3.2"), versionTestResult(code, "4.4")]).toEqual([in32, in44]);
});
