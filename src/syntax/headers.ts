// The words that stand before a command or a body: `!`, `name()`, `for x in …`, `pattern)`.
import { skipLines } from "./here-documents.js";
import type { ArithmeticFor, For, Token, Word } from "./nodes.js";
import type { Scan } from "./scan.js";
import { anyOf, misread, peek, skipBlanks, take, takeToken, withoutContinuations, WORD_END } from "./scan.js";
import { readArithmetic, requireWord } from "./words.js";

export const CASE_TERMINATOR = anyOf(";;& ;; ;&");
export const AND_OR = anyOf("&& ||");
export const PIPE = anyOf("|& |", String.raw`(?!(?:\\\n)*\|)`);
export const SEPARATOR = /;(?!(?:\\\n)*[;&])|&/y;

const BLANKS = String.raw`(?:[ \t]|\\\n)*`;
const COMMAND_FOLLOWS = String.raw`${WORD_END}(?!${BLANKS}(?:[\n;#)|]|&(?!>)|$))`;
const KEYWORD = anyOf(
  "if then elif else fi while until for select do done case esac function coproc in { } ]]",
  WORD_END,
);
export const RESERVED_WORD = new RegExp(`${KEYWORD.source}|!${COMMAND_FOLLOWS}`, "y");
const PIPELINE_PREFIX = anyOf("! time", COMMAND_FOLLOWS);
const TIME_OPTION = anyOf("-p --", COMMAND_FOLLOWS);

export function peekReservedWord(scan: Scan): string | undefined {
  const word = peek(scan, RESERVED_WORD);
  return word && withoutContinuations(word);
}

/** Reads one `!` or `time`. One with nothing after it is left to be read as a command. */
export function readPipelinePrefix(scan: Scan): string | undefined {
  const first = scan.text.charAt(scan.at);
  const prefix = first === "!" || first === "t" ? take(scan, PIPELINE_PREFIX) : undefined;
  if (prefix) skipBlanks(scan);
  if (prefix === "time") while (take(scan, TIME_OPTION)) skipBlanks(scan);
  return prefix;
}

const FUNCTION_KEYWORD = anyOf("function", WORD_END);
const NAME = /[^ \t\n;&|()<>'"`\\]+(?:(?:\\\n)+[^ \t\n;&|()<>'"`\\]+)*/y;
const PARENTHESES = new RegExp(String.raw`${BLANKS}\(${BLANKS}\)`, "y");

// Bats rewrites such a line before bash sees it. Quotes mean nothing: the name runs to the line's last ` {`.
const BATS_TEST = /@test(?<=(?:^|\n)[ \t]*@test)[ \t][^\n]*[^ \t\n](?=[ \t]+\{)/y;

/** Reads Bats' `@test "name"` up to its `{`. */
export function readBatsHeader(scan: Scan): Token | undefined {
  const name = scan.source.options.bats ? takeToken(scan, BATS_TEST) : undefined;
  if (name) skipBlanks(scan);
  return name;
}

/** Reads `name()`, `function name` or `function name()`, and gives the name. */
export function readFunctionHeader(scan: Scan): Token | undefined {
  const start = scan.at;
  const hasKeyword = take(scan, FUNCTION_KEYWORD) !== undefined;
  if (hasKeyword) skipBlanks(scan);
  const name = takeToken(scan, NAME);
  // `list=()` is an empty array, and `$(` or `a=$(` opens a substitution.
  if (name && (hasKeyword || (peek(scan, PARENTHESES) && !/^\w+(?:\[.*\])?\+?=|\$$/.test(name.text)))) {
    take(scan, PARENTHESES);
    skipLines(scan);
    return name;
  }
  scan.at = start;
  return undefined;
}

const COMPOUND_START = String.raw`(?:\(|${anyOf("{ if while until for select case [[", WORD_END).source})`;
const COPROC_NAME = new RegExp(
  String.raw`(?!${COMPOUND_START})[\w$]+${WORD_END}(?=${BLANKS}${COMPOUND_START})`,
  "y",
);

/** Reads what follows `coproc`. Only a compound command can be given a name. */
export function readCoprocName(scan: Scan): Token | undefined {
  skipBlanks(scan);
  const name = takeToken(scan, COPROC_NAME);
  skipBlanks(scan);
  return name;
}

const IN = anyOf("in", WORD_END);

export type LoopHeader =
  Pick<For, "type" | "keyword" | "variable" | "words"> | Pick<ArithmeticFor, "type" | "expression">;

/** Reads from after `for` or `select` up to the `do` or `{`. */
export function readLoopHeader(scan: Scan, keyword: For["keyword"]): LoopHeader {
  let header: LoopHeader;
  if (skipBlanks(scan) === "(") {
    header = { type: "ArithmeticFor", expression: readArithmetic(scan) ?? misread() };
  } else {
    const variable = takeToken(scan, NAME) ?? misread();
    skipLines(scan);
    const words: Word[] | undefined = take(scan, IN) ? [] : undefined;
    while (words && !";\n".includes(skipBlanks(scan))) words.push(requireWord(scan));
    header = { type: "For", keyword, variable, words };
  }
  if (skipBlanks(scan) === ";") scan.at++;
  skipLines(scan);
  return header;
}

/** Reads from after `case` to after `in`. */
export function readCaseHeader(scan: Scan): Word {
  skipBlanks(scan);
  const word = requireWord(scan);
  skipLines(scan);
  return take(scan, IN) ? word : misread();
}

/** Reads `a | b)` or `(a | b)`. */
export function readPatterns(scan: Scan): Word[] {
  const patterns: Word[] = [];
  if (scan.text.charAt(scan.at) === "(") scan.at++;
  for (;;) {
    skipBlanks(scan);
    patterns.push(requireWord(scan));
    const next = skipBlanks(scan);
    scan.at++;
    if (next === ")") return patterns;
    if (next !== "|") misread();
  }
}
