import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const PACKAGES = ["bash-completion", "bats", "shunit2", "dracut-core", "lynis", "git-extras", "testssl.sh"];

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
  renameSync(cwd, folder);
  return folder;
}
