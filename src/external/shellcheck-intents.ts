import { soleCommand } from "../analysis/tree/commands.js";
import type { Node, Word, WordPart } from "../syntax/nodes.js";
import { shapeOf } from "../syntax/shape.js";

/** What one of ShellCheck's fixes is meant to do to the smallest node around it. */
export interface Intent {
  /** Whether it can do that here, and no more. `code` is the node's text. */
  fits(node: Node, code: string): boolean;
  /** Whether `after`, the smallest node around the new text, shows just that change. */
  shows(before: Node, after: Node): boolean;
  /** Whether the script then behaves exactly as before. Few do: quoting changes the number of arguments. */
  isSafe?(node: Node, code: string): boolean;
}

const isSame = (before: Node, after: Node): boolean => shapeOf(before) === shapeOf(after);

const dollarParentheses: Intent = {
  // Backticks take a backslash off some characters before the code in them is read.
  fits: (node, code) => node.type === "CommandSubstitution" && node.backticks && !/\\[$`\\\n]/.test(code),
  shows: isSame,
  // Some versions of bash and sh misread comments, case patterns and here-documents in $(…).
  isSafe: (_, code) => !/[\\#\n()]|<</.test(code),
};

const braces: Intent = {
  fits: (node) => node.type === "ParameterExpansion" && !meetsBraces(node),
  shows: isSame,
  isSafe: () => true,
};

const quotes: Intent = {
  fits: (node) =>
    isExpansion(node) && node.parent?.type === "Word" && !meetsBraces(node) && !hasQuotedDefault(node),
  shows: (before, after) =>
    after.type === "DoubleQuoted" && after.parts.length === 1 && isSame(before, after.parts[0] as Node),
};

const orExit: Intent = {
  // After `test && cd`, it would also exit when the test is false.
  fits: (node) =>
    node.type === "SimpleCommand" &&
    node.parent.type === "Pipeline" &&
    soleCommand(node.parent.parent) === node,
  shows: (before, after) => {
    const command =
      after.type === "AndOrList" && after.pipelines.length === 2 && after.pipelines[0]?.commands[0];
    return !!command && isSame(before, command);
  },
};

const doubleBrackets: Intent = {
  fits: (node) => isPlainTest(operandsOf(node)),
  shows: (before, after) =>
    after.type === "Conditional" && shapes(operandsOf(before)) === shapes(after.words),
};

const explicitTest: Intent = {
  fits: (node) => {
    let word: Node | undefined = node;
    while (word && word.type !== "Word") word = word.parent;
    return !!word && !mayVanish(word);
  },
  shows: (_, after) => operandsOf(after).some(({ text }) => text === "-n"),
};

const noPrefix: Intent = {
  fits: (node) => operandsOf(node).length > 0 && !operandsOf(node).some(mayVanish),
  shows: (before, after) => operandsOf(before).length === operandsOf(after).length,
};

const fewerParentheses: Intent = {
  fits: (node) => node.type === "Literal" || node.type === "Word",
  shows: (before, after) => shapeOf(before).replace(/[()]/g, "") === shapeOf(after).replace(/[()]/g, ""),
  isSafe: () => true,
};

/** Of any other fix, all that is known is that it keeps to one word or command. */
const local: Intent = {
  fits: (node) => node.type !== "Script" && node.type !== "List" && node.type !== "Unreadable",
  shows: () => true,
};

const INTENTS: Record<number, Intent> = {
  2006: dollarParentheses,
  2086: quotes,
  2164: orExit,
  2243: explicitTest,
  2244: explicitTest,
  2248: quotes,
  2250: braces,
  2268: noPrefix,
  2292: doubleBrackets,
  2295: quotes,
  2322: fewerParentheses,
};

export function intentOf(code: number): Intent {
  return INTENTS[code] ?? local;
}

/** Brace expansion comes first, so `$a{b,c}` reads $ab and $ac, and `{$a,b}c` reads $ac. */
function meetsBraces({ parent, start, end }: Node): boolean {
  if (parent?.type !== "Word" || !/^\$\w/.test(parent.text.slice(start - parent.start))) return false;
  return parent.text.includes("{") && /[{,}]/.test(parent.text.charAt(end - parent.start));
}

/** In double quotes, a default's own quotes, backslashes and tilde become text. */
function hasQuotedDefault(node: Node): boolean {
  if (node.type !== "ParameterExpansion" || !/[-=+?]/.test(node.operator ?? "")) return false;
  return /['\\]|^~/.test(node.operand?.text ?? "");
}

/** `[[` takes no quoted or computed operator, expands no glob, and reads what follows `=` as a pattern. */
function isPlainTest(words: Word[]): boolean {
  const isGlob = (part: WordPart): boolean => part.type === "Literal" && /[*?[]/.test(part.value);
  if (words.some(({ parts }) => parts.some(isGlob))) return false;
  const [first, second, third, ...more] = words[0]?.text === "!" ? words.slice(1) : words;
  if (!first || !second || more.length > 0) return !!first && !second;
  if (!third) return /^-\w$/.test(first.text);
  return /^-\w\w$/.test(second.text) || (/^[=!]?=$/.test(second.text) && !third.parts.some(isExpansion));
}

function isExpansion({ type }: Node): boolean {
  return type === "ParameterExpansion" || type === "CommandSubstitution" || type === "ArithmeticExpansion";
}

/** The words of a test, without its name or brackets. */
function operandsOf(node: Node): Word[] {
  if (node.type === "Conditional") return node.words;
  return node.type === "SimpleCommand"
    ? node.words.slice(1, node.words[0]?.text === "[" ? -1 : undefined)
    : [];
}

/** An unquoted expansion that is empty leaves `[` no argument at all, and `[ -n ]` is true. */
function mayVanish({ parent, parts }: Word): boolean {
  return parent.type !== "Conditional" && parts.some(isExpansion);
}

function shapes(nodes: readonly Node[]): string {
  return nodes.map((node) => shapeOf(node)).join("");
}
