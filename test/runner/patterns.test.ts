import { describe, expect, test } from "vitest";
import { lint } from "../../src/index.js";
import { brief, fn, project } from "../support/project.js";

const run = (files, paths, options = {}) =>
  lint(paths, { cwd: project(files, { git: true }).dir, shellcheck: false, cache: false, ...options });
const linted = async (...args) => (await run(...args)).files.map(({ path }) => path);

const FILES = {
  "top.sh": ":\n",
  "lib/a.sh": fn("a::f"),
  "lib/deep/b.bash": fn("b::f"),
  "lib/c.inc": ":\n",
  "lib/NOTES": "Some (words.\n",
  "bin/go": "#!/bin/bash\n",
  "out/made.sh": ":\n",
  ".gitignore": "out\n",
};

describe("a glob", () => {
  test.each([
    [["*.sh"], ["top.sh"]],
    [["**/*.sh"], ["lib/a.sh", "top.sh"]],
    [["./lib/**"], ["lib/a.sh", "lib/deep/b.bash"]],
    [["{bin,lib}/*"], ["bin/go", "lib/a.sh"]],
    [["lib/*.inc"], ["lib/c.inc"]],
    [
      ["bin", "lib/**/*.bash"],
      ["bin/go", "lib/deep/b.bash"],
    ],
  ])("%j lints %j", async (paths, expected) => expect(await linted(FILES, paths)).toEqual(expected));

  test.each(["*.zsh", "gone/*.sh", "**/made.sh"])("%s is refused, since it matches nothing", (glob) =>
    expect(run(FILES, [".", glob])).rejects.toThrow(`'${glob}' matches no shell file`),
  );

  test("is a path where a file has that name", async () => {
    expect(await linted({ "[ab].sh": ":\n", "a.sh": ":\n" }, "[ab].sh")).toEqual(["[ab].sh"]);
  });
});

describe("--ignore-pattern", () => {
  test("leaves out files and folders, and takes some back in", async () => {
    const ignorePatterns = ["lib", "top.*", "!lib/a.sh"];
    expect(await linted(FILES, ".", { ignorePatterns })).toEqual(["bin/go", "lib/a.sh"]);
  });

  test("leaves them in the index", async () => {
    const files = { "lib/a.sh": fn("a::f"), "lib/b.sh": `# Requires: a::f\n${fn("b::f", "a::f")}` };
    expect(brief(await run(files, ".", { ignorePatterns: ["a.sh"] }))).toEqual([]);
  });

  test("starts at the working directory, and says that a named file is skipped", () => {
    const args = [
      "--no-shellcheck",
      "--ignore-pattern",
      "deep/**",
      "--ignore-pattern",
      "x",
      ".",
      "deep/b.bash",
    ];
    const { files, notices } = project(FILES, { git: true }).report(args, { cwd: "lib" });
    expect(files.map(({ path }) => path)).toEqual(["a.sh"]);
    expect(notices[0].message).toBe("Skipped deep/b.bash: it matches --ignore-pattern.");
  });
});

describe("a vendored copy", () => {
  const COPIES = {
    LICENSE: "Our terms, 2020.\n",
    "own/LICENSE": "Our terms, 2021.\n",
    "own/a.sh": ":\n",
    "main.sh": "# Requires: v::f\n:\n",
    "lib/vendor/v.sh": fn("v::f"),
    "tools/other/LICENSE": "Their terms.\n",
    "tools/other/o.sh": ":\n",
    "test/shunit2": "#!/bin/sh\n",
  };

  test("is indexed and not linted, with a notice", async () => {
    const report = await run(COPIES, ".");
    expect(report.files.map(({ path }) => path)).toEqual(["main.sh", "own/a.sh"]);
    expect(brief(report)).toEqual([]);
    expect(report.notices.map(({ message }) => message.split(":")[0])).toEqual(
      ["lib/vendor", "test/shunit2", "tools/other"].map((path) => `Skipped ${path}`),
    );
  });

  test("is not what the project itself is named after", async () => {
    const files = { "README.md": "# shUnit2\n", shunit2: "#!/bin/sh\n", "lib/shflags": "#!/bin/sh\n" };
    expect(await linted(files, ".")).toEqual(["shunit2"]);
  });

  test("is linted when it is named, or there is a configuration", async () => {
    expect(await linted(COPIES, ["lib", "tools/other/o.sh"])).toEqual([
      "lib/vendor/v.sh",
      "tools/other/o.sh",
    ]);
    expect(await linted({ ...COPIES, ".bashlintrc": "" }, ".")).toHaveLength(5);
  });
});
