import { spawn, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist/cli.cjs");

export function scratch() {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "bashlint-test-")));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A temporary project, with a home and a cache of its own, in which to run the built CLI. */
export function project(files = {}, { fixture = undefined, git = false } = {}) {
  const home = scratch();
  const dir = join(home, "project");
  fs.mkdirSync(dir);
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(GIT_|SHELLCHECK|XDG_|NO_COLOR|FORCE_COLOR)/.test(name),
  );
  const env = {
    ...Object.fromEntries(inherited),
    HOME: home,
    XDG_CACHE_HOME: join(home, "cache"),
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_AUTHOR_NAME: "test",
    GIT_AUTHOR_EMAIL: "test@example.invalid",
    GIT_COMMITTER_NAME: "test",
    GIT_COMMITTER_EMAIL: "test@example.invalid",
  };
  const path = (name) => join(dir, name);
  const exec = (program, args, options = {}) =>
    spawnSync(program, args, {
      encoding: "utf8",
      maxBuffer: Infinity,
      ...options,
      cwd: path(options.cwd ?? "."),
      env: { ...env, ...options.env },
    });
  const self = {
    dir,
    home,
    path,
    exec,
    write(more) {
      for (const [name, content] of Object.entries(more)) {
        fs.mkdirSync(dirname(path(name)), { recursive: true });
        fs.writeFileSync(path(name), content, { mode: String(content).startsWith("#!") ? 0o755 : 0o644 });
      }
      return self;
    },
    read: (name, encoding = "utf8") => fs.readFileSync(path(name), encoding),
    run: (args = [], options = {}) => exec(process.execPath, [CLI, ...args], options),
    start: (args, options = {}) =>
      spawn(process.execPath, [CLI, ...args], { ...options, cwd: dir, env: { ...env, ...options.env } }),
    report(args = [], options = {}) {
      const { stdout, stderr } = self.run(["-f", "json", ...args], options);
      if (!stdout) throw new Error(`no report: ${stderr}`);
      return JSON.parse(stdout);
    },
    /** Each finding as "path:line rule". */
    findings: (args = [], options = {}) => brief(self.report(args, options)),
    git(...args) {
      const { status, stdout, stderr } = exec("git", args);
      if (status !== 0) throw new Error(`git ${args.join(" ")}: ${stdout}${stderr}`);
      return stdout;
    },
    commit() {
      self.git("add", "-A");
      self.git("commit", "-qm", "change");
      return self;
    },
  };
  if (fixture) fs.cpSync(join(ROOT, "fixtures", fixture), dir, { recursive: true });
  if (git) self.git("init", "-q", "-b", "main");
  return self.write(files);
}

export function brief(report) {
  return report.files.flatMap(({ path, findings }) =>
    findings.map(({ line, rule }) => `${path}:${line} ${rule}`),
  );
}

export function which(program) {
  return spawnSync("bash", ["-c", 'type -P "$1"', "-", program], { encoding: "utf8" }).stdout.trim();
}

/** A program in front of the real ShellCheck, which runs `body` first unless asked for its version. */
export function shellCheckWrapper(body, version = undefined) {
  const path = join(scratch(), "shellcheck");
  const real = which("shellcheck");
  const answer = version ? `echo "version: ${version}"; exit` : `exec ${real} "$@"`;
  fs.writeFileSync(
    path,
    `#!/bin/bash\nif [[ $1 == --version ]]; then ${answer}; fi\n${body}\nexec ${real} "$@"\n`,
    { mode: 0o755 },
  );
  return { path, env: { PATH: `${dirname(path)}:${process.env.PATH}` } };
}

/** Resolves when the test holds; the test's own time limit ends a wait that never does. */
export async function until(holds) {
  while (!holds()) await new Promise((resolve) => setTimeout(resolve, 25));
}

/** A documented library function, so that a test's findings are only the ones it is about. */
export function fn(name, body = ":") {
  return `# Does its job.\n${name}() {\n  ${body}\n}\n`;
}
