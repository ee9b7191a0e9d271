import { readFileSync, realpathSync, statSync } from "node:fs";
import { basename } from "node:path";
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
  if (known === undefined && status === 0) memory?.set(key, speaksForItself(path, said) ? said : "");
  return said;
}

/**
 * A wrapper script, or a version manager's shim, stays the same when the program behind it changes. The program
 * itself is compiled, goes by its own name, and holds the words with which its answer begins.
 */
function speaksForItself(path: string, said: string): boolean {
  const greeting = /^[^\d\n]{10,}/.exec(said)?.[0];
  try {
    if (!greeting || basename(realpathSync(path)) !== basename(path)) return false;
    const bytes = readFileSync(path);
    return bytes.toString("latin1", 0, 2) !== "#!" && bytes.includes(greeting);
  } catch {
    return false;
  }
}
