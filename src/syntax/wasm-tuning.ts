let prefersQuickExit = false;

/**
 * Keeps V8 from optimising the WebAssembly grammar, which holds up the end of a process for a
 * second. The setting is process-wide, so only the command line asks for it.
 */
export function preferQuickExit(): void {
  prefersQuickExit = true;
}

/** As late as possible: once a flag has changed, V8 throws away its cache of Node's own modules. */
export function tuneWebAssembly(): void {
  if (prefersQuickExit) process.getBuiltinModule("node:v8").setFlagsFromString("--liftoff-only");
}
