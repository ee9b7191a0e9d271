import { decodeAnsiC } from "./escapes.js";
import type { ParameterExpansion, Word, WordPart } from "./nodes.js";
import type { Scan, Substitution } from "./scan.js";
import { anyOf, attempt, checkDepth, LATER, misread, peek, take } from "./scan.js";

/** How bash reads text in one kind of place. */
interface Context {
  /** A run of characters that mean nothing here. */
  plain: RegExp;
  /** Characters that end the text, outside brackets. */
  stops: string;
  /** Whether the end of the stretch ends it too. */
  open?: true;
  /** The two brackets that nest here, and what must match at the first for it to open a group. */
  brackets?: "()" | "[]";
  opens?: RegExp;
  /** In double quotes and their like, all that a backslash escapes. */
  escapable?: string;
}

const METACHARACTERS = " \t\n;&|()<>";
const bare = { plain: /[^ \t\n;&|()<>\\'"`$]+/y, stops: METACHARACTERS, open: true, brackets: "()" } as const;
const QUOTED = '$`\\"';

const CONTEXTS = {
  word: { ...bare, opens: /(?<=[?*+@!])\(/y },
  /** An argument of `eval`, `let` or `alias`, which may look like an array assignment. */
  assigning: { ...bare, opens: /(?<=[?*+@!=])\(/y },
  regex: { ...bare, stops: " \t\n;&)<>" },
  /** `[key]=value` in an array, where the key may hold blanks. */
  keyed: { ...bare, plain: /[^ \t\n;&|()<>\\'"`$[\]]+/y, brackets: "[]", opens: /(?<=[\s(])\[/y },
  doubleQuotes: { plain: /[^"\\`$]+/y, stops: '"', escapable: QUOTED },
  hereDocument: { plain: /[^\\`$]+/y, stops: "", open: true, escapable: "$`\\" },
  operand: { plain: /[^}\\'"`$<>]+/y, stops: "}" },
  /** The default in `"${name:-default}"`. */
  quotedOperand: { plain: /[^}\\'"`$]+/y, stops: "}", escapable: `${QUOTED}}` },
  arithmetic: { plain: /[^()\\'"`$]+/y, stops: ")", brackets: "()" },
  subscript: { plain: /[^[\]\\'"`$]+/y, stops: "]", brackets: "[]" },
} satisfies Record<string, Context>;

export type Place = keyof typeof CONTEXTS;

/** Most words are this simple, and take a shortcut. */
const PLAIN_WORD = /[^ \t\n;&|()<>\\'"`$]+(?=[ \t\n;&|)]|$)/y;

export function plainWord(start: number, end: number, text: string, value = text): Word {
  return {
    type: "Word",
    start,
    end,
    parent: LATER,
    text,
    parts: [{ type: "Literal", start, end, parent: LATER, value }],
  };
}

/** Reads a word, which is empty if none starts here. */
export function readWord(scan: Scan, place: Place = "word"): Word {
  const start = scan.at;
  const plain = place === "word" ? peek(scan, PLAIN_WORD) : undefined;
  if (plain) return plainWord(start, (scan.at += plain.length), plain);
  const parts = readParts(scan, place);
  return { type: "Word", start, end: scan.at, parent: LATER, text: scan.text.slice(start, scan.at), parts };
}

export function requireWord(scan: Scan, place?: Place): Word {
  const word = readWord(scan, place);
  return word.text === "" ? misread() : word;
}

function addLiteral(parts: WordPart[], start: number, end: number, value: string): void {
  const last = parts.at(-1);
  if (last?.type === "Literal") {
    last.end = end;
    last.value += value;
  } else parts.push({ type: "Literal", start, end, parent: LATER, value });
}

const AFTER_LAST_CONTINUATION = /(?:\\\n)+(?:[ \t\n;&|()<>]|$)/y;

export function readParts(scan: Scan, place: Place): WordPart[] {
  // An array that was pushed to keeps room for 17 elements, and most words have one part.
  return collectParts(scan, place).slice();
}

function collectParts(scan: Scan, place: Place): WordPart[] {
  const parts: WordPart[] = [];
  const context: Context = CONTEXTS[place];
  const { text } = scan;
  const { plain, brackets, escapable } = context;
  let groups = 0;
  let inApostrophes = false;
  for (;;) {
    const start = scan.at;
    plain.lastIndex = start;
    if (plain.test(text)) {
      scan.at = plain.lastIndex;
      addLiteral(parts, start, scan.at, text.slice(start, scan.at));
    }
    const at = scan.at;
    const character = text.charAt(at);
    if (character === "") return context.open && groups === 0 ? parts : misread();

    if (character === "\\") {
      const next = text.charAt(at + 1);
      const endsWord = next === "\n" && groups === 0 && context.stops === METACHARACTERS;
      if (endsWord && peek(scan, AFTER_LAST_CONTINUATION)) return parts;
      scan.at += 1 + next.length;
      if (next === "\n") while (text.startsWith("\\\n", scan.at)) scan.at += 2;
      const stays = next === "" || (escapable !== undefined && !escapable.includes(next));
      addLiteral(parts, at, scan.at, next === "\n" ? "" : stays ? `\\${next}` : next);
      continue;
    }

    const part = inApostrophes && character === '"' ? undefined : readPart(scan, character, context);
    if (part) {
      parts.push(part);
      continue;
    }

    // In "${a:-'}'}" the apostrophes hide the brace, and yet they quote nothing.
    if (character === "'") inApostrophes = !inApostrophes;
    else if (character === brackets?.[0] && (groups > 0 || !context.opens || peek(scan, context.opens))) {
      checkDepth(scan.depth + ++groups);
    } else if (groups > 0) {
      if (character === brackets?.[1]) groups--;
    } else if (!inApostrophes && context.stops.includes(character)) return parts;
    addLiteral(parts, at, ++scan.at, character);
  }
}

/** Reads the quotes or the expansion that `character` opens, if it opens any here. */
function readPart(scan: Scan, character: string, context: Context): WordPart | undefined {
  const start = scan.at;
  switch (character) {
    case "$":
      return readDollar(scan, context);
    case '"':
      return context === CONTEXTS.doubleQuotes ? undefined : readDoubleQuoted(scan, start);
    case "'": {
      if (context.escapable) return undefined;
      scan.at = scan.text.indexOf("'", start + 1) + 1 || misread();
      const value = scan.text.slice(start + 1, scan.at - 1);
      return { type: "SingleQuoted", start, end: scan.at, parent: LATER, value };
    }
    case "`": {
      const end = findUnescaped(scan.text, "`", start + 1);
      const node = commandSubstitution(start, end, true);
      return defer(scan, node, start + 1, context === CONTEXTS.doubleQuotes);
    }
    case "<":
    case ">": {
      if (scan.text.charAt(start + 1) !== "(") return undefined;
      const end = requireCloser(scan, start + 2) + 1;
      const operator = `${character}(` as const;
      return defer(
        scan,
        { type: "ProcessSubstitution", start, end, parent: LATER, operator, body: LATER },
        start + 2,
      );
    }
    default:
      return undefined;
  }
}

function findUnescaped(text: string, quote: string, from: number): number {
  for (let at = from; at < text.length; at += text[at] === "\\" ? 2 : 1) if (text[at] === quote) return at;
  return misread();
}

function requireCloser(scan: Scan, bodyStart: number): number {
  const closer = scan.source.findCloser(scan, bodyStart, ")");
  return closer < 0 ? misread() : closer;
}

function commandSubstitution(start: number, closer: number, backticks: boolean): Substitution["node"] {
  return { type: "CommandSubstitution", start, end: closer + 1, parent: LATER, backticks, body: LATER };
}

function defer(scan: Scan, node: Substitution["node"], start: number, inDoubleQuotes = false): WordPart {
  checkDepth(scan.depth + 1);
  scan.substitutions.push({ node, start, end: node.end - 1, depth: scan.depth + 1, inDoubleQuotes });
  scan.at = node.end;
  return node;
}

function readDoubleQuoted(scan: Scan, start: number): WordPart {
  scan.at++;
  const parts = readParts(scan, "doubleQuotes");
  return { type: "DoubleQuoted", start, end: ++scan.at, parent: LATER, parts };
}

const SHORT_NAME = /[A-Za-z_]\w*(?:(?:\\\n)+\w+)*|[\d@*#?$!-]/y;

function readDollar(scan: Scan, context: Context): WordPart | undefined {
  const { text } = scan;
  const start = scan.at++;
  while (text.startsWith("\\\n", scan.at)) scan.at += 2;
  const at = scan.at;
  const allowsQuotes = !context.escapable || context === CONTEXTS.quotedOperand;
  switch (text.charAt(at)) {
    case "{":
      return readBraces(scan, start, context.escapable !== undefined);
    case "(": {
      const expression = readArithmetic(scan);
      if (expression) return { type: "ArithmeticExpansion", start, end: scan.at, parent: LATER, expression };
      return defer(scan, commandSubstitution(start, requireCloser(scan, at + 1), false), at + 1);
    }
    case "[": {
      const expression = readSubscript(scan, 1);
      return { type: "ArithmeticExpansion", start, end: scan.at, parent: LATER, expression };
    }
    case '"':
      if (allowsQuotes) return readDoubleQuoted(scan, start);
      break;
    case "'": {
      if (!allowsQuotes) break;
      scan.at = findUnescaped(text, "'", at + 1) + 1;
      const value = decodeAnsiC(text.slice(at + 1, scan.at - 1));
      return { type: "SingleQuoted", start, end: scan.at, parent: LATER, value };
    }
    default: {
      const name = take(scan, SHORT_NAME);
      if (name) return parameter(start, scan.at, name);
    }
  }
  scan.at = start;
  return undefined;
}

function parameter(start: number, end: number, name: string): ParameterExpansion {
  return {
    type: "ParameterExpansion",
    start,
    end,
    parent: LATER,
    name,
    prefix: undefined,
    subscript: undefined,
    operator: undefined,
    operand: undefined,
  };
}

// `${#-}` is the length of `$-`, but `${#-0}` is `$#` with a default.
const PREFIX = /#(?=\w|[@*#?$!-]\})|!(?=[\w@*#?])/y;
const NAME = /(?:\\\n)*(?:\w+(?:(?:\\\n)+\w*)*|[@*#?$!-])/y;
const OPERATOR = /:?[-=+?]|##?|%%?|\/[/#%]?|\^\^?|,,?|~~?|[:@*]/y;

function readBraces(scan: Scan, start: number, quoted: boolean): WordPart {
  scan.at++;
  // Since bash 5.3, `${ list; }` and `${| list; }` are command substitutions.
  if (peek(scan, /[ \t\n|]/y)) {
    const closer = scan.source.findCloser(scan, scan.at + 1, "}");
    if (closer >= 0) return defer(scan, commandSubstitution(start, closer, false), scan.at + 1);
  }
  checkDepth(++scan.depth);
  const prefix = take(scan, PREFIX) as ParameterExpansion["prefix"];
  // A bad name, such as zsh's `${(f)x}`, is an error only when it runs: all of it becomes the operand.
  const node = parameter(start, start, take(scan, NAME) ?? "");
  node.prefix = prefix;
  if (scan.text.charAt(scan.at) === "[") node.subscript = readSubscript(scan);
  if (scan.text.charAt(scan.at) !== "}") {
    node.operator = take(scan, OPERATOR);
    const operand = readWord(scan, quoted && /[-=+]/.test(node.operator ?? "") ? "quotedOperand" : "operand");
    if (operand.text !== "") node.operand = operand;
  }
  scan.depth--;
  node.end = ++scan.at;
  return node;
}

/** Reads from `[` to its `]`, which is `levels` deeper than the text around it. */
export function readSubscript(scan: Scan, levels = 0): Word {
  checkDepth((scan.depth += levels));
  scan.at++;
  const word = readWord(scan, "subscript");
  scan.at++;
  scan.depth -= levels;
  return word;
}

const OPEN_ARITHMETIC = anyOf("((");
const CLOSE_ARITHMETIC = anyOf("))");

/** Reads `(( … ))`, unless the brackets close apart, as in `((a); b)`. */
export function readArithmetic(scan: Scan): Word | undefined {
  const start = scan.at;
  if (!peek(scan, OPEN_ARITHMETIC) || scan.source.notArithmetic.has(start)) return undefined;
  const expression = attempt(scan, () => {
    take(scan, OPEN_ARITHMETIC);
    checkDepth(++scan.depth);
    const word = readWord(scan, "arithmetic");
    scan.depth--;
    return take(scan, CLOSE_ARITHMETIC) ? word : misread();
  });
  if (!expression) scan.source.notArithmetic.add(start);
  return expression;
}
