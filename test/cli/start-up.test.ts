import { once } from "node:events";
import { existsSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { fn, project, shellCheckWrapper, until } from "../support/project.js";

test.each([
  ["", [], true],
  ["", ["--no-shellcheck"], false],
  ["", ["--only", "no-xtrace"], false],
  ["", ["--rule", "shellcheck=off"], false],
  ["shellcheck: { mode: off }", [], false],
  ["extends: ./base.yaml", [], false],
  ["overrides: [{ files: lib, rules: { shellcheck: off } }]", [], false],
  ["overrides: [{ files: bin, rules: { shellcheck: off } }]", [], true],
  ["ignore: lib", [], false],
])("ShellCheck is started only where it is on: %s %j", (settings, flags, isStarted) => {
  const p = project(
    { ".bashlintrc": settings, "base.yaml": "rules: { shellcheck: off }", "lib/a.sh": fn("a::one") },
    { git: true },
  );
  const { env } = shellCheckWrapper(`: >${p.path("../started")}`);
  p.git("add", "-A");
  expect(p.run(["--staged", ...flags], { env }).status).toBe(0);
  expect(existsSync(p.path("../started"))).toBe(isStarted);
});

/** A repository with a staged file, whose file monitor runs this. */
function monitored(body) {
  const p = project({ "lib/a.sh": fn("a::one") }, { git: true });
  p.git("add", "-A");
  p.write({ ".git/monitor": `#!/bin/sh\n${body}\nprintf 'token\\0/\\0'\n` });
  p.git("config", "core.fsmonitor", ".git/monitor");
  return p;
}

test("a daemon that git starts does not hold --staged up", () => {
  const p = monitored("[ -e .git/pid ] || { sleep 600 </dev/null >/dev/null 2>&1 & echo $! >.git/pid; }");
  const { status } = p.run(["--staged"], { timeout: 30_000, killSignal: "SIGKILL" });
  process.kill(Number(p.read(".git/pid")));
  expect(status).toBe(0);
});

test("Ctrl-C ends a run that waits for git, and git too", async () => {
  const p = monitored("echo $$ >>.git/pids; : >.git/asked; sleep 600");
  const child = p.start(["--staged"], { detached: true });
  onTestFinished(() => child.exitCode ?? child.signalCode ?? process.kill(-child.pid, "SIGKILL"));
  await until(() => existsSync(p.path(".git/asked")));
  process.kill(-child.pid, "SIGINT");
  expect(await once(child, "exit")).toEqual([130, null]);
  const [pid, ...others] = p.read(".git/pids").trim().split("\n");
  expect(others).toEqual([]);
  await until(() => /^(Z.*)?$/.test(p.exec("ps", ["-o", "stat=", "-p", pid]).stdout.trim()));
});

test("a configuration that never finishes loading ends the run with a message", () => {
  const p = project({ "lib/a.sh": fn("a::one"), ".bashlintrc.mjs": "await new Promise(() => {});" });
  expect(p.run()).toMatchObject({ status: 2, stderr: expect.stringContaining("will never happen") });
});
