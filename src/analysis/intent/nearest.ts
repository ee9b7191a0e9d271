import { distance } from "fastest-levenshtein";

/**
 * The candidate that `name` is most likely a misspelling of, at most `limit` edits away. Letter case
 * is free, and swapping two neighbours is one edit. Ties go to the first in code-unit order.
 */
export function nearestName(
  name: string,
  candidates: Iterable<string>,
  limit = mostEdits(name),
): string | undefined {
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let bestDistance = limit;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > bestDistance) continue;
    const edits = editDistance(wanted, candidate.toLowerCase());
    if (edits < bestDistance || (edits === bestDistance && (best === undefined || candidate < best))) {
      best = candidate;
      bestDistance = edits;
    }
  }
  return best;
}

/** How far from a name a suggestion may be. */
export function mostEdits(name: string): number {
  return Math.min(3, Math.max(1, Math.floor(name.length / 3)));
}

export function editDistance(a: string, b: string): number {
  const edits = distance(a, b);
  return edits === 2 && differBySwap(a, b) ? 1 : edits;
}

function differBySwap(a: string, b: string): boolean {
  let at = 0;
  while (a[at] === b[at]) at++;
  return a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2);
}

/** " Did you mean 'x'?", or nothing. */
export function didYouMean(suggestion: string | undefined): string {
  return suggestion === undefined ? "" : ` Did you mean '${suggestion}'?`;
}
