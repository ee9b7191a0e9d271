import type { Progress } from "../runner/session.js";

const QUIET_MS = 1000;
const REDRAW_MS = 100;
const WIDTH = 30;

export interface ProgressBar extends Progress {
  /** Takes the bar off the screen for good. */
  clear(): void;
}

/** A bar on stderr that shows once a run has lasted a second; undefined where that is not a terminal. */
export function startProgressBar(stream: NodeJS.WriteStream = process.stderr): ProgressBar | undefined {
  if (!stream.isTTY || process.env.TERM === "dumb") return undefined;
  const started = Date.now();
  let expected = 0;
  let done = 0;
  let drawnAt = 0;
  let stopped = false;
  const draw = (): void => {
    const now = Date.now();
    if (stopped || now - started < QUIET_MS || now - drawnAt < REDRAW_MS) return;
    drawnAt = now;
    const share = expected > 0 ? Math.min(1, done / expected) : 0;
    const bar = "#".repeat(Math.round(share * WIDTH)).padEnd(WIDTH, "-");
    const line = `[${bar}] ${Math.floor(share * 100)}% ${Math.floor((now - started) / 1000)} s`;
    stream.write(`\r${line.slice(0, (stream.columns || 80) - 1)}\x1b[K`);
  };
  const timer = setInterval(draw, REDRAW_MS).unref();
  const clear = (): void => {
    if (drawnAt && !stopped) stream.write("\r\x1b[K");
    stopped = true;
    clearInterval(timer);
    process.off("exit", clear);
  };
  process.on("exit", clear);
  return {
    expect: (work) => void (expected += work),
    advance(work) {
      done += work;
      draw();
    },
    clear,
  };
}
