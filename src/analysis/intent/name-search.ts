import { addTo } from "../memo.js";

// Two ways to find the names that are like a given one, without comparing it with them all.

/** Finds the names at most `limit` edits away. Letter case is free, and swapping two neighbours is one edit. */
export function searchByLetters(names: Iterable<string>): (name: string, limit: number) => string[] {
  const spellings = new Map<string, string[]>();
  for (const name of names) addTo(spellings, name.toLowerCase(), name);
  const sorted = [...spellings.keys()].sort();

  /** The first position after `from` whose name does not start with `prefix`. */
  const endOf = (prefix: string, from: number): number => {
    let low = from + 1;
    for (let high = sorted.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (sorted[middle]?.startsWith(prefix)) low = middle + 1;
      else high = middle;
    }
    return low;
  };

  return (name, limit) => {
    const wanted = name.toLowerCase();
    const found: string[] = [];
    // A row for each letter of the candidate, as in any table of edits. Neighbours share their first rows.
    const rows = [Array.from({ length: wanted.length + 1 }, (_, edits) => edits)];
    let previous = "";
    for (let at = 0; at < sorted.length;) {
      const candidate = sorted[at] as string;
      let shared = 0;
      while (shared < rows.length - 1 && candidate[shared] === previous[shared]) shared++;
      rows.length = shared + 1;
      previous = candidate;
      let isTooFar = false;
      while (!isTooFar && rows.length <= candidate.length) {
        const row = nextRow(rows, candidate, wanted);
        rows.push(row);
        isTooFar = row.every((edits) => edits > limit);
      }
      if ((rows.at(-1)?.at(-1) as number) <= limit) found.push(...(spellings.get(candidate) ?? []));
      at = isTooFar ? endOf(candidate.slice(0, rows.length - 1), at) : at + 1;
    }
    return found;
  };
}

function nextRow(rows: readonly number[][], candidate: string, wanted: string): number[] {
  const depth = rows.length - 1;
  const above = rows[depth] as number[];
  const row = [depth + 1];
  for (let at = 0; at < wanted.length; at++) {
    const isSwap = candidate[depth] === wanted[at - 1] && candidate[depth - 1] === wanted[at];
    row.push(
      Math.min(
        (above[at] as number) + (candidate[depth] === wanted[at] ? 0 : 1),
        (above[at + 1] as number) + 1,
        (row[at] as number) + 1,
        isSwap ? (rows[depth - 1]?.[at - 1] as number) + 1 : Infinity,
      ),
    );
  }
  return row;
}

/** The lower-case words of a whole name: `net`, `is`, `ipv4` for `net::isIpv4`. */
export function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]+\d*(?![a-z])|[A-Z]?[a-z\d]+/g) ?? []).map((word) => word.toLowerCase());
}

export interface NamesByWords {
  /** With the same words, in any order and with any separators. */
  same: readonly string[];
  /** With one word more or fewer. */
  near: readonly string[];
}

/** No one writes a longer name from memory. */
const MOST_WORDS = 12;
/** Any of them will do for a suggestion. */
const MOST_ALIKE = 8;

export function searchByWords(names: Iterable<string>): (name: string) => NamesByWords {
  const keysOf = (name: string): { whole: string; shortened: string[] } => {
    const words = wordsOf(name).sort();
    const shortened = words.length > MOST_WORDS ? [] : words.map((_, at) => words.toSpliced(at, 1).join(" "));
    return { whole: words.join(" "), shortened };
  };
  const byWords = new Map<string, string[]>();
  const byAllButOne = new Map<string, string[]>();
  for (const name of names) {
    const { whole, shortened } = keysOf(name);
    addTo(byWords, whole, name);
    for (const key of shortened) addTo(byAllButOne, key, name);
  }
  const some = (groups: Map<string, string[]>, key: string): string[] =>
    groups.get(key)?.slice(0, MOST_ALIKE) ?? [];
  return (name) => {
    const { whole, shortened } = keysOf(name);
    return {
      same: some(byWords, whole),
      near: [...shortened.flatMap((key) => some(byWords, key)), ...some(byAllButOne, whole)],
    };
  };
}
