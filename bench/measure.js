import { spawnSync } from "node:child_process";

// Each slows every start of Node, which would flatter the ratios to `node -e 0`.
delete process.env.NODE_EXTRA_CA_CERTS;
delete process.env.NODE_OPTIONS;

/** Runs a program to its end. Findings (exit 1, or 123 from xargs) are fine; a failure would spoil the figure. */
export function run(program, args, { keepOutput = false, ...options } = {}) {
  const stdio = ["pipe", keepOutput ? "pipe" : "ignore", "pipe"];
  const result = spawnSync(program, args, { stdio, encoding: "utf8", maxBuffer: Infinity, ...options });
  if (![0, 1, 123].includes(result.status)) {
    throw new Error(`${program} failed: ${result.error?.message ?? result.signal ?? result.stderr}`);
  }
  return result;
}

export function seconds(action) {
  const start = performance.now();
  action();
  return (performance.now() - start) / 1000;
}

export function median(runs, measure) {
  return Array.from({ length: runs }, measure).sort((a, b) => a - b)[runs >> 1];
}

/** The median of each measure. They take turns, so that a machine whose speed drifts treats them alike. */
export function inTurns(runs, measures) {
  const rounds = Array.from({ length: runs }, () => measures.map((measure) => measure()));
  return measures.map((_, index) => median(runs, (_, round) => rounds[round][index]));
}
