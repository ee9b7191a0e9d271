import { MAX_NESTING, NestingError } from "./limits.js";
import type { CommandSubstitution, Comment, ProcessSubstitution, Redirect, Token } from "./nodes.js";
import type { Outliner } from "./tree-sitter.js";

export interface ParseOptions {
  /** Reads Bats' `@test "name" { … }` as a function definition with `isTest` set. */
  bats?: boolean;
  /** Told the text of each statement that had to be masked before tree-sitter read it rightly. */
  onMask?: (statement: string) => void;
}

/** A text, how to read it, and what has been learnt about it that would be slow to learn twice. */
export interface Source {
  text: string;
  outliner: Outliner;
  options: ParseOptions;
  /** Where the substitution whose body starts at `start` closes, or -1. */
  findCloser(scan: Scan, start: number, closer: ")" | "}"): number;
  /** The offsets of each `((` that turned out to open two subshells. */
  notArithmetic: Set<number>;
  /** From the start of a line that begins a here-document to the offset where code resumes. */
  resumes: Map<number, number>;
  /** By offset, each redirect like that of `$(cat <<END)`, whose body lies outside its substitution. */
  carried: Map<number, Redirect>;
}

/** A substitution whose body, from `start` to `end`, is still to be parsed. */
export interface Substitution {
  node: CommandSubstitution | ProcessSubstitution;
  start: number;
  end: number;
  depth: number;
  inDoubleQuotes: boolean;
}

/** One attempt to read a stretch of text. A failed attempt is dropped with all that it collected. */
export interface Scan {
  source: Source;
  /** The source's text up to the end of the stretch, so that no pattern can match beyond it. */
  text: string;
  at: number;
  depth: number;
  /** Set while only looking for where things end, to the bracket that closes the stretch, if any. */
  skimming: ")" | "}" | "" | undefined;
  comments: Comment[];
  substitutions: Substitution[];
  /** Redirects whose here-document begins after the next newline. */
  awaitingBody: Redirect[];
}

export function startScan(source: Source, start: number, end: number, depth: number): Scan {
  const text = source.text.slice(0, end);
  return {
    source,
    text,
    at: start,
    depth,
    skimming: undefined,
    comments: [],
    substitutions: [],
    awaitingBody: [],
  };
}

/** Stands for a node's parent, or a substitution's body, until the whole tree exists. */
export const LATER = undefined as never;

// One instance: a stack trace for each failed attempt would cost more than the attempt.
const MISREAD = new Error("The text is not what it was taken for.");

export function misread(): never {
  throw MISREAD;
}

/** Runs `read`. If it misreads, puts the scan back as it was and gives undefined. */
export function attempt<Result>(scan: Scan, read: () => Result): Result | undefined {
  const { at, depth } = scan;
  const substitutions = scan.substitutions.length;
  const awaitingBody = scan.awaitingBody.length;
  try {
    return read();
  } catch (error) {
    if (error !== MISREAD) throw error;
    scan.at = at;
    scan.depth = depth;
    scan.substitutions.length = substitutions;
    scan.awaitingBody.splice(awaitingBody);
    return undefined;
  }
}

export function checkDepth(depth: number): void {
  if (depth > MAX_NESTING) throw new NestingError();
}

/** What the sticky `pattern` matches at the scan's place. */
export function peek(scan: Scan, pattern: RegExp): string | undefined {
  pattern.lastIndex = scan.at;
  return pattern.test(scan.text) ? scan.text.slice(scan.at, pattern.lastIndex) : undefined;
}

/** As `peek`, and moves past the match. */
export function take(scan: Scan, pattern: RegExp): string | undefined {
  const match = peek(scan, pattern);
  if (match === undefined) return undefined;
  scan.at += match.length;
  return withoutContinuations(match);
}

export function takeToken<Text extends string>(scan: Scan, pattern: RegExp): Token<Text> | undefined {
  const start = scan.at;
  const text = take(scan, pattern) as Text | undefined;
  return text === undefined ? undefined : { start, end: scan.at, text };
}

export function withoutContinuations(text: string): string {
  return text.includes("\\") ? text.replaceAll("\\\n", "") : text;
}

export const CONTINUATIONS = String.raw`(?:\\\n)*`;
export const WORD_END = String.raw`(?=${CONTINUATIONS}(?:[ \t\n;&|()<>]|$))`;

/** A pattern for any of the space-separated `tokens`. Bash allows a line continuation even inside one. */
export function anyOf(tokens: string, followedBy = ""): RegExp {
  const spell = (token: string): string =>
    [...token].map((character) => character.replace(/\W/, "\\$&")).join(CONTINUATIONS);
  return new RegExp(`(?:${tokens.split(" ").map(spell).join("|")})${followedBy}`, "y");
}

export function endOfLine(text: string, from: number): number {
  const newline = text.indexOf("\n", from);
  return newline < 0 ? text.length : newline;
}

/** Skips blanks, line continuations and a comment. Gives the next character, or "" at the end. */
export function skipBlanks(scan: Scan): string {
  const { text } = scan;
  // Reading past the end even once would make V8 compile this, the hottest loop, to slower code.
  while (scan.at < text.length) {
    const character = text.charAt(scan.at);
    if (character === " " || character === "\t") scan.at++;
    else if (character === "\\" && text.charAt(scan.at + 1) === "\n") scan.at += 2;
    else if (character === "#") {
      const start = scan.at;
      scan.at = endOfLine(text, start);
      // A look ahead can pass over the same comment twice.
      if ((scan.comments.at(-1)?.start ?? -1) >= start) continue;
      scan.comments.push({ start, end: scan.at, text: text.slice(start, scan.at) });
    } else return character;
  }
  return "";
}
