import type { Span } from "./span.js";

/** 1-based. A column counts code points. */
export interface Position {
  line: number;
  column: number;
}

/** Converts between offsets and positions in one text. */
export class Lines {
  readonly #text: string;
  readonly #starts = [0];
  /** The offset of the second half of each surrogate pair: the code units that take no column. */
  readonly #pairEnds: number[];

  constructor(text: string) {
    this.#text = text;
    for (let at = text.indexOf("\n"); at !== -1; at = text.indexOf("\n", at + 1)) this.#starts.push(at + 1);
    this.#pairEnds = Array.from(text.matchAll(/[\ud800-\udbff][\udc00-\udfff]/g), (pair) => pair.index + 1);
  }

  get count(): number {
    return this.#starts.length;
  }

  lineAt(offset: number): number {
    return countBelow(this.#starts, offset + 1);
  }

  /** A line without its newline. A line past the end is the last one. */
  span(line: number): Span {
    const index = Math.min(Math.max(line, 1), this.count) - 1;
    return { start: this.#starts[index] ?? 0, end: (this.#starts[index + 1] ?? this.#text.length + 1) - 1 };
  }

  text(line: number): string {
    const { start, end } = this.span(line);
    return this.#text.slice(start, end);
  }

  position(offset: number): Position {
    const line = this.lineAt(offset);
    const { start } = this.span(line);
    const pairs = countBelow(this.#pairEnds, offset) - countBelow(this.#pairEnds, start);
    return { line, column: offset - start - pairs + 1 };
  }

  /** A position past the end of its line is the end of that line. */
  offset({ line, column }: Position): number {
    const { start, end } = this.span(line);
    let offset = start + column - 1;
    for (
      let pair = countBelow(this.#pairEnds, start);
      (this.#pairEnds[pair] ?? end + 1) <= Math.min(offset, end);
      pair++
    ) {
      offset++;
    }
    return Math.min(Math.max(offset, start), end);
  }
}

/** How many of the sorted numbers are less than `limit`. */
export function countBelow(sorted: readonly number[], limit: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? limit) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
