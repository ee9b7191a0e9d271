import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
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
  for (const name of ["bash", "dirname", "env", "ln", "mkdir", "rm", "sort"])
    symlinkSync(locate(name), join(bin, name));
  for (const [name, body] of Object.entries({ sudo: '"$@"', ...programs })) {
    writeFileSync(join(bin, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  }
  // A copy, since it keeps a pre-commit in its own checkout.
  const script = join(bin, "scripts/ensure-tools.sh");
  cpSync(SCRIPT, script);
  return spawnSync(script, tools, { env: { PATH: bin }, encoding: "utf8" });
}

const installs = (tool) => `echo "$*"; ln -sf env "$PATH/${tool}"`;

test("says nothing when every tool is there", () => {
  const tools = ["shellcheck", "shfmt", "bats", "chromium-browser", "git", "nvim", "pre-commit"];
  expect(run(Object.fromEntries(tools.map((tool) => [tool, "echo tool 4.10.0"])))).toMatchObject({
    status: 0,
    stderr: "",
  });
});

test.each([
  ["apt-get", "bats", "update -qq\ninstall -y -qq --no-install-recommends bats\n"],
  ["dnf", "shellcheck", "install -y ShellCheck\n"],
  ["pacman", "shfmt", "-S --needed --noconfirm shfmt\n"],
  ["apk", "nvim", "add neovim\n"],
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

const old = { "pre-commit": "echo pre-commit 4.6.0" };
const venv = 'mkdir -p "$3/bin"; ln -s "$PATH/pip" "$3/bin/pip"';

test.each([
  [{ micromamba: 'echo "micromamba $*"' }, /^micromamba create .*conda-forge pre-commit>=4.6.1\n$/],
  [{ python3: venv, pip: 'echo "pip $*"' }, /^pip install -q pre-commit>=4.6.1\n$/],
  [{ micromamba: "exit 1", python3: venv, pip: "echo pip" }, /^pip\n$/],
])("an old pre-commit is not enough, and %o get a current one", (programs, said) => {
  expect(run({ ...old, ...programs }, "pre-commit")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(said),
  });
});

test("says what it takes to install pre-commit", () => {
  expect(run(old, "pre-commit")).toMatchObject({ status: 1, stderr: expect.stringContaining("with venv") });
});
