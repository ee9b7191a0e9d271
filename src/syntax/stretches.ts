// The statements that a skim finds, and the brackets and keywords that it has open.
import type { Span } from "../source/span.js";
import type { Scan } from "./scan.js";
import { checkDepth } from "./scan.js";

/** The plain text that tree-sitter is shown in place of a token. With `at`, a command starts there. */
export interface Filler {
  text: string;
  at?: number;
}

type Piece = Filler | Stretch;

/** The extent of a statement, sound or not. */
export interface Stretch extends Span {
  depth: number;
  pieces: Piece[];
  unreadable: boolean;
}

/** A bracket or keyword that is still open. */
interface Frame {
  closer: string;
  /** Where its statements and keywords go. */
  pieces: Piece[];
  statement: Stretch | undefined;
  /** Shown to tree-sitter in place of the closer. */
  closerFiller: string;
}

export interface Skim {
  scan: Scan;
  frame: Frame;
  outer: Frame[];
  /** What the last token calls for. */
  expecting: "statement" | "pipeline" | "command" | "pattern" | "separator";
  /** The end of the last token, without the blanks and comments after it. */
  end: number;
  /** Whether a plain `exit` or `exec COMMAND` has been passed at the top level. */
  hasExited: boolean;
}

export function startSkim(scan: Scan, closer: ")" | "}" | ""): Skim {
  scan.skimming = closer;
  const frame = { closer, pieces: [], statement: undefined, closerFiller: "" };
  return { scan, frame, outer: [], expecting: "statement", end: scan.at, hasExited: false };
}

export function currentStatement({ frame, scan }: Skim, start: number): Stretch {
  if (!frame.statement) {
    frame.statement = { start, end: start, depth: scan.depth, pieces: [], unreadable: false };
    frame.pieces.push(frame.statement);
  }
  return frame.statement;
}

export function endStatement(skim: Skim): void {
  const { statement } = skim.frame;
  if (statement) {
    statement.end = skim.end;
    // Cut short, as by the `then` of `if time then`. Taken by itself, that `time` would pass for a command.
    if (skim.expecting === "pipeline") statement.unreadable = true;
  }
  skim.frame.statement = undefined;
  skim.expecting = "statement";
}

/** Adds the token from `start` to the scan's place to the current statement. */
export function add(skim: Skim, start: number, expecting: Skim["expecting"], piece?: Filler): void {
  const statement = currentStatement(skim, start);
  if (piece) statement.pieces.push(piece);
  skim.end = skim.scan.at;
  skim.expecting = expecting;
}

export function enter(skim: Skim, at: number, text: string, closer: string, closerFiller = closer): void {
  add(skim, at, closer === "esac" ? "pattern" : "statement", { text, at });
  const statement = currentStatement(skim, at);
  skim.outer.push(skim.frame);
  skim.frame = { closer, pieces: statement.pieces, statement: undefined, closerFiller };
  checkDepth(++skim.scan.depth);
}

export function leave(skim: Skim): void {
  endStatement(skim);
  skim.frame = skim.outer.pop() ?? skim.frame;
  skim.scan.depth--;
}

/** The blanks before `offset`, or Infinity if anything else stands before it on its line. */
function indentation(text: string, offset: number): number {
  let start = offset;
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  return start === 0 || text[start - 1] === "\n" ? offset - start : Infinity;
}

/**
 * With its `fi` or `}` forgotten, a statement takes in all that follows. Where the indentation steps
 * back to the statement's own, it is taken to end, and the later statements are its neighbours.
 */
export function leaveUnclosed(skim: Skim): void {
  leave(skim);
  const { text } = skim.scan;
  const statement = currentStatement(skim, skim.end);
  const { pieces } = statement;
  const own = indentation(text, statement.start);
  const lastKeyword = pieces.findLastIndex((piece) => !("pieces" in piece));
  const inner = pieces.slice(lastKeyword + 1) as Stretch[];
  const outdented = inner.findIndex((piece) => indentation(text, piece.start) <= own);
  const last = inner[outdented - 1];
  statement.unreadable = true;
  if (!last || own === Infinity) return;
  statement.end = last.end;
  skim.frame.statement = undefined;
  for (const neighbour of inner.slice(outdented)) skim.frame.pieces.push(neighbour);
}

/** Leaves whatever is unclosed inside the nearest frame that `closer` closes. False if there is none. */
export function unwindTo(skim: Skim, closer: string): boolean {
  if (skim.frame.closer !== closer) {
    // In a case, a stray `)` is more likely a pattern's, after a forgotten `;;`.
    if (closer === ")" && skim.frame.closer === "esac") return false;
    if (!skim.outer.some((frame) => frame.closer === closer)) return false;
    while (skim.frame.closer !== closer) leaveUnclosed(skim);
  }
  endStatement(skim);
  return true;
}

export function stray(skim: Skim, start: number): void {
  add(skim, start, "separator");
  currentStatement(skim, start).unreadable = true;
}
