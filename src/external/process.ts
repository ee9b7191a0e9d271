import { type ChildProcess, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface Invocation {
  program: string;
  args: readonly string[];
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  input?: Buffer | string;
  seconds?: number;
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
  for (const folder of scratchFolders) rmSync(folder, { recursive: true, force: true });
});

/** The one place that starts other programs. Rejects only if the program cannot be started. */
export function runProgram({ program, args, cwd, env, input, seconds }: Invocation): Promise<Finished> {
  return new Promise((resolve, reject) => {
    // In a group of its own, so that a wrapper script's children end with it.
    const child = spawn(program, args, { cwd, env, detached: true });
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
    const release = (): void => {
      clearTimeout(timer);
      running.delete(child);
    };
    child.on("error", (error) => {
      release();
      reject(error);
    });
    child.on("close", (status, signal) => {
      release();
      // While this process is busy, the timer can fire for a child that finished in time.
      timedOut &&= signal !== null;
      resolve({
        status,
        signal,
        timedOut,
        stdout: Buffer.concat(stdout),
        stderr: Buffer.concat(stderr).toString(),
      });
    });
    child.stdout.on("data", (chunk: Buffer) => stdout.push(chunk));
    child.stderr.on("data", (chunk: Buffer) => stderr.push(chunk));
    // A program may stop reading early; its exit status tells why.
    child.stdin.on("error", () => undefined).end(input);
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

/** Lends a private folder, which is removed afterwards, also when the process exits early. */
export async function withScratchFolder<Result>(use: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "bashlint-"));
  scratchFolders.add(folder);
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
    scratchFolders.delete(folder);
  }
}
