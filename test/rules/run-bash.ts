import { spawnSync } from "node:child_process";

/** Runs one of the tests' own samples. */
export function runBash(code: string, ...args: string[]) {
  const { stdout, status } = spawnSync("bash", ["-c", code, "sample", ...args], { encoding: "utf8" });
  return { stdout, status };
}
