import type { Backend } from "./tree-sitter.js";

/** Set by the build. V8's flags are process-wide, so the API leaves them alone. */
declare const IS_COMMAND_LINE: true | undefined;

/** Not before the engine is loaded: once a flag has changed, V8 turns down all saved bytecode, ours and that of Node's own modules. */
function setFlags(...flags: string[]): void {
  if (typeof IS_COMMAND_LINE === "undefined") return;
  for (const flag of flags) process.getBuiltinModule("node:v8").setFlagsFromString(flag);
}

export function tuneV8(backend: Backend): void {
  setFlags(
    // Inlining doubles the optimiser's work, on cores that ShellCheck could use, and a run is over before it pays.
    "--no-turbo-inlining",

    // From the largest files, which come first, V8 would learn to put every node straight into the old generation.
    "--no-allocation-site-pretenuring",
  );
  // Optimising the grammar would hold up the end of the process for a second.
  if (backend === "wasm") setFlags("--liftoff-only");
}

/** About half a second's worth, in characters to parse. */
const LITTLE_WORK = 300_000;

let workDone = 0;

/** For a run that may be short. Memory is slow the first time that it is touched, so the young generation is reused, and not grown. */
export function startSmall(): void {
  if (workDone <= LITTLE_WORK) setFlags("--semi-space-growth-factor=1", "--no-incremental-marking");
}

/** Tunes for a long run, once the work turns out to be more than a little. */
export function noteWork(characters: number): void {
  const wasLittle = workDone <= LITTLE_WORK;
  workDone += characters;
  if (!wasLittle || workDone <= LITTLE_WORK) return;
  // V8 would let the heap grow to three times what is in use before it collects it.
  setFlags("--heap-growing-percent=20", "--semi-space-growth-factor=2", "--incremental-marking");
}
