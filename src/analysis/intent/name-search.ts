import { addTo } from "../memo.js";

// Two ways to find the names that are like a given one, without comparing it with them all.

/** Finds the names at most `limit` edits away. Letter case is free, and swapping two neighbours is one edit. */
export function searchByLetters(names: Iterable<string>): (name: string, limit: number) => string[] {
  const spellings = new Map<string, string[]>();
  for (const name of names) addTo(spellings, name.toLowerCase(), name);
  const sorted = [...spellings.keys()].sort();

  /** How many letters each name shares with the one before, and the next name that shares fewer with its own. */
  const shared = sorted.map((name, at) => commonLength(name, sorted[at - 1] ?? ""));
  const nextShorter = sorted.map((_, at) => at + 1);
  /** The first position from `from` on whose name shares fewer than `length` letters. */
  const skip = (from: number, length: number): number => {
    let at = from;
    while (at < sorted.length && (shared[at] as number) >= length) at = nextShorter[at] as number;
    return at;
  };
  for (let at = sorted.length - 1; at >= 0; at--) nextShorter[at] = skip(at + 1, shared[at] as number);

  return (name, limit) => {
    const wanted = name.toLowerCase();
    const found: string[] = [];
    const table = new EditTable(wanted, limit);
    for (let at = 0; at < sorted.length;) {
      const candidate = sorted[at] as string;
      // Neighbours share their first rows.
      let depth = shared[at] as number;
      while (depth < candidate.length && table.fillRow(candidate, depth + 1) <= limit) depth++;
      if (depth === candidate.length && table.editsAt(depth) <= limit)
        found.push(...(spellings.get(candidate) ?? []));
      at = skip(at + 1, depth + 1);
    }
    return found;
  };
}

function commonLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** A table of edits with a row for each letter of a candidate. It has only the cells within `limit` of the diagonal. */
class EditTable {
  readonly #wanted: string;
  readonly #limit: number;
  /** With a cell at each end that stays out of reach. */
  readonly #width: number;
  readonly #cells: number[];

  constructor(wanted: string, limit: number) {
    this.#wanted = wanted;
    this.#limit = limit;
    this.#width = 2 * limit + 3;
    this.#cells = new Array<number>((wanted.length + limit + 2) * this.#width).fill(limit + 1);
    for (let column = 0; column <= limit; column++) this.#cells[limit + 1 + column] = column;
  }

  /** Fills the row for the first `depth` letters, after those above it. Gives the fewest edits in it. */
  fillRow(candidate: string, depth: number): number {
    const wanted = this.#wanted;
    const limit = this.#limit;
    const width = this.#width;
    const cells = this.#cells;
    const letter = candidate[depth - 1];
    const last = Math.min(wanted.length, depth + limit);
    let fewest = limit + 1;
    for (let column = Math.max(0, depth - limit); column <= last; column++) {
      const at = depth * width + limit + 1 + column - depth;
      let edits = Math.min(
        (cells[at - width] as number) + (column > 0 && letter === wanted[column - 1] ? 0 : 1),
        (cells[at - width + 1] as number) + 1,
        (cells[at - 1] as number) + 1,
      );
      if (
        depth > 1 &&
        column > 1 &&
        letter === wanted[column - 2] &&
        candidate[depth - 2] === wanted[column - 1]
      )
        edits = Math.min(edits, (cells[at - 2 * width] as number) + 1);
      cells[at] = edits;
      fewest = Math.min(fewest, edits);
    }
    return fewest;
  }

  /** The edits from the first `depth` letters to the whole wanted name; just over the limit if there are more. */
  editsAt(depth: number): number {
    const offset = this.#wanted.length - depth;
    if (Math.abs(offset) > this.#limit) return this.#limit + 1;
    return this.#cells[depth * this.#width + this.#limit + 1 + offset] as number;
  }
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
