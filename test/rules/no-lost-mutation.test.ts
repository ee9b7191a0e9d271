import { test } from "vitest";
import rule from "../../src/rules/project/no-lost-mutation.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const files = {
  "lib/list.sh": `# Take the last item.
# Argument: list - Array. Required. Changed in place.
pop() { _take "$1"; }
push() { local -n list=$1; list+=("$2"); }
fill() { local name=$2; printf -v "$name" %s "$1"; }
reset() { eval "$1=()"; }
forward() { push "$@"; }
size() { local -n list=$1; cache=1; echo "\${#list[@]}"; }
try() { "$@"; }
`,
};
const tester = new RuleTester({ files });
const body = (code, more = {}) => ({ code: `db::f() {\n  ${code}\n}`, ...more });

test("reports a change by name in any kind of subshell", () =>
  tester.run(rule, {
    invalid: [
      body("x=$(pop stack)", {
        findings: [{ text: "pop", message: "changes 'stack', but runs in a subshell" }],
      }),
      body('ls | while read -r x; do push "stack" "$x"; done', { findings: [{ message: "a pipeline" }] }),
      body("reset stack &", { findings: [{ message: "the background" }] }),
      body("(fill text out)", { findings: [{ message: "'out'" }] }),
      body("x=$(forward stack a)"),
      body("x=$(try pop stack)", { findings: [{ text: "pop" }] }),
    ],
  }));

test("leaves alone readers, the current shell, and a subshell that uses the change", () =>
  tester.run(rule, {
    valid: [
      "pop stack >out",
      "x=$(size stack)",
      'push stack "$(size stack)"',
      'x=$(push stack a; echo "${stack[@]}")',
      "(while size stack; do pop stack; done)",
      "shopt -s lastpipe; ls | push stack a",
    ].map((code) => body(code)),
  }));

test("counts the removal of an item as a change", () => {
  const drop = (code) => body("x=$(drop stack)", { files: { "lib/list.sh": `drop() { ${code}; }\n` } });
  return tester.run(rule, {
    valid: ["local -n s=$1; unset -n s", 'unset "cache[$1]"', '(unset "$1[0]")'].map(drop),
    invalid: ["local -n s=$1; unset 's[-1]'", 'unset -v "$1[-1]"', 'eval "unset $1[0]"'].map(drop),
  });
});

test("lets a test capture the function's error message", () => {
  const put = { "lib/map.sh": 'map::put() { printf -v "$1" %s "$2"; }\n' };
  const call = (code, filename) => body(code, { filename, files: put });
  return tester.run(rule, {
    valid: [call("said=$(map::put m bad 2>&1)", "test/map.sh")],
    invalid: [
      call("said=$(map::put m bad)", "test/map.sh"),
      call("said=$(map::put m bad 2>&1)", "lib/db.sh"),
    ],
  });
});

test("a change may be carried out of a subshell as code", () => {
  const code = (command) =>
    `fill() { printf -v "$1" x; declare -p "$1"; }\nf() { ${command} "$(fill items)"; }`;
  return new RuleTester().run(rule, { valid: [code("eval")], invalid: [code("echo")] });
});
