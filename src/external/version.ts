import { runProgram } from "./process.js";

/** What a program prints for `--version`. Rejects if it cannot be started. */
export async function versionText(path: string, env: NodeJS.ProcessEnv): Promise<string> {
  const { stdout } = await runProgram({ program: path, args: ["--version"], env, seconds: 30 });
  return stdout.toString();
}
