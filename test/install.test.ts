import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { brief, fn, project, ROOT, scratch } from "./support/project.js";

const MINUTES = 60_000;

// npm needs the real home, for its settings and its cache; what `npm test` set must not leak into it.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(config_local_prefix|package_|lifecycle_)/.test(name),
  ),
);

function must(program, args, cwd, more = {}) {
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env: { ...env, ...more },
    encoding: "utf8",
  });
  expect(status, `${program} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** The work tree as a repository of its own, so that packing never rebuilds dist/ under the other tests. */
function checkout() {
  const p = project({}, { git: true });
  for (const name of must("git", ["ls-files", "-zco", "--exclude-standard"], ROOT).split("\0")) {
    if (!name || !fs.existsSync(join(ROOT, name))) continue;
    fs.mkdirSync(dirname(p.path(name)), { recursive: true });
    fs.copyFileSync(join(ROOT, name), p.path(name));
  }
  return p.commit();
}

function tarball() {
  const { dir } = checkout();
  const into = scratch();
  fs.symlinkSync(join(ROOT, "node_modules"), join(dir, "node_modules"));
  // pre-commit takes all that this prints for the name of the tarball.
  expect(must("npm", ["pack", "--pack-destination", into], dir)).toMatch(/^bashlint-[\d.]+\.tgz\n$/);
  return join(into, fs.readdirSync(into)[0]);
}

function install(...args) {
  const p = project({ "package.json": '{ "private": true }' }, { fixture: "flawed" });
  must("npm", ["install", "--prefer-offline", "--no-audit", ...args], p.dir);
  const bashlint = (...words) => p.exec(p.path("node_modules/.bin/bashlint"), words);
  expect(brief(JSON.parse(bashlint("-f", "json", "--no-cache").stdout))).toEqual(p.findings());
  return { p, bashlint };
}

test("from the tarball", () => void install(tarball()), 10 * MINUTES);

test("from a git URL", () => void install(`git+file://${checkout().dir}`), 10 * MINUTES);

test(
  "globally from a git URL; and a plugin imports it from there",
  () => {
    const prefix = scratch();
    const url = `git+file://${checkout().dir}`;
    must("npm", ["install", "--global", "--prefix", prefix, "--prefer-offline", "--no-audit", url], prefix);
    const p = project({
      ".bashlintrc": "plugins: [./house-rules.mjs]",
      "house-rules.mjs": fs.readFileSync(join(ROOT, "examples/plugin/house-rules.mjs")),
      "lib/db.sh": fn("db::up", "sudo true"),
    });
    const { stdout } = p.exec(join(prefix, "bin/bashlint"), ["-f", "json"]);
    expect(brief(JSON.parse(stdout))).toEqual(["lib/db.sh:3 house/no-sudo"]);
  },
  10 * MINUTES,
);

test(
  "by pre-commit, whose hook then stops a bad commit and lets a good one through",
  () => {
    // scripts/ensure-tools.sh puts one here, unless the one on PATH is current.
    const own = join(ROOT, ".cache/pre-commit/bin/pre-commit");
    const preCommit = fs.existsSync(own) ? own : "pre-commit";
    const version = must(preCommit, ["--version"], ROOT).trim();
    expect(version.localeCompare("pre-commit 4.6.1", "en", { numeric: true }), version).not.toBe(-1);

    const source = checkout();
    const rev = source.git("rev-parse", "HEAD").trim();
    const hooks = [{ id: "bashlint", language_version: "system" }];
    const settings = JSON.stringify({ repos: [{ repo: source.dir, rev, hooks }] });
    const p = project({ ".pre-commit-config.yaml": settings }, { git: true });
    const store = { PRE_COMMIT_HOME: scratch(), npm_config_prefer_offline: "true" };
    must(preCommit, ["install-hooks"], p.dir, store);
    expect(p.exec(preCommit, ["install"], { env: store }).status).toBe(0);

    const commit = (files) => {
      p.write(files).git("add", "-A");
      return p.exec("git", ["commit", "-qm", "change"], { env: store });
    };
    expect(commit({ "lib/a.sh": fn("a::one", "set -x\n  :") })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("no-xtrace"),
    });
    const zsh = "for name (a b) print $name\n";
    expect(
      commit({ "lib/a.sh": fn("a::one"), ".zshrc": zsh, "bin/tool": `#!/bin/zsh\n${zsh}` }),
    ).toMatchObject({ status: 0, stderr: expect.stringMatching(/bashlint\.+Passed/) });
  },
  10 * MINUTES,
);

test(
  "with no compiler; and the runtime, plugins and their types work from there",
  () => {
    const { p, bashlint } = install("--omit=optional", "--ignore-scripts", tarball());
    expect(fs.existsSync(p.path("node_modules/tree-sitter"))).toBe(false);

    expect(bashlint("runtime", "install", "vendor").status).toBe(0);
    for (const entry of [bashlint("runtime", "path").stdout.trim(), "vendor/runtime.sh"]) {
      expect(p.exec("bash", ["-c", 'source "$0"; require text; text::trim " a "', entry]).stdout).toBe("a\n");
    }

    fs.cpSync(join(ROOT, "examples/plugin"), p.path("tools"), { recursive: true });
    must("node", ["tools/house-rules.test.mjs"], p.dir);
    const tsc = [
      join(ROOT, "node_modules/typescript/bin/tsc"),
      "--noEmit",
      "--strict",
      "--allowJs",
      "--module",
      "nodenext",
    ];
    must("node", [...tsc, "tools/house-rules.test.mjs"], p.dir);
    p.write({
      ".bashlintrc": "plugins: [./tools/house-rules.mjs]",
      "lib/db.sh": "db::up() { sudo true; }\n",
    });
    expect(bashlint("--only", "house/no-sudo").stdout).toContain("house/no-sudo");
  },
  10 * MINUTES,
);
