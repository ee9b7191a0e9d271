import { expect, test } from "vitest";
import { readOptions } from "../../src/external/shellcheck-options.js";
import { followedSourcesHash } from "../../src/external/shellcheck-setup.js";
import { project, shellCheckWrapper } from "../support/project.js";

test.each([
  ["-xa", "--external-sources"],
  ["-axfgcc -e SC1", "--external-sources --exclude=SC1"],
  ["-xP lib -af tty", "--external-sources --source-path=lib"],
  ["--check --form gcc --exter --nor", "--external-sources --norc"],
  ["-oall -Calways -C -s bash", "--enable=all --color=always --color --shell=bash"],
  ["--e --unknown -Z", "--e --unknown -Z"],
])("SHELLCHECK_OPTS=%j", (given, read) => {
  expect(readOptions(given).join(" ")).toBe(read);
});

test("a ShellCheck that cannot see the temporary folder gets one message", () => {
  const { env } = shellCheckWrapper('set -- "${@/bashlint-/hidden/bashlint-}"');
  const p = project(Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`${n}.sh`, `#!/bin/sh\necho ${n}\n`])));
  const { status, stderr } = p.run([], { env });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^.*ShellCheck cannot read.*TMPDIR.*\n$/);
});

test.each([
  ["source-path=SCRIPTDIR/../share", ". names.sh", ["bin/run.sh:4 shellcheck/SC2128"]],
  ["", '# shellcheck source=SCRIPTDIR/../share/names.sh\n. "$1"', ["bin/run.sh:5 shellcheck/SC2128"]],
  ["", ". beside.sh", []],
])("text that is not on the disk follows what the file would: %j, %j", (rc, load, expected) => {
  const text = `#!/bin/bash\n:\n${load}\necho "$names"\n`;
  const names = "export names=(a b)\n";
  const p = project(
    {
      ".shellcheckrc": `external-sources=true\n${rc}\n`,
      "share/names.sh": names,
      "bin/beside.sh": names,
      "bin/run.sh": text,
    },
    { git: true },
  );
  const args = ["--only", "shellcheck/SC2128", "--no-cache"];
  expect(p.findings([...args, "bin/run.sh"])).toEqual(expected);
  expect(p.findings([...args, "--stdin-filename", "bin/run.sh"], { input: `${text}:\n` })).toEqual(expected);
  p.git("add", "-A");
  p.write({ ".shellcheckrc": "disable=SC2128\n" });
  expect(p.findings([...args, "--staged"])).toEqual(expected);
  expect([p.read("bin/run.sh"), p.read("share/names.sh")]).toEqual([text, names]);
});

test.each([
  ["\\. names.sh", "names.sh"],
  ["'source' names.sh", "names.sh"],
  ["case $1 in a). names.sh ;; esac", "names.sh"],
  [". 'names (old).sh'", "names (old).sh"],
  ['. "${0%/*}/share/names.sh"', "share/names.sh"],
])("the file that %j loads is part of the cache key", (text, file) => {
  const p = project({ [file]: "names=a\n" });
  const hash = () => followedSourcesHash({ path: p.path("run.sh"), text }, "", p.dir);
  const before = hash();
  p.write({ "other.sh": "names=b\n" });
  expect(hash()).toBe(before);
  p.write({ [file]: "names=b\n" });
  expect(hash()).not.toBe(before);
});
