import type { Fix } from "../rules/rule.js";
import type { Lines } from "../source/lines.js";

export interface Replacement {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  precedence: number;
  insertionPoint: "beforeStart" | "afterEnd";
  replacement: string;
}

/**
 * Most of ShellCheck's fixes can change what a script does: quoting changes the number of arguments,
 * and `|| exit` ends a library's caller. These have been run before and after, and do not.
 */
function isSafe(code: number, replaced: string): boolean {
  // $(…) reads backslashes, comments, a leading ( and case patterns differently from backticks.
  if (code === 2006) return /^`[^\\`#\n()]*`$/.test(replaced) && !replaced.includes("<<");
  return code === 2248 || code === 2250 || code === 2322;
}

/** One edit that does all of a finding's replacements, so that no other fix can land between them. */
export function toFix(
  code: number,
  replacements: readonly Replacement[],
  text: string,
  lines: Lines,
): Fix | undefined {
  const pieces = replacements
    .map((piece) => ({
      ...piece,
      start: lines.offset(piece),
      end: lines.offset({ line: piece.endLine, column: piece.endColumn }),
    }))
    .sort((a, b) => a.start - b.start || a.end - b.end || rankAtOneSpot(a) - rankAtOneSpot(b));
  const start = pieces[0]?.start;
  if (start === undefined) return undefined;
  let end = start;
  let result = "";
  for (const piece of pieces) {
    if (piece.start < end) return undefined;
    result += text.slice(end, piece.start) + piece.replacement;
    end = piece.end;
  }
  return { safe: isSafe(code, text.slice(start, end)), edits: [{ start, end, text: result }] };
}

/** Higher precedence is applied first, so it ends up nearest to the text that it belongs to. */
function rankAtOneSpot({ insertionPoint, precedence }: Replacement): number {
  return insertionPoint === "beforeStart" ? -precedence : precedence;
}
