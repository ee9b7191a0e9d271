import { setImmediate as nextTurn } from "node:timers/promises";

const LONGEST_STRETCH_MS = 5;

let lastTurn = 0;

/** Call it between files. It lets finished programs be collected and the next ones started, and ends a cancelled run. */
export async function pause(signal: AbortSignal | undefined): Promise<void> {
  if (performance.now() - lastTurn > LONGEST_STRETCH_MS) {
    await nextTurn();
    lastTurn = performance.now();
  }
  signal?.throwIfAborted();
}
