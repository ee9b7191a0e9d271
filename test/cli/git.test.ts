import { existsSync, mkdirSync, readlinkSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CLI, fn, project, ROOT } from "../support/project.js";

const good = fn("a::one");
const traced = fn("a::one", "set -x\n  :");
const repo = (files = {}) => project({ "lib/a.sh": good, ...files }, { git: true });

describe("--staged", () => {
  test("lints the index, not the work tree, from the first commit on", () => {
    const p = repo({ "lib/a.sh": traced, "lib/untracked.sh": "if" });
    p.git("add", "lib/a.sh");
    p.write({ "lib/a.sh": good });
    expect(p.findings(["--staged"])).toEqual(["lib/a.sh:3 no-xtrace"]);
    expect(p.findings(["--staged"], { cwd: "lib" })).toEqual(["a.sh:3 no-xtrace"]);
    p.git("add", "lib/a.sh");
    rmSync(p.path("lib"), { recursive: true });
    expect(p.report(["--staged"]).files).toEqual([{ path: "lib/a.sh", role: "library", findings: [] }]);
  });

  test("goes by the size of what is staged, whatever the work tree's file has", () => {
    const huge = `#!/bin/sh\n${"#\n".repeat(5e6)}`;
    const p = repo({ "lib/a.sh": traced, big: huge });
    p.git("add", "-A");
    p.write({ "lib/a.sh": huge, big: "" });
    expect(p.findings(["--staged"])).toEqual(["big:1 unchecked", "lib/a.sh:3 no-xtrace"]);
  });

  test("reads the other files and the configuration from the index too", () => {
    const p = repo({ ".bashlintrc": "" }).commit();
    p.write({
      "lib/b.sh": fn("b::run", "a::two"),
      "lib/a.sh": good + fn("a::two"),
      ".bashlintrc": "rules: { no-undefined-function: off }",
    });
    p.git("add", "lib/b.sh");
    expect(p.findings(["--staged"])).toEqual(["lib/b.sh:3 no-undefined-function"]);
  });

  test("looks at the whole commit from any directory, and through a link", () => {
    const p = repo({ "lib/a.sh": traced, "build/b.sh": "", ".gitignore": "build" });
    p.git("add", "-Af");
    mkdirSync(p.path("untracked"));
    symlinkSync(p.dir, p.path("../link"));
    expect(p.findings(["--staged"], { cwd: "untracked" })).toEqual(["../lib/a.sh:3 no-xtrace"]);
    expect(p.findings(["--staged"], { cwd: "lib", env: { GIT_DIR: p.path(".git") } })).toEqual([
      "a.sh:3 no-xtrace",
    ]);
    expect(p.findings(["--staged", p.path("../link")])).toEqual(["lib/a.sh:3 no-xtrace"]);
    expect(p.run(["--staged"]).stderr).toContain("Skipped build/b.sh");
  });

  test("a change of the configuration can cause errors too; one in JavaScript must be staged whole", () => {
    const known = (names) => ({ ".bashlintrc.cjs": `module.exports = { knownCommands: [${names}] };` });
    const p = repo({ ...known('"a::two"'), "lib/b.sh": fn("b::run", "a::two") }).commit();
    p.write(known("")).git("add", "-A");
    expect(p.findings(["--staged"])).toEqual(["lib/b.sh:3 no-undefined-function"]);
    expect(p.write(known('"*"')).run(["--staged"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("unstaged"),
    });
  });

  test("exits 0 when no shell file is staged", () => {
    const p = repo({ "lib/a.sh": traced }).commit();
    expect(p.run(["--staged"]).status).toBe(0);
    p.write({ "notes.md": "" }).git("add", "-A");
    expect(p.run(["--staged"]).status).toBe(0);
  });

  test("handles renames, odd names, links and a second work tree", () => {
    const p = repo({ "lib/a.sh": traced }).commit();
    p.git("worktree", "add", "-q", "../other");
    const name = 'a/é "*\n.sh';
    mkdirSync(p.path("../other/a"));
    symlinkSync(name, p.path("../other/link.sh"));
    p.git("-C", "../other", "mv", "lib/a.sh", name);
    p.git("-C", "../other", "add", "link.sh");
    expect(p.findings(["--staged"], { cwd: "../other" })).toEqual([`${name}:3 no-xtrace`]);
  });

  test("reports the errors that the change causes elsewhere, and not the old ones", () => {
    const caller = '#!/bin/sh\n. "$(dirname "$0")/lib/c.sh"\n';
    const p = repo({
      "lib/a.sh": good + fn("a::two"),
      "lib/b.sh": fn("b::run", "a::two\n  a::missing"),
      "lib/c.sh": "",
      run: caller,
    }).commit();
    p.write({ "lib/a.sh": good }).git("add", "-A");
    expect(p.findings(["--staged"])).toEqual(["lib/b.sh:3 no-undefined-function"]);
    p.commit().git("rm", "-q", "lib/c.sh");
    expect(p.findings(["--staged"])).toEqual(["run:2 import-resolves"]);
  });

  test("with --fix, stages the fix, and leaves a file with unstaged edits alone", () => {
    const partly = fn("b::one", "set -x\n  :");
    const p = repo({ "lib/a.sh": traced, "lib/b.sh": partly });
    p.git("add", "-A");
    p.write({ "lib/b.sh": `${partly}# unstaged\n` });
    const { status, stderr } = p.run(["--staged", "--fix"], { cwd: "lib" });
    expect([status, stderr]).toEqual([1, expect.stringContaining("b.sh: it has unstaged edits")]);
    expect([p.read("lib/a.sh"), p.git("show", ":lib/a.sh")]).toEqual([good, good]);
    expect([p.read("lib/b.sh"), p.git("show", ":lib/b.sh")]).toEqual([`${partly}# unstaged\n`, partly]);
  });
});

test("--changed lints what changed since the merge base", () => {
  const p = repo({
    "lib/a.sh": good + fn("a::two"),
    "lib/b.sh": fn("b::run", "a::two"),
    "lib/old.sh": fn("old::f", "set -x"),
  }).commit();
  p.git("branch", "topic");
  p.write({ "lib/old.sh": fn("old::g", "set -x") })
    .commit()
    .git("checkout", "-q", "topic");
  p.write({ "lib/a.sh": good })
    .commit()
    .write({ "lib/new.sh": fn("new::f", "set -x") });
  expect(p.findings(["--changed", "main"])).toEqual([
    "lib/b.sh:3 no-undefined-function",
    "lib/new.sh:3 no-xtrace",
  ]);
  expect(p.run(["--changed", "nope"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("'nope'"),
  });
  expect(p.run(["--changed=--all"]).status).toBe(2);
});

describe("hook", () => {
  const commit = (p) => p.exec("git", ["commit", "-qam", "change"]);

  test("stops a bad commit and lets a good one through", () => {
    const p = repo().commit();
    for (let times = 0; times < 2; times++) expect(p.run(["hook", "install"]).status).toBe(0);
    expect(p.read(".git/hooks/pre-commit").match(/>>> bashlint/g)).toHaveLength(1);
    expect(commit(p.write({ "lib/a.sh": traced }))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("no-xtrace"),
    });
    expect(commit(p.write({ "lib/a.sh": good + fn("a::two") })).status).toBe(0);
    p.run(["hook", "uninstall"]);
    expect(existsSync(p.path(".git/hooks/pre-commit"))).toBe(false);
  });

  test("joins an existing hook under core.hooksPath, and uses the project's own install", () => {
    const existing = "#!/bin/sh\ntouch ran\nexit 0\n";
    const local = `#!/bin/sh\ntouch local\nexec node '${CLI}' "$@"\n`;
    const p = repo({ "hooks/pre-commit": existing, "node_modules/.bin/bashlint": local }).commit();
    p.git("config", "core.hooksPath", "hooks");
    p.run(["hook", "install"], { cwd: "lib" });
    expect(p.read("hooks/pre-commit")).not.toContain(ROOT);
    expect(commit(p).status).toBe(0);
    expect([existsSync(p.path("ran")), existsSync(p.path("local"))]).toEqual([true, true]);
    p.run(["hook", "uninstall"]);
    expect(p.read("hooks/pre-commit")).toBe(existing);
  });

  test("runs a hook that it cannot edit, and gives it back", () => {
    const p = repo({ "hook.js": "#!/usr/bin/env node\nprocess.exit(7);\n" }).commit();
    mkdirSync(p.path(".git/hooks"), { recursive: true });
    symlinkSync("../../hook.js", p.path(".git/hooks/pre-commit"));
    p.run(["hook", "install"]);
    expect(p.exec(".git/hooks/pre-commit", []).status).toBe(7);
    p.run(["hook", "uninstall"]);
    expect(readlinkSync(p.path(".git/hooks/pre-commit"))).toBe("../../hook.js");
  });

  test("refuses to move a hook that goes by its own name", () => {
    const hook = "#!/usr/bin/perl\nexit($0 =~ /pre-commit$/);\n";
    const p = repo({ ".git/hooks/pre-commit": hook });
    expect(p.run(["hook", "install"]).status).toBe(2);
    expect(p.read(".git/hooks/pre-commit")).toBe(hook);
  });

  test("a fix is not staged into the throw-away index of `git commit PATH`", () => {
    const p = repo().commit();
    p.write({
      ".git/hooks/pre-commit": `#!/bin/sh\nexec node '${CLI}' --staged --fix\n`,
      "lib/a.sh": traced,
    });
    expect(p.exec("git", ["commit", "-qm", "x", "lib/a.sh"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("git commit PATH"),
    });
    expect(p.read("lib/a.sh")).toBe(traced);
  });

  test("with --fix, commits the fixed text; installing again without it takes that back", () => {
    const p = repo().commit();
    p.run(["hook", "install", "--fix"]);
    expect(commit(p.write({ "lib/a.sh": traced })).status).toBe(0);
    expect([p.git("show", "HEAD:lib/a.sh"), p.git("status", "--short")]).toEqual([good, ""]);
    expect(p.run(["hook", "uninstall", "--fix"]).status).toBe(2);
    p.run(["hook", "install"]);
    expect(commit(p.write({ "lib/a.sh": traced })).status).toBe(1);
  });

  test.each([[[]], [["--fix"]]])("is silent on a commit with no shell file %j", (flags) => {
    const p = repo({ "lib/a.sh": traced, notes: "", gone: "", "tool.py": "", ".bashlint.yml": "" });
    p.run(["--write-baseline"]);
    p.commit().run(["hook", "install", ...flags]);
    rmSync(p.path("gone"));
    p.write({ notes: "More.\n", "tool.py": "#!/usr/bin/env python3\n" });
    expect(commit(p)).toMatchObject({ status: 0, stdout: "", stderr: "" });
  });

  describe("under husky", () => {
    const husky = (p, ...args) => p.exec("node", [join(ROOT, "node_modules/husky/bin.js"), ...args]);

    test.each([
      [".husky", undefined],
      [".husky", "touch ran"],
      ["tools/hooks", "#!/bin/sh\ntouch ran\nexit\n"],
    ])("in %s, beside %j, outlasts husky's next install", (folder, own) => {
      const hook = `${folder}/pre-commit`;
      const p = repo(own ? { [hook]: own } : {}).commit();
      husky(p, folder);
      expect(p.run(["hook", "install"]).stderr).toContain(hook);
      husky(p, folder);
      expect(commit(p.write({ "lib/a.sh": traced })).stderr).toContain("no-xtrace");
      expect(commit(p.write({ "lib/a.sh": good + fn("a::two") })).status).toBe(0);
      expect(existsSync(p.path("ran"))).toBe(own !== undefined);
      p.run(["hook", "uninstall"]);
      expect(existsSync(p.path(hook)) ? p.read(hook) : undefined).toBe(own);
    });

    test("takes its block out of the generated hook", () => {
      const p = repo();
      husky(p);
      const generated = p.read(".husky/_/pre-commit");
      p.write({ ".husky/_/pre-commit": generated.replace("\n", "\n# >>> bashlint\n# <<< bashlint\n") });
      p.run(["hook", "install"]);
      expect(p.read(".husky/_/pre-commit")).toBe(generated);
    });

    test("warns when husky has yet to take git's hooks over", () => {
      expect(repo({ ".husky/pre-commit": "" }).run(["hook", "install"]).stderr).toContain("not set up");
    });
  });
});

describe.each([["--staged"], ["--changed", "HEAD"]].map((args) => [args]))(
  "%s finds the errors caused by",
  (args) => {
    test.each([
      ["a file", "a.sh", "lib/link.sh", "lib/link.sh"],
      ["a folder", "../lib", "more/link", "more/link/a.sh"],
    ])("deleting a link to %s", (_, target, link, sourced) => {
      const p = repo({ "run.sh": `#!/bin/sh\n. "$(dirname "$0")/${sourced}"\n` });
      mkdirSync(p.path("more"));
      symlinkSync(target, p.path(link));
      p.commit().git("rm", "-q", link);
      expect(p.findings(args)).toEqual(["run.sh:2 import-resolves"]);
    });

    test("a change to a file that the configuration extends", () => {
      const p = repo({
        ".bashlintrc": "extends: ./base.yml",
        "base.yml": "knownCommands: ['a::two']",
        "lib/b.sh": fn("b::run", "a::two"),
      }).commit();
      p.write({ "base.yml": "{}" }).git("add", "-A");
      expect(p.findings(args)).toEqual(["lib/b.sh:3 no-undefined-function"]);
    });

    test("a change to a file that is sourced and not linted", () => {
      const user = `source "\${BASH_SOURCE[0]%/*}/extras"\n${fn("b::run", "a::two")}`;
      const p = repo({ "lib/extras": fn("a::two"), "lib/b.sh": user }).commit();
      p.write({ "lib/extras": "" }).git("add", "-A");
      expect(p.findings(args)).toEqual(["lib/b.sh:4 no-undefined-function"]);
    });
  },
);
