import { setImmediate as nextTurn } from "node:timers/promises";
import { CommanderError } from "commander";
import { errorCode, InputError, reasonOf } from "../source/input-error.js";
import { allowV8Tuning } from "../syntax/v8-tuning.js";
import { runProgram } from "./program.js";
import { EXIT, tell } from "./terminal.js";

/** Runs the command line, and gives the exit code. */
export async function main(args: string[]): Promise<number> {
  endQuietly();
  allowV8Tuning();
  try {
    return await runProgram(args);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.clean : EXIT.failure;
    // Ctrl-C also ends a git that was being waited for. Within two turns its handler has its say.
    await nextTurn().then(nextTurn);
    return fail(error);
  }
}

function fail(error: unknown): never {
  if (error instanceof InputError) tell(error.message);
  else if (process.env.BASHLINT_DEBUG) console.error(error);
  else tell(`internal error: ${reasonOf(error)} (BASHLINT_DEBUG=1 shows where)`);
  // Exiting is also what ends the programs that are still running.
  process.exit(EXIT.failure);
}

function endQuietly(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error) => {
      if (errorCode(error) !== "EPIPE") fail(new InputError(`cannot write the output: ${reasonOf(error)}`));
      // The reader has seen enough. The run is over by now, and keeps its exit code.
      if (stream === process.stdout) setImmediate(() => process.exit());
    });
  }
  process.on("uncaughtException", fail);
}
