import { afterEach, expect, test, vi } from "vitest";
import { startProgressBar } from "../../src/cli/progress.js";

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

test("the bar shows on a terminal after a second, and is wiped at the end", () => {
  vi.useFakeTimers();
  vi.stubEnv("TERM", "xterm");
  const written = [];
  const bar = startProgressBar({ isTTY: true, columns: 80, write: (text) => written.push(text) });
  bar.expect(10);
  bar.advance(5);
  vi.advanceTimersByTime(900);
  expect(written).toEqual([]);
  vi.advanceTimersByTime(200);
  expect(written.at(-1)).toContain("50%");
  bar.clear();
  vi.advanceTimersByTime(1000);
  expect(written.at(-1)).toBe("\r\x1b[K");
  expect(startProgressBar({ isTTY: false })).toBeUndefined();
});
