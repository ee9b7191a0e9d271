import type { Span } from "../source/span.js";

/** Lines of the old text, and the lines of the new one that take their place. Either span may be empty. */
export interface Difference {
  removed: Span;
  added: Span;
}

/**
 * After each difference, the two texts are taken up again at the nearest line that they share. Fixes
 * move no lines, so this reads like the shortest diff, whose cost is the square of the changed lines.
 */
export function differences(before: readonly string[], after: readonly string[]): Difference[] {
  const found: Difference[] = [];
  for (let [old, next] = [0, 0]; old < before.length || next < after.length; old++, next++) {
    if (before[old] === after[next]) continue;
    const [oldEnd, nextEnd] = nearestShared(before, old, after, next);
    found.push({ removed: { start: old, end: oldEnd }, added: { start: next, end: nextEnd } });
    [old, next] = [oldEnd, nextEnd];
  }
  return found;
}

function nearestShared(
  before: readonly string[],
  old: number,
  after: readonly string[],
  next: number,
): [number, number] {
  const inBefore = new Map<string | undefined, number>();
  const inAfter = new Map<string | undefined, number>();
  // Past its end each text reads as undefined, so the two ends are shared too.
  for (let step = 0; ; step++) {
    const [oldLine, newLine] = [before[old + step], after[next + step]];
    if (!inBefore.has(oldLine)) inBefore.set(oldLine, old + step);
    if (!inAfter.has(newLine)) inAfter.set(newLine, next + step);
    for (const line of [oldLine, newLine]) {
      const [a, b] = [inBefore.get(line), inAfter.get(line)];
      if (a !== undefined && b !== undefined) return [a, b];
    }
  }
}
