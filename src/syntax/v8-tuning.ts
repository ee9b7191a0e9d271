import type { Backend } from "./tree-sitter.js";

let isShortRun = false;

/** V8's flags are process-wide, so only the command line asks for this. */
export function expectShortRun(): void {
  isShortRun = true;
}

/** As late as possible: once a flag has changed, V8 throws away its cache of Node's own modules. */
export function tuneV8(backend: Backend): void {
  if (!isShortRun) return;
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  // Inlining doubles the optimiser's work, on cores that ShellCheck could use, and a run is over before it pays.
  setFlagsFromString("--no-turbo-inlining");
  // Trees are short-lived, yet V8 would let the heap grow to three times what is in use before it collects them.
  setFlagsFromString("--heap-growing-percent=30");
  // From the largest files, which come first, V8 would learn to put every node straight into the old generation.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // Optimising the grammar would hold up the end of the process for a second.
  if (backend === "wasm") setFlagsFromString("--liftoff-only");
}
