import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const PACKAGES = ["bash-completion", "bats", "shunit2", "dracut-core", "lynis", "git-extras", "testssl.sh"];

// Completions and lynis's tests have no ending, or no shebang. testssl is one file of 20,000 lines: ShellCheck's
// minutes on it would swamp every ratio.
const CONFIG = `include: [completions, bash_completion, "**/lynis/include"]\nignore: [testssl]\n`;

/** Unpacks Debian's shell packages into .cache/debian, once, without installing them. */
export function debianPackages() {
  const folder = fileURLToPath(new URL("../.cache/debian", import.meta.url));
  if (existsSync(folder)) return folder;
  const cwd = `${folder}.part`;
  mkdirSync(cwd, { recursive: true });
  execFileSync("apt-get", ["download", ...PACKAGES], { cwd, stdio: "inherit" });
  for (const name of readdirSync(cwd).filter((entry) => entry.endsWith(".deb"))) {
    execFileSync("dpkg", ["-x", name, name.split("_")[0]], { cwd });
    rmSync(join(cwd, name));
  }
  writeFileSync(join(cwd, ".bashlintrc"), CONFIG);
  renameSync(cwd, folder);
  return folder;
}
