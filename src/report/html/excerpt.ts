import type { Range } from "../../runner/report.js";
import type { Lines } from "../../source/lines.js";
import { printableLines } from "../../source/printable.js";
import { lastLine } from "../findings.js";

/** A line of context is whole; a line of the finding is split around the part to mark. */
export type ExcerptLine =
  [line: number, text: string] | [line: number, before: string, marked: string, after: string];

const MOST_MARKED_LINES = 3;
/** Generated code can have thousands of findings on one line of a megabyte. */
const LONGEST_PART = 160;

/** The start of a range, with one line of context on each side. */
export function excerpt(lines: Lines, range: Range): ExcerptLine[] {
  const start = lines.offset(range);
  const end = lines.offset({ line: range.endLine, column: range.endColumn });
  const lastMarked = lastLine(range);
  const last = Math.min(lastMarked + 1, range.line + MOST_MARKED_LINES - 1, lines.count);
  const shown: ExcerptLine[] = [];
  for (let line = Math.max(range.line - 1, 1); line <= last; line++) {
    const text = lines.text(line);
    if (line < range.line || line > lastMarked) {
      if (text.trim() !== "") shown.push([line, head(text)]);
      continue;
    }
    const lineStart = lines.span(line).start;
    const from = Math.max(start - lineStart, 0);
    const to = end - lineStart;
    shown.push([line, tail(text.slice(0, from)), head(text.slice(from, to)), head(text.slice(to))]);
  }
  return shown;
}

function head(text: string): string {
  if (text.length <= LONGEST_PART) return printableLines(text);
  return `${printableLines(text.slice(0, LONGEST_PART).replace(/\p{Cs}$/u, ""))}…`;
}

function tail(text: string): string {
  if (text.length <= LONGEST_PART) return printableLines(text);
  return `…${printableLines(text.slice(-LONGEST_PART).replace(/^\p{Cs}/u, ""))}`;
}
