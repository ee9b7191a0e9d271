import { readFileSync, statSync } from "node:fs";
import { digest } from "../source/hash.js";
import { runProgram } from "./process.js";

/** What programs said in earlier runs. It is empty for one that has to be asked each time. */
export interface VersionMemory {
  get(key: string): string | undefined;
  set(key: string, said: string): void;
}

/** What a program prints for `--version`. Rejects if it cannot be started. */
export async function versionText(
  path: string,
  env: NodeJS.ProcessEnv,
  memory: VersionMemory | undefined,
): Promise<string> {
  const { dev, ino, size, mtimeMs, ctimeMs } = statSync(path);
  const key = digest([path, dev, ino, size, mtimeMs, ctimeMs]);
  const known = memory?.get(key);
  if (known) return known;
  const { status, stdout } = await runProgram({ program: path, args: ["--version"], env, seconds: 30 });
  const said = stdout.toString();
  if (known === undefined && status === 0) memory?.set(key, speaksForItself(path, stdout) ? said : "");
  return said;
}

/** Enough for "GNU bash". */
const GREETING_BYTES = 8;

/** A wrapper script, or a version manager's shim, stays the same when the program behind it changes. */
function speaksForItself(path: string, said: Buffer): boolean {
  try {
    const bytes = readFileSync(path);
    return bytes.toString("latin1", 0, 2) !== "#!" && bytes.includes(said.subarray(0, GREETING_BYTES));
  } catch {
    return false;
  }
}
