// Goes over a stretch token by token, with no grammar beyond pairing brackets and keywords, to find
// where a substitution closes, and where the statements are in text that tree-sitter has misread.
import {
  AND_OR,
  CASE_TERMINATOR,
  peekReservedWord,
  PIPE,
  readBatsHeader,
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
import type { Scan } from "./scan.js";
import { attempt, endOfLine, misread, skipBlanks, take } from "./scan.js";
import type { Skim, Stretch } from "./stretches.js";
import {
  add,
  currentStatement,
  endStatement,
  enter,
  leave,
  leaveUnclosed,
  startSkim,
  stray,
  unwindTo,
} from "./stretches.js";

/** An unclosed quote is looked for up to the end of the text, so only this many are survived. */
const MAX_BAD_TOKENS = 50;

/** Where the substitution whose body starts here closes, or -1. */
export function skimToCloser(scan: Scan, closer: ")" | "}"): number {
  const skim = startSkim(scan, closer);
  const isClosed = attempt(scan, () => {
    while (skipToToken(skim)) if (step(skim)) return true;
    return false;
  });
  return isClosed ? scan.at - 1 : -1;
}

/**
 * The statements of a stretch. After a plain `exit` or `exec COMMAND` at the top level, `isData` is asked about the
 * rest, which is left out if it says so.
 */
export function skimStatements(scan: Scan, isData?: (start: number) => boolean): Stretch[] {
  const skim = startSkim(scan, "");
  const statements = skim.frame.pieces;
  let badTokens = 0;
  while (skipToToken(skim)) {
    if (isData && skim.hasExited && !skim.frame.statement) {
      if (isData(scan.at)) break;
      isData = undefined;
    }
    if (attempt(scan, () => step(skim)) !== undefined) continue;
    const statement = currentStatement(skim, scan.at);
    statement.unreadable = true;
    scan.at = ++badTokens < MAX_BAD_TOKENS ? endOfLine(scan.text, scan.at) : scan.text.length;
    skim.end = scan.at;
    skim.expecting = "separator";
  }
  while (skim.outer.length > 0) leaveUnclosed(skim);
  endStatement(skim);
  return statements.filter((piece) => "pieces" in piece);
}

function skipToToken(skim: Skim): boolean {
  if (skim.expecting === "separator" && skipBlanks(skim.scan) === "\n") endStatement(skim);
  return skipLines(skim.scan) !== "";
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
  let word: string | undefined;
  if (expecting === "pattern" && peekReservedWord(scan) !== "esac") {
    readPatterns(scan);
    divide(skim, start, "0)", "esac");
    skim.expecting = "statement";
  } else if (first === ")" || (first === "}" && scan.skimming === "}" && skim.outer.length === 0)) {
    scan.at++;
    return close(skim, start, first);
  } else if (first === ";" || first === "|" || (first === "&" && scan.text.charAt(start + 1) !== ">")) {
    stepOperator(skim);
  } else if (expecting !== "command" && readPipelinePrefix(scan)) add(skim, start, "pipeline");
  else if ((word = take(scan, RESERVED_WORD))) return stepReservedWord(skim, start, word);
  else if (readBatsHeader(scan)) {
    add(skim, start, "command");
    enter(skim, scan.at++, "{", "}");
  } else if (readFunctionHeader(scan)) add(skim, start, "command");
  else if (!stepLeaf(skim, first)) {
    scan.at++;
    enter(skim, start, "(", ")");
  }
  return false;
}

function stepOperator(skim: Skim): void {
  const { scan } = skim;
  const start = scan.at;
  let text: string | undefined;
  if (take(scan, CASE_TERMINATOR)) divide(skim, start, ";;", "esac");
  else if ((text = take(scan, AND_OR))) add(skim, start, "pipeline", { text });
  // Shown as `&&`, because a long chain that mixes the two takes tree-sitter quadratic time.
  else if (take(scan, PIPE)) add(skim, start, "command", { text: "&&" });
  else {
    scan.at++;
    if (skim.expecting === "separator") endStatement(skim);
    else stray(skim, start);
  }
}

/** Reads a command that holds only words. False at the bracket of a subshell. */
function stepLeaf(skim: Skim, first: string): boolean {
  const { scan } = skim;
  const { at: start, text } = scan;
  const command = first === "(" ? readTest(scan) : readLeaf(scan);
  if (!command) return false;
  const isAlone = skim.outer.length === 0 && skim.expecting === "statement";
  add(skim, start, "separator", { text: "x", at: start });
  skim.end = command.end;
  const [name, program] = isAlone && command.type === "SimpleCommand" ? command.words : [];
  const exits = name?.text === "exit" || (/^["']?exec["']?$/.test(name?.text ?? "") && program !== undefined);
  if (exits && ";\n".includes(text.charAt(scan.at))) skim.hasExited = true;
  return true;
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
