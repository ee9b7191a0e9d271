import fc from "fast-check";
import { expect, test } from "vitest";
import { project } from "../support/project.js";

const OPTIONAL_CHECKS = { ".shellcheckrc": "enable=all\n" };
const raw = String.raw;
/** The scripts here write ´ for a backtick, and each character stands for one byte. */
const bytes = (code) => Buffer.from(code.replaceAll("´", "`"), "latin1");
const inScript = (body) =>
  `#!/bin/bash\na="x  y" ab=joined b=q e= n=3\nshow() { printf '<%s>' "$@"; echo; }\n${body}\n`;

// GBK, Shift JIS characters that end in a backtick and a backslash, Latin-1, and UTF-8.
const FOREIGN = ["\xc1\xac\xbd\xd3", "\x81´x\x81´", "\x95\\ ", "\xe9", "\xf0\x9f\x98\x80"];
const expansion = fc.constantFrom(
  "$a",
  "$b",
  "$e",
  "$n",
  "${a#$e}",
  "${e:-$n}",
  "$(( ((n + 1)) * 2 ))",
  "$a{b,}",
  "{$a,c}b",
);
const filler = fc.constantFrom(
  "",
  "",
  "b",
  "$",
  raw`\$`,
  raw`\\`,
  "/",
  "[0]",
  "\\\n",
  ...FOREIGN.filter((text) => !text.includes("´")),
);
const inBackticks = fc.oneof(
  expansion.map((word) => `echo ${word}`),
  expansion.map((word) => raw`printf %s \"${word}\" "$b"`),
  expansion.map((word) => raw`echo \$b \\$n ${word}`),
  expansion.map((word) => raw`echo \´echo ${word}\´ $n`),
  fc.constantFrom(
    "(echo $n)",
    "echo $b # note",
    raw`echo a.b | sed 's/\./$n/'`,
    "echo 'a\\\nb'",
    "case $n in 3) echo $b;; esac",
  ),
);
const piece = fc.oneof(
  expansion,
  inBackticks.map((code) => `´${code}´`),
);
// `$$` would print the process's id.
const word = fc.array(fc.tuple(filler, piece), { minLength: 1, maxLength: 2 }).map((pieces) =>
  pieces
    .flat()
    .join("")
    .replace(/\$(?=[${])/g, "$ "),
);
const line = fc.oneof(
  word.map((text) => `show ${text}`),
  word.map((text) => `\tshow "${text}"`),
  word.map((text) => `v=${text}; show "$v"`),
  word.map((text) => `cat <<E\n${text}\nE`),
  word.map((text) => `cat <<-E | cat\n\t\t${text}\n\tE`),
  word.map((text) => `cat <<'E'\n${text}\r\nE`),
  word.map((text) => `[ "${text}" = $b ] || (exit $n)`),
  fc.constantFrom(...FOREIGN).map((text) => `show '${text}' $b "$n"`),
  fc.constantFrom("IFS=3", "IFS=q", "IFS=", 'last() { [ "$e" ] && show on; }; last'),
);

test("on generated scripts, the safe fixes change no output and no status", () => {
  const scripts = fc.sample(fc.array(line, { minLength: 2, maxLength: 6 }), { seed: 15, numRuns: 80 });
  const files = Object.fromEntries(scripts.map((lines, n) => [`${n}.sh`, bytes(inScript(lines.join("\n")))]));
  const p = project({ ...files, ...OPTIONAL_CHECKS });
  const behaviour = () =>
    Object.keys(files).map((name) => {
      const { stdout, status } = p.exec("bash", [name], { encoding: "latin1", env: { LC_ALL: "C" } });
      return { name, stdout, status };
    });
  const before = behaviour();
  const changes = p.report(["--fix"]).notices.filter(({ code }) => code === "file-fixed");
  expect(behaviour()).toEqual(before);
  expect(changes.length).toBeGreaterThan(50);
  for (const code of ["SC2006", "SC2250", "SC2322"]) expect(JSON.stringify(changes)).toContain(code);
});

/** Each body as it is after the fixes for one of ShellCheck's codes. */
function fixed(flag, code, bodies) {
  const p = project({
    ...Object.fromEntries(bodies.map((body, n) => [`${n}.sh`, bytes(inScript(body))])),
    ...OPTIONAL_CHECKS,
  });
  const only = ["--only", `shellcheck/SC${code}`];
  expect(p.report(only).files.filter(({ findings }) => findings.length > 0)).toHaveLength(bodies.length);
  p.run([flag, ...only]);
  return bodies.map((_, n) =>
    p
      .read(`${n}.sh`, "latin1")
      .slice(inScript("").length - 1, -1)
      .replaceAll("`", "´"),
  );
}

test.each([
  [
    2006,
    ["show ´date´", "show $(date)"],
    [
      'show "$´date´"',
      "show ´(date)´",
      "show ´date # note´",
      raw`show ´echo \´date\´´`,
      raw`show "´echo \"a\"´"`,
      "show \x81´x\x81´",
    ],
  ],
  [
    2086,
    ["show $1", 'show "$1"'],
    ["show ${1:-'a'}", "show ${1:-~}", raw`show ´echo \$n $1´`, "show $a{b,c}"],
  ],
  [2164, ["cd a >log", "cd a >log || exit"], ["[ -d a ] && cd a"]],
  [2244, ['[ "$1" ]', '[ -n "$1" ]'], ["[ $1 ]"]],
  [
    2250,
    ["show $a$b", "show ${a}${b}"],
    ["show $a{b,c}", "show $a\\\nb", "show \xc1\xac $a", raw`show "´echo \"$a\"´"`],
  ],
  [2268, ['[ "x$1" = xa ]', '[ "$1" = a ]'], ["[ x$1 = xa ]"]],
  [2292, ['[ "$a" = b ]', '[[ "$a" = b ]]'], [raw`[ "$a" \!= b ]`, '[ "$a" = $b ]', "[ -f *.txt ]"]],
])("the fix for SC%i is made where it does what it says, and nowhere else", (code, [before, after], barred) =>
  expect(fixed("--fix-unsafe", code, [before, ...barred])).toEqual([after, ...barred]),
);

test("a fix that disturbs its neighbours does not cost the others theirs", () => {
  const body = (good) => `show ${good}\nshow $´date´\nshow ${good} ${good}`;
  expect(fixed("--fix", 2006, [body("´date´")])).toEqual([body("$(date)")]);
});
