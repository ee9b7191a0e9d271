// Turns tree-sitter's outline into nodes, and checks it on the way: every character between two of its
// commands must be accounted for, or the outline is a misreading, even if it has no error node.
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
  SEPARATOR,
} from "./headers.js";
import { readBodies, skipLines } from "./here-documents.js";
import { readLeaf, readRedirects } from "./leaves.js";
import type { AndOrList, CaseItem, Command, If, List, Pipeline, Token } from "./nodes.js";
import type { Block } from "./outline.js";
import type { Scan } from "./scan.js";
import { checkDepth, LATER, misread, skipBlanks, take, takeToken } from "./scan.js";
import { unreadableStatement } from "./unreadable.js";
import { readArithmetic } from "./words.js";

/** The commands of one list, as they are used up. */
interface Queue {
  blocks: Block[];
  next: number;
}

export function convert(scan: Scan, blocks: Block[]): List {
  const list = convertList(scan, blocks);
  if (scan.at < scan.text.length) misread();
  readBodies(scan);
  return list;
}

function convertList(scan: Scan, blocks: Block[]): List {
  const opening = scan.at;
  const statements: AndOrList[] = [];
  const queue = { blocks, next: 0 };
  skipLines(scan);
  while (queue.next < blocks.length) {
    const statement = convertStatement(scan, queue);
    statements.push(statement);
    const separator = skipBlanks(scan) === "\n" ? "\n" : take(scan, SEPARATOR);
    if (!separator && queue.next < blocks.length) misread();
    statement.background = separator === "&";
    skipLines(scan);
  }
  const start = statements[0]?.start ?? opening;
  return { type: "List", start, end: statements.at(-1)?.end ?? opening, parent: LATER, statements };
}

function convertBody(scan: Scan, blocks: Block[] | undefined): List {
  return blocks?.length ? convertList(scan, blocks) : misread();
}

function convertStatement(scan: Scan, queue: Queue): AndOrList {
  const start = scan.at;
  const unreadableEnd = queue.blocks[queue.next]?.unreadableEnd;
  if (unreadableEnd !== undefined) {
    queue.next++;
    scan.at = unreadableEnd;
    return unreadableStatement(start, unreadableEnd);
  }
  let last = convertPipeline(scan, queue);
  const pipelines = [last];
  const operators: AndOrList["operators"] = [];
  for (let operator; skipBlanks(scan) !== "\n" && (operator = takeToken<"&&" | "||">(scan, AND_OR));) {
    operators.push(operator);
    skipLines(scan);
    pipelines.push((last = convertPipeline(scan, queue)));
  }
  return { type: "AndOrList", start, end: last.end, parent: LATER, pipelines, operators, background: false };
}

function convertPipeline(scan: Scan, queue: Queue): Pipeline {
  const start = scan.at;
  let negated = false;
  let timed = false;
  for (let prefix; (prefix = readPipelinePrefix(scan));) {
    if (prefix === "!") negated = !negated;
    else timed = true;
  }
  let last = convertCommand(scan, queue.blocks[queue.next++] ?? misread());
  const commands = [last];
  const operators: Pipeline["operators"] = [];
  for (let operator; skipBlanks(scan) === "|" && (operator = takeToken<"|" | "|&">(scan, PIPE));) {
    operators.push(operator);
    skipLines(scan);
    commands.push((last = convertCommand(scan, queue.blocks[queue.next++] ?? misread())));
  }
  return { type: "Pipeline", start, end: last.end, parent: LATER, commands, operators, negated, timed };
}

/** A function or a coprocess is a header before the block that is its body. */
function convertCommand(scan: Scan, block: Block): Command {
  const start = scan.at;
  const testName = readBatsHeader(scan);
  if (testName) return convertBatsTest(scan, testName, block);
  if (start === block.start) return convertBlock(scan, block);
  const word = peekReservedWord(scan);
  if (word === "coproc") {
    take(scan, RESERVED_WORD);
    const name = readCoprocName(scan);
    const body = convertBlock(scan, block);
    return { type: "Coproc", start, end: body.end, parent: LATER, redirects: [], name, body };
  }
  if (word && word !== "function") misread();
  const name = readFunctionHeader(scan) ?? misread();
  const body = convertBlock(scan, block);
  if (body.type === "SimpleCommand") misread();
  return { type: "FunctionDefinition", start, end: body.end, parent: LATER, redirects: [], name, body };
}

/** Bats puts a command of its own after the `{`, so the body may be empty, and need not start with a blank. */
function convertBatsTest(scan: Scan, name: Token, { kind, start, lists }: Block): Command {
  if (kind !== "group" || scan.at++ !== start) misread();
  checkDepth(++scan.depth);
  const list = convertList(scan, lists[0] ?? []);
  expect(scan, "}");
  scan.depth--;
  const body: Command = { type: "BraceGroup", start, end: scan.at, parent: LATER, redirects: [], body: list };
  readRedirects(scan, body);
  const span = { start: name.start, end: body.end };
  return { type: "FunctionDefinition", ...span, parent: LATER, redirects: [], name, body, isTest: true };
}

function convertBlock(scan: Scan, block: Block): Command {
  if (scan.at !== block.start) misread();
  if (block.kind === "leaf") return peekReservedWord(scan) ? misread() : readLeaf(scan);
  // tree-sitter takes `! (( n ))` for two subshells.
  if (block.kind === "subshell" && readArithmetic(scan)) misread();
  checkDepth(++scan.depth);
  const command = convertCompound(scan, block);
  scan.depth--;
  command.end = scan.at;
  readRedirects(scan, command);
  return command;
}

function expect<Word extends string>(scan: Scan, ...words: Word[]): Word {
  const word = take(scan, RESERVED_WORD) as Word;
  return words.includes(word) ? word : misread();
}

function convertCompound(scan: Scan, { kind, start, lists }: Block): Command {
  const end = start;
  switch (kind) {
    case "group": {
      expect(scan, "{");
      const body = convertUntil(scan, lists[0], "}");
      return { type: "BraceGroup", start, end, parent: LATER, redirects: [], body };
    }
    case "if": {
      const { branches, otherwise } = convertBranches(scan, lists);
      return { type: "If", start, end, parent: LATER, redirects: [], branches, otherwise };
    }
    case "while": {
      const keyword = expect(scan, "while", "until");
      const condition = convertUntil(scan, lists[0], "do");
      const body = convertUntil(scan, lists[1], "done");
      return { type: "While", start, end, parent: LATER, redirects: [], keyword, condition, body };
    }
    case "for": {
      const loop = readLoopHeader(scan, expect(scan, "for", "select"));
      const body = convertUntil(scan, lists[1], expect(scan, "do", "{") === "do" ? "done" : "}");
      return Object.assign(loop, { start, end, parent: LATER, redirects: [], body });
    }
    case "case": {
      expect(scan, "case");
      const word = readCaseHeader(scan);
      const items = lists.slice(1).map((blocks) => convertCaseItem(scan, blocks));
      if (items.slice(0, -1).some((item) => !item.terminator)) misread();
      skipLines(scan);
      expect(scan, "esac");
      return { type: "Case", start, end, parent: LATER, redirects: [], word, items };
    }
    default: {
      if (scan.text[scan.at++] !== "(") misread();
      const body = convertBody(scan, lists[0]);
      if (scan.text[scan.at++] !== ")") misread();
      return { type: "Subshell", start, end, parent: LATER, redirects: [], body };
    }
  }
}

function convertUntil(scan: Scan, blocks: Block[] | undefined, closer: string): List {
  const list = convertBody(scan, blocks);
  expect(scan, closer);
  return list;
}

function convertBranches(scan: Scan, lists: Block[][]): Pick<If, "branches" | "otherwise"> {
  const branches: If["branches"] = [];
  let next = 0;
  let word: string = expect(scan, "if");
  while (word === "if" || word === "elif") {
    const condition = convertUntil(scan, lists[next++], "then");
    branches.push({ condition, body: convertBody(scan, lists[next++]) });
    word = expect(scan, "elif", "else", "fi");
  }
  const otherwise = word === "else" ? convertUntil(scan, lists[next++], "fi") : undefined;
  return next === lists.length ? { branches, otherwise } : misread();
}

function convertCaseItem(scan: Scan, blocks: Block[]): CaseItem {
  skipLines(scan);
  const start = scan.at;
  const patterns = readPatterns(scan);
  const body = convertList(scan, blocks);
  const terminator = takeToken<";;" | ";&" | ";;&">(scan, CASE_TERMINATOR);
  return {
    type: "CaseItem",
    start,
    end: (terminator ?? body).end,
    parent: LATER,
    patterns,
    body,
    terminator,
  };
}
