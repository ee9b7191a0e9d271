import { type ChildProcess, spawn } from "node:child_process";
import { mkdtempSync, readdirSync, rmdirSync, rmSync, unlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface Invocation {
  program: string;
  args: readonly string[];
  cwd?: string;
  env?: NodeJS.ProcessEnv;

  seconds?: number;
  signal?: AbortSignal | undefined;
}

export interface Finished {
  status: number | null;
  signal: NodeJS.Signals | null;
  timedOut: boolean;
  stdout: Buffer;
  stderr: string;
}

const running = new Set<ChildProcess>();
const scratchFolders = new Set<string>();

process.once("exit", () => {
  for (const child of running) kill(child);
  for (const folder of scratchFolders) remove(folder);
});

/** The one place that starts other programs. Rejects only if the program cannot be started. */
export function runProgram({ program, args, cwd, env, seconds, signal }: Invocation): Promise<Finished> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    // In a group of its own, so that a wrapper script's children end with it.
    const child = spawn(program, args, { cwd, env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
    running.add(child);
    const stdout: Buffer[] = [];
    const stderr: Buffer[] = [];
    let timedOut = false;
    const timer =
      seconds &&
      setTimeout(() => {
        timedOut = true;
        kill(child);
      }, seconds * 1000);
    const abort = (): void => kill(child);
    signal?.addEventListener("abort", abort);
    const release = (): void => {
      signal?.removeEventListener("abort", abort);
      clearTimeout(timer);
      running.delete(child);
    };
    child.on("error", (error) => {
      release();
      reject(error);
    });
    child.on("close", (status, killedBy) => {
      release();
      // While this process is busy, the timer can fire for a child that finished in time.
      timedOut &&= killedBy !== null;
      resolve({
        status,
        signal: killedBy,
        timedOut,
        stdout: Buffer.concat(stdout),
        stderr: Buffer.concat(stderr).toString(),
      });
    });
    child.stdout.on("data", (chunk: Buffer) => stdout.push(chunk));
    child.stderr.on("data", (chunk: Buffer) => stderr.push(chunk));
  });
}

function kill({ pid }: ChildProcess): void {
  try {
    if (pid !== undefined) process.kill(-pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

/** Why a program gave no usable answer. */
export function failureOf({ status, signal, stderr }: Finished): string {
  const said = stderr.trim().split("\n", 1)[0];
  return `${signal ? `it was killed by ${signal}` : `it exited with status ${status}`}${said ? `: ${said}` : ""}`;
}

function remove(folder: string): void {
  try {
    // It holds a few plain files, and `rmSync` takes milliseconds to get going.
    for (const name of readdirSync(folder)) unlinkSync(join(folder, name));
    rmdirSync(folder);
  } catch {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Lends a private folder, which is removed afterwards, also when the process exits early. */
export async function withScratchFolder<Result>(use: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "bashlint-"));
  scratchFolders.add(folder);
  try {
    return await use(folder);
  } finally {
    remove(folder);
    scratchFolders.delete(folder);
  }
}
