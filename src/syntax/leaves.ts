// The commands that hold words and no other command. tree-sitter says where one starts; its words
// are read from the text, because that is where tree-sitter's grammar strays furthest from bash's.
import { skipLines } from "./here-documents.js";
import type { Assignment, Command, Redirect, SimpleCommand, Word } from "./nodes.js";
import type { Scan } from "./scan.js";
import { anyOf, attempt, LATER, misread, peek, skipBlanks, take, takeToken, WORD_END } from "./scan.js";
import type { Place } from "./words.js";
import { plainWord, readArithmetic, readSubscript, readWord, requireWord } from "./words.js";

const REDIRECT_OPERATOR = anyOf("<<< <<- << <> <& &>> &> >> >| >& < >", String.raw`(?!(?<![<>&].)\()`);
const DESCRIPTOR = /(?:\d+|\{[A-Za-z_]\w*(?:\[[^\]\s]+\])?\})(?:\\\n)*(?=[<>](?!\())/y;

function readRedirect(scan: Scan, first: string): Redirect | undefined {
  if (!"<>&{0123456789".includes(first)) return undefined;
  const start = scan.at;
  if ((first === "<" || first === ">") && scan.text.charAt(start + 1) === "(") return undefined;
  const descriptor = take(scan, DESCRIPTOR);
  const operator = take(scan, REDIRECT_OPERATOR) as Redirect["operator"] | undefined;
  if (!operator) return undefined;
  skipBlanks(scan);
  const target = requireWord(scan);
  const redirect: Redirect = {
    type: "Redirect",
    start,
    end: scan.at,
    parent: LATER,
    descriptor,
    operator,
    target,
    hereDocument: undefined,
  };
  if (operator === "<<" || operator === "<<-") scan.awaitingBody.push(redirect);
  return redirect;
}

/** Reads the redirects after a compound command. */
export function readRedirects(scan: Scan, command: Pick<Command, "end" | "redirects">): void {
  for (let redirect; (redirect = readRedirect(scan, skipBlanks(scan))); command.end = redirect.end) {
    command.redirects.push(redirect);
  }
}

const ASSIGNED_NAME = /[A-Za-z_]\w*(?:(?:\\\n)+\w+)*(?=(?:\\\n)*\+?=|\[[^]{0,1000}?\]\+?=)/y;
const EQUALS = /(?:\\\n)*\+?=(?:(?:\\\n)+(?=\())?/y;
const AT_WORD_END = new RegExp(WORD_END, "y");
const KEYED_ELEMENT = /\[[^\n]{0,1000}?\]\+?=/y;

function readAssignment(scan: Scan): Assignment | undefined {
  const start = scan.at;
  const name = takeToken(scan, ASSIGNED_NAME);
  if (!name) return undefined;
  const substitutions = scan.substitutions.length;
  const subscript = scan.text.charAt(scan.at) === "[" ? attempt(scan, () => readSubscript(scan)) : undefined;
  const equals = take(scan, EQUALS);
  if (!equals) {
    scan.at = start;
    scan.substitutions.length = substitutions;
    return undefined;
  }
  const hasBracket = scan.text.charAt(scan.at) === "(";
  const elements = hasBracket ? readElements(scan) : undefined;
  const word = elements ? undefined : readWord(scan, hasBracket ? "assigning" : "word");
  const value = word?.text ? word : undefined;
  const append = equals === "+=";
  return { type: "Assignment", start, end: scan.at, parent: LATER, name, subscript, append, value, elements };
}

/** Undefined, with nothing read, for `name=(a)b`, which assigns a string. */
function readElements(scan: Scan): Word[] | undefined {
  const start = scan.at;
  const substitutions = scan.substitutions.length;
  const elements: Word[] = [];
  scan.at++;
  while (skipLines(scan) !== ")")
    elements.push(requireWord(scan, peek(scan, KEYED_ELEMENT) ? "keyed" : "word"));
  scan.at++;
  if (peek(scan, AT_WORD_END) !== undefined) return elements;
  scan.at = start;
  scan.substitutions.length = substitutions;
  return undefined;
}

const DECLARING = new Set(["local", "declare", "typeset", "export", "readonly"]);
const ASSIGNING = new Set(["eval", "let", "alias"]);

function readSimpleCommand(scan: Scan): SimpleCommand {
  const start = scan.at;
  const assignments: Assignment[] = [];
  const words: Word[] = [];
  const declarations: Assignment[] = [];
  const redirects: Redirect[] = [];
  let assigned: Assignment[] | undefined = assignments;
  let place: Place = "word";
  let end = start;
  for (; ; end = scan.at) {
    const first = skipBlanks(scan);
    if (first === "" || first === "\n") break;
    const redirect = readRedirect(scan, first);
    if (redirect) {
      redirects.push(redirect);
      continue;
    }
    const assignment = assigned && readAssignment(scan);
    if (assignment) {
      assigned?.push(assignment);
      continue;
    }
    const word = readWord(scan, place);
    if (word.text === "") break;
    if (words.push(word) > 1) continue;
    assigned = DECLARING.has(word.text) ? declarations : undefined;
    if (ASSIGNING.has(word.text)) place = "assigning";
  }
  if (end === start) misread();
  // The copy has no spare room.
  return {
    type: "SimpleCommand",
    start,
    end,
    parent: LATER,
    redirects,
    assignments,
    words: words.slice(),
    declarations,
  };
}

const OPEN_TEST = anyOf("[[", WORD_END);
const CLOSE_TEST = anyOf("]]", WORD_END);
const TEST_CONNECTIVE = anyOf("&& || ( )");
const TEST_OPERATOR = /[<>](?!\()|!(?=\()/y;

function readTestWords(scan: Scan): Word[] {
  const words: Word[] = [];
  let operands = 0;
  for (skipLines(scan); !take(scan, CLOSE_TEST); skipLines(scan)) {
    const start = scan.at;
    const previous = operands === 2 ? words.at(-1)?.text : undefined;
    const operator = previous ? undefined : take(scan, TEST_OPERATOR);
    const connective = operator || previous === "=~" ? undefined : take(scan, TEST_CONNECTIVE);
    const symbol = operator ?? connective;
    const word = symbol
      ? plainWord(start, scan.at, scan.text.slice(start, scan.at), symbol)
      : requireWord(scan, previous === "=~" ? "regex" : "word");
    words.push(word);
    if (connective) operands = 0;
    // No test has four operands. Stopping here keeps a missing `]]` from swallowing later lines.
    else if ((operands > 0 || word.text !== "!") && ++operands > 3) misread();
  }
  return words;
}

/** Reads `[[ … ]]` or `(( … ))` with its redirects, if one starts here. */
export function readTest(scan: Scan): Command | undefined {
  const start = scan.at;
  const first = scan.text.charAt(start);
  let command: Command | undefined;
  if (first === "[" && take(scan, OPEN_TEST)) {
    const words = readTestWords(scan);
    command = { type: "Conditional", start, end: scan.at, parent: LATER, redirects: [], words };
  } else if (first === "(") {
    const expression = readArithmetic(scan);
    command = expression && {
      type: "ArithmeticCommand",
      start,
      end: scan.at,
      parent: LATER,
      redirects: [],
      expression,
    };
  }
  if (command) readRedirects(scan, command);
  return command;
}

export function readLeaf(scan: Scan): Command {
  return readTest(scan) ?? readSimpleCommand(scan);
}
