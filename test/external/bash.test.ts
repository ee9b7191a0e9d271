import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { checkSyntax, findBash } from "../../src/external/bash.js";
import { lintText } from "../../src/index.js";
import { project, scratch, which } from "../support/project.js";

test.each([
  ["set -x\nif true; then\n", ["2 syntax error"]],
  ["set -x\necho )\n", ["2 syntax error"]],
  ["[[ a b ]]\n", ["1 syntax error"]],
  [":\n[[ ]]\n:\n", ["2 syntax error"]],
  [":\n[[ ! ]]", ["2 syntax error"]],
  ["a=$(\n  :\n)\nf() {\n  [[ $a || ]]\n}\n", ["5 syntax error"]],
  ["ls !(a)\n[[ a && ]]\n:\n", ["2 syntax error"]],
  [":\na=$([[ a && ]])\n:\n", ["2 syntax error"]],
  ["echo 'bash: line 1: [[ ]]'\n", []],
  ["cat <<END\ntext\nEND", []],
  ["echo a \\\n", []],
  ["cat <<END\ntext\n", ["1 syntax warning"]],
  ["case $1 in @(a|b)) : ;; esac\n", []],
  ["is_set?() { :; }\nis_set?\n", []],
  ["ls !(a)\n\nfi\n", ["3 syntax error"]],
  ['@test "it" {\n  :\n}\n', ["1 unchecked warning"]],
  ["alias try='if {'\nalias end='}; then :; fi'\ntry\n  :\n}; then :; fi\n", ["5 unchecked warning"]],
])("%j", async (text, expected) => {
  const { files } = await lintText(text, {
    cwd: scratch(),
    filename: "test/a.sh",
    only: ["syntax", "no-xtrace"],
    cache: false,
  });
  const findings = files[0].findings.filter(({ message }) => !message.includes("cannot read"));
  expect(
    findings.map(
      ({ line, rule, severity }) =>
        `${rule === "unchecked" && text.startsWith("@") ? 1 : line} ${rule} ${severity}`,
    ),
  ).toEqual(expected);
});

test.each([
  ["run.in", "m4_include(common)", "unchecked warning"],
  ["run.sh.in", "  include(lib/a.sh)", "unchecked warning"],
  ["run.in", "echo )", "syntax error"],
  ["run.sh", "m4_include(common)", "syntax error"],
])("%s with %s, which a build may fill in, gives %s", (name, line, expected) => {
  const { files } = project({ [name]: `#!/bin/bash\n${line}\n` }).report(["--no-shellcheck"]);
  expect(files[0].findings.map(({ rule, severity }) => `${rule} ${severity}`)).toEqual([expected]);
});

test("the user's environment neither runs nor changes the verdict", () => {
  const p = project({ "lib/a.sh": "a::b() { :; }\n", "env.txt": "" });
  p.write({ "env.txt": `touch ${p.path("ran")}\n` });
  const env = { BASH_ENV: p.path("env.txt"), POSIXLY_CORRECT: "1", SHELLOPTS: "posix" };
  expect(p.findings(["--only", "syntax"], { env })).toEqual([]);
  expect(existsSync(p.path("ran"))).toBe(false);
});

test("no text runs, and each in a batch gets its own verdict", async () => {
  const ran = `${scratch()}/ran`;
  const cases = [
    [`: >${ran}\n`, "valid"],
    ["if a; then\n", "error"],
    ["b; fi\n", "error"],
    [`set +n\n: >${ran}\n`, "valid"],
    [`a\0\n: >${ran}\n`, "valid"],
    [`a=$(: >${ran}) @(b|c)\n`, "valid"],
    [`a=(;)\n: >${ran}\n`, "error"],
    [`for ((a)) { :; }\n: >${ran}\n`, "error"],
    [`cat <<END\n$(: >${ran})\n`, "warning"],
    ["}\\", "error"],
    ["{ :; }\\", "valid"],
    ["a &&\\", "error"],
    ["cat <<''\n", "warning"],
    ["", "valid"],
    ["[[ a || ]]\n", "error"],
    ["if a; then\n", "error"],
  ];
  const verdicts = await checkSyntax(
    await findBash(),
    cases.map(([text]) => text),
  );
  expect(verdicts.map(({ kind }) => kind)).toEqual(cases.map(([, kind]) => kind));
  expect(existsSync(ran)).toBe(false);
});

test("code that is too new for the installed bash is not a syntax error", () => {
  // Stands in for bash 3.2, which rejects `;;&`.
  const old = `#!${which("bash")}
[[ $1 == --version ]] && { echo "GNU bash, version 3.2.57(1)-release"; exit; }
[[ $2 == -c ]] && exec ${which("bash")} "$@"
echo "bash: line 1: syntax error near unexpected token" >&2; exit 2
`;
  const p = project({ "../bin/bash": old, "a.sh": "case $1 in a) : ;;& esac\n" });
  const { files } = p.report(["--only", "syntax"], { env: { PATH: p.path("../bin") } });
  expect(files[0].findings).toMatchObject([
    { rule: "unchecked", severity: "warning", message: expect.stringMatching(/needs bash 4.0, and 3.2.57/) },
  ]);
});
