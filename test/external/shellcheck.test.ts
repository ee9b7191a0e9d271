import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fn, project, scratch, shellCheckWrapper, which } from "../support/project.js";

test("its findings are those of `shellcheck FILE` on each file alone", () => {
  const files = {
    "a.sh": '#!/bin/sh\n. ./b.sh\n[[ $count ]] && echo $count "😀" $1\n',
    "b.sh": "#!/bin/sh\nexport count=1\n\tcd $1\n",
    "c.bash": "echo `ls` $@\n",
    "d.sh": "echo no shebang\n",
    "e.sh": "# shellcheck shell=sh\necho {1..3}\n",
    "sub/.shellcheckrc": "disable=SC2086\nenable=require-variable-braces\n",
    "sub/f.sh": "#!/bin/bash\nrm $HOME\n",
    ...Object.fromEntries(
      Array.from({ length: 30 }, (_, n) => [`many/${n}.sh`, `#!/bin/sh\n${"\n".repeat(n)}rm $1\n`]),
    ),
  };
  const p = project(files);
  const report = p.report(["--only", "shellcheck"]);
  expect(report.files).toHaveLength(36);
  const shape = ({ line, column, endLine, endColumn, message }, rule) =>
    JSON.stringify([rule, line, column, endLine, endColumn, message]);
  for (const { path, findings } of report.files) {
    const { comments } = JSON.parse(
      p.exec("shellcheck", ["-f", "json1", path], { env: { LC_ALL: "C.UTF-8" } }).stdout,
    );
    const own = comments
      .filter(({ code }) => code !== 1091)
      .map((comment) => shape(comment, `shellcheck/SC${comment.code}`));
    expect(own).not.toEqual([]);
    expect(findings.map((finding) => shape(finding, finding.rule)).sort()).toEqual(own.sort());
  }
});

test("levels, settings and SHELLCHECK_OPTS", () => {
  const p = project({ "lib/a.sh": fn("a::one", "(cd /x; rm $HOME)") });
  const levels = (args, env) =>
    p
      .report(args, { env })
      .files[0].findings.map((found) => `${found.rule} ${found.severity} ${found.shellcheckLevel}`);
  expect(levels([])).toEqual(["shellcheck/SC2164 error warning", "shellcheck/SC2086 warning info"]);
  expect(levels(["--rule", "shellcheck=off", "--rule", "shellcheck/SC2086=error"])).toEqual([
    "shellcheck/SC2086 error info",
  ]);
  p.write({ ".bashlintrc": "rules: { shellcheck/SC2164: error }" });
  expect(levels(["--rule", "shellcheck=off"])).toEqual([]);
  expect(levels([], { SHELLCHECK_OPTS: "-f gcc -e SC2164" })).toEqual(["shellcheck/SC2086 warning info"]);
});

test("without ShellCheck, everything else runs, with one notice", () => {
  const bin = scratch();
  for (const program of ["bash", "date", "mkdir", "tar"]) symlinkSync(which(program), join(bin, program));
  const p = project({}, { fixture: "flawed" });
  const report = p.report([], { env: { PATH: bin } });
  expect(report).toMatchObject({
    tool: { shellcheck: null },
    summary: { errors: 6, warnings: 0 },
    notices: [{ code: "shellcheck-missing" }],
  });
  p.write({ ".bashlintrc": "shellcheck: { mode: required }" });
  expect(p.run([], { env: { PATH: bin } }).status).toBe(2);
});

test("a file that makes it crash or hang is unchecked, and its batch is not", () => {
  const others = Object.fromEntries(
    Array.from({ length: 40 }, (_, n) => [`ok/${n}.sh`, "#!/bin/sh\nrm $1\n"]),
  );
  const { path } = shellCheckWrapper('grep -qs CRASH -- "$@" && exit 1\ngrep -qs HANG -- "$@" && sleep 100');
  const p = project({ ...others, "crash.sh": "#!/bin/sh\n# CRASH\n" });
  p.write({ ".bashlintrc": `shellcheck: { path: ${path} }` });
  expect(p.report(["-j", "1"]).summary.byRule).toEqual({ "shellcheck/SC2086": 40, unchecked: 1 });
  p.write({ ".bashlintrc": `shellcheck: { path: ${path}, timeout: 0.2 }`, "hang.sh": "# HANG\n" });
  expect(p.report(["hang.sh"]).files[0].findings).toMatchObject([
    { rule: "unchecked", message: expect.stringContaining("0.2 s") },
  ]);
});

test("after a timeout, a version that can is run without its data-flow analysis", () => {
  const { path } = shellCheckWrapper(
    `[[ $* == *--extended-analysis=false* ]] || sleep 100\necho '{"comments":[]}'; exit`,
    "0.10.0",
  );
  const p = project({ ".bashlintrc": `shellcheck: { path: ${path}, timeout: 2 }`, "a.sh": "" });
  expect(p.report().files[0].findings).toMatchObject([
    { severity: "warning", message: expect.stringContaining("--extended-analysis=false") },
  ]);
});

test("its fixes merge with ours, and most need --fix-unsafe", () => {
  const p = project({
    ".shellcheckrc": "enable=require-variable-braces",
    "a.sh": '#!/bin/sh\nset -x\nx=`pwd`\ncd $x\necho "`echo \\\\a`"\n',
  });
  p.run(["--fix"]);
  expect(p.read("a.sh")).toBe('#!/bin/sh\nx=$(pwd)\ncd ${x}\necho "`echo \\\\a`"\n');
  p.run(["--fix-unsafe", "--rule", "shellcheck/SC2006=off"]);
  expect(p.read("a.sh")).toContain('cd "${x}" || exit\n');
});

test("the fixes called safe do not change what a script prints", () => {
  const script =
    '#!/bin/bash\nn=3\nword="a  b"\nprintf "<%s>" $n "$word" "`echo one two`" $(( ((n + 1)) * 2 ))\n';
  const p = project({ ".shellcheckrc": "enable=all\n", "a.sh": script });
  const fixable = p
    .report()
    .files[0].findings.filter(({ fix }) => fix?.safe)
    .map(({ rule }) => rule.slice(-4));
  expect(new Set(fixable)).toEqual(new Set(["2006", "2250", "2322"]));
  const before = p.exec("bash", ["a.sh"]).stdout;
  p.run(["--fix"]);
  expect(p.read("a.sh")).not.toBe(script);
  expect(p.exec("bash", ["a.sh"]).stdout).toBe(before);
});
