import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";

const SCRIPT = fileURLToPath(new URL("../../scripts/ensure-tools.sh", import.meta.url));
const locate = (name) => execFileSync("bash", ["-c", `command -v ${name}`], { encoding: "utf8" }).trim();

/** Runs the script with nothing on PATH but stand-ins, given as name and body, so nothing is really installed. */
function run(programs, ...tools) {
  const bin = mkdtempSync(join(tmpdir(), "bashlint-tools-"));
  onTestFinished(() => rmSync(bin, { recursive: true }));
  for (const name of ["bash", "env", "ln"]) symlinkSync(locate(name), join(bin, name));
  for (const [name, body] of Object.entries({ sudo: '"$@"', ...programs })) {
    writeFileSync(join(bin, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  }
  return spawnSync(SCRIPT, tools, { env: { PATH: bin }, encoding: "utf8" });
}

const installs = (tool) => `echo "$*"; ln -sf env "$PATH/${tool}"`;

test("says nothing when every tool is there", () => {
  const tools = ["shellcheck", "shfmt", "bats", "chromium-browser", "git", "pre-commit"];
  expect(run(Object.fromEntries(tools.map((tool) => [tool, ""])))).toMatchObject({ status: 0, stderr: "" });
});

test.each([
  ["apt-get", "bats", "update -qq\ninstall -y -qq --no-install-recommends bats\n"],
  ["dnf", "shellcheck", "install -y ShellCheck\n"],
  ["pacman", "shfmt", "-S --needed --noconfirm shfmt\n"],
  ["apk", "pre-commit", "add pre-commit\n"],
  ["brew", "bats", "install bats-core\n"],
])("%s installs only the missing %s, and the script says so", (manager, tool, stdout) => {
  expect(run({ [manager]: installs(tool), git: "" }, "git", tool)).toMatchObject({
    status: 0,
    stdout,
    stderr: `ensure-tools: the tests need ${tool}; installing with ${manager}\n`,
  });
});

test.each([
  [{}, "Install these yourself: shfmt"],
  [{ apk: "exit 3" }, "apk could not install shfmt"],
  [{ apk: "" }, "shfmt is still not on PATH"],
])("fails clearly with the managers %o", (programs, message) => {
  expect(run(programs, "shfmt")).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
});
