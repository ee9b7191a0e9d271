// Goes over a stretch token by token, with no grammar beyond pairing brackets and keywords, to find
// where a substitution closes and what may be masked.
import {
  AND_OR,
  CASE_TERMINATOR,
  PIPE,
  readCaseHeader,
  readCoprocName,
  readFunctionHeader,
  readLoopHeader,
  readPatterns,
  readPipelinePrefix,
  RESERVED_WORD,
} from "./headers.js";
import { skipLines } from "./here-documents.js";
import { readLeaf, readRedirects, readTest } from "./leaves.js";
import type { Command } from "./nodes.js";
import type { Scan } from "./scan.js";
import { attempt, checkDepth, endOfLine, misread, peek, skipBlanks, startScan, take } from "./scan.js";

/** The plain text that tree-sitter is shown in place of a token. With `at`, a command starts there. */
export interface Filler {
  text: string;
  at?: number;
}

/** The extent of a statement, sound or not. */
export interface Stretch {
  start: number;
  end: number;
  depth: number;
  pieces: (Filler | Stretch)[];
  unreadable: boolean;
}

/** A bracket or keyword that is still open. */
interface Frame {
  closer: string;
  /** Where its statements and keywords go. */
  pieces: (Filler | Stretch)[];
  statement: Stretch | undefined;
  /** Shown to tree-sitter in place of the closer. */
  closerFiller: string;
}

interface Skim {
  scan: Scan;
  frame: Frame;
  outer: Frame[];
  /** What the last token calls for. */
  expecting: "statement" | "pipeline" | "command" | "pattern" | "separator";
  /** The end of the last token, without the blanks and comments after it. */
  end: number;
  exitEnd: number | undefined;
}

/** An unclosed quote is looked for up to the end of the text, so only this many are survived. */
const MAX_BAD_TOKENS = 50;

function startSkim(scan: Scan, closer: ")" | "}" | ""): Skim {
  scan.skimming = closer;
  const frame = { closer, pieces: [], statement: undefined, closerFiller: "" };
  return { scan, frame, outer: [], expecting: "statement", end: scan.at, exitEnd: undefined };
}

export function findCloser(outer: Scan, start: number, closer: ")" | "}"): number {
  const { source, text, depth } = outer;
  let found = source.closers.get(start);
  if (found === undefined) {
    checkDepth(depth + 1);
    const skim = startSkim(startScan(source, start, text.length, depth + 1), closer);
    found = attempt(skim.scan, () => {
      while (skipToToken(skim)) if (step(skim)) return skim.scan.at - 1;
      return undefined;
    });
    source.closers.set(start, (found ??= -1));
  }
  return found < text.length ? found : -1;
}

/**
 * The statements of a stretch. After a plain `exit` at the top level, `isData` is asked about the
 * rest, which is left out if it says so.
 */
export function skimStatements(scan: Scan, isData?: (start: number) => boolean): Stretch[] {
  const skim = startSkim(scan, "");
  const statements = skim.frame.pieces;
  let badTokens = 0;
  while (skipToToken(skim)) {
    if (skim.exitEnd !== undefined && !skim.frame.statement) {
      if (isData?.(scan.at)) break;
      isData = skim.exitEnd = undefined;
    }
    if (attempt(scan, () => step(skim)) !== undefined) continue;
    const statement = currentStatement(skim, scan.at);
    statement.unreadable = true;
    scan.at = ++badTokens < MAX_BAD_TOKENS ? endOfLine(scan.text, scan.at) : scan.text.length;
    skim.end = scan.at;
    skim.expecting = "separator";
  }
  while (skim.outer.length > 0) leave(skim);
  endStatement(skim);
  return statements.filter((piece) => "pieces" in piece);
}

function skipToToken(skim: Skim): boolean {
  if (skim.expecting === "separator" && skipBlanks(skim.scan) === "\n") endStatement(skim);
  return skipLines(skim.scan) !== "";
}

function currentStatement({ frame, scan }: Skim, start: number): Stretch {
  if (!frame.statement) {
    frame.statement = { start, end: start, depth: scan.depth, pieces: [], unreadable: false };
    frame.pieces.push(frame.statement);
  }
  return frame.statement;
}

function endStatement(skim: Skim): void {
  if (skim.frame.statement) skim.frame.statement.end = skim.end;
  skim.frame.statement = undefined;
  skim.expecting = "statement";
}

/** Adds the token from `start` to the scan's place to the current statement. */
function add(skim: Skim, start: number, expecting: Skim["expecting"], filler?: Filler): void {
  const { pieces } = currentStatement(skim, start);
  if (filler) pieces.push(filler);
  skim.end = skim.scan.at;
  skim.expecting = expecting;
}

function enter(skim: Skim, at: number, text: string, closer: string, closerFiller = closer): void {
  add(skim, at, closer === "esac" ? "pattern" : "statement", { text, at });
  const { pieces } = currentStatement(skim, at);
  skim.outer.push(skim.frame);
  skim.frame = { closer, pieces, statement: undefined, closerFiller };
  checkDepth(++skim.scan.depth);
}

function leave(skim: Skim): void {
  endStatement(skim);
  skim.frame = skim.outer.pop() ?? skim.frame;
  skim.scan.depth--;
}

/** Leaves whatever is unclosed inside the nearest frame that `closer` closes. False if there is none. */
function unwindTo(skim: Skim, closer: string): boolean {
  if (skim.frame.closer !== closer) {
    // In a case, a stray `)` is more likely a pattern's, after a forgotten `;;`.
    if (closer === ")" && skim.frame.closer === "esac") return false;
    if (!skim.outer.some((frame) => frame.closer === closer)) return false;
    while (skim.frame.closer !== closer) leave(skim);
  }
  endStatement(skim);
  return true;
}

function stray(skim: Skim, start: number): void {
  add(skim, start, "separator");
  currentStatement(skim, start).unreadable = true;
}

/** True if it closes the whole stretch. */
function close(skim: Skim, start: number, closer: string): boolean {
  if (!unwindTo(skim, closer)) stray(skim, start);
  else if (skim.outer.length === 0) return true;
  else {
    const text = skim.frame.closerFiller;
    leave(skim);
    add(skim, start, "separator", { text });
    const tail = { end: skim.end, redirects: [] };
    readRedirects(skim.scan, tail);
    skim.end = tail.end;
  }
  return false;
}

/** A token between two lists of one compound command: `then`, `do`, `;;`. */
function divide(skim: Skim, start: number, text: string, closer: string): void {
  if (!unwindTo(skim, closer)) return stray(skim, start);
  skim.frame.pieces.push({ text });
  skim.end = skim.scan.at;
  if (closer === "esac") skim.expecting = "pattern";
}

/** Reads one token. True if it closes the whole stretch. */
function step(skim: Skim): boolean {
  const { scan, expecting } = skim;
  const start = scan.at;
  const first = scan.text.charAt(start);
  let token: string | undefined;
  if (expecting === "pattern" && peek(scan, RESERVED_WORD) !== "esac") {
    readPatterns(scan);
    divide(skim, start, "0)", "esac");
    skim.expecting = "statement";
  } else if (first === ")" || (first === "}" && scan.skimming === "}" && skim.outer.length === 0)) {
    scan.at++;
    return close(skim, start, first);
  } else if (first === ";" && take(scan, CASE_TERMINATOR)) divide(skim, start, ";;", "esac");
  else if ((token = take(scan, AND_OR))) add(skim, start, "pipeline", { text: token });
  else if (take(scan, PIPE)) add(skim, start, "command", { text: "|" });
  else if (first === ";" || (first === "&" && scan.text.charAt(start + 1) !== ">")) {
    scan.at++;
    if (expecting === "separator") endStatement(skim);
    else stray(skim, start);
  } else if (expecting !== "command" && readPipelinePrefix(scan)) add(skim, start, "pipeline");
  else if ((token = take(scan, RESERVED_WORD))) return stepReservedWord(skim, start, token);
  else if (readFunctionHeader(scan)) add(skim, start, "command");
  else {
    const command = first === "(" ? readTest(scan) : readLeaf(scan);
    if (command) addLeaf(skim, command);
    else {
      scan.at++;
      enter(skim, start, "(", ")");
    }
  }
  return false;
}

function addLeaf(skim: Skim, command: Command): void {
  const isAlone = skim.outer.length === 0 && skim.expecting === "statement";
  add(skim, command.start, "separator", { text: "x", at: command.start });
  skim.end = command.end;
  const exits = isAlone && command.type === "SimpleCommand" && command.words[0]?.text === "exit";
  if (exits && ";\n".includes(skim.scan.text.charAt(skim.scan.at))) skim.exitEnd = command.end;
}

function stepReservedWord(skim: Skim, start: number, word: string): boolean {
  const { scan } = skim;
  switch (word) {
    case "{":
      enter(skim, start, "{", "}");
      break;
    case "if":
      enter(skim, start, "if", "fi");
      break;
    case "while":
    case "until":
      enter(skim, start, "while", "done");
      break;
    case "for":
    case "select": {
      readLoopHeader(scan, word);
      const opener = take(scan, RESERVED_WORD);
      // With its `do` missing, the loop still reaches to its `done`.
      enter(skim, start, "for x;do", opener === "{" ? "}" : "done", "done");
      break;
    }
    case "case":
      readCaseHeader(scan);
      enter(skim, start, "case x in", "esac");
      break;
    case "then":
    case "elif":
    case "else":
      divide(skim, start, word, "fi");
      break;
    case "do":
      divide(skim, start, word, "done");
      break;
    case "function":
      scan.at = start;
      if (!readFunctionHeader(scan)) misread();
      add(skim, start, "command");
      break;
    case "coproc":
      readCoprocName(scan);
      add(skim, start, "command");
      break;
    default:
      return close(skim, start, word);
  }
  return false;
}
