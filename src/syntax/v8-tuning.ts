// V8's flags are process-wide, so they are set only for the command line, and never in a caller of the API.
import type { Backend } from "./tree-sitter.js";

let isAllowed = false;

export function allowV8Tuning(): void {
  isAllowed = true;
}

/** Left until a parser loads: once a flag has changed, V8 turns down the saved bytecode of Node's own modules. */
export function tuneV8(backend: Backend): void {
  if (!isAllowed) return;
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  // Inlining doubles the optimiser's work, on cores that ShellCheck could use, and a run is over before it pays.
  setFlagsFromString("--no-turbo-inlining");
  // V8 would let a large project's heap grow to three times what is in use before it collects it.
  setFlagsFromString("--heap-growing-percent=25");
  // Optimising the grammar would hold up the end of the process for a second.
  if (backend === "wasm") setFlagsFromString("--liftoff-only");
}
