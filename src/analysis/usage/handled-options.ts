import type { Span } from "../../source/span.js";
import type { Case, FunctionDefinition, Node, Word } from "../../syntax/nodes.js";
import { traverse, walk } from "../../syntax/walk.js";
import { builtinCall } from "../tree/commands.js";
import { literalValue, soleExpansion } from "../tree/words.js";
import { isPositional, refuses } from "./parameters.js";

/** The spellings of one option that a function's own code picks out of its arguments. */
export interface HandledOption {
  flags: string[];
  where: Span;
}

export interface OptionParser {
  options: HandledOption[];
  /** Options may reach other code, or be matched by a pattern, so more may work than are named here. */
  open: boolean;
}

const FLAG = /^--?[A-Za-z0-9][\w-]*(?==\*$|$)/;

/** The options in a function's `getopts` calls, and in each `case` over its arguments. */
export function optionParserOf(fn: FunctionDefinition): OptionParser {
  const parser: OptionParser = { options: [], open: false };
  const holders = new Set<string>();
  const isArgument = (word: Word | undefined): boolean => {
    const expansion = soleExpansion(word);
    if (!expansion || expansion.prefix) return false;
    return expansion.name === "1" || expansion.name === "@" || holders.has(expansion.name);
  };
  traverse(fn.body, (node) => {
    if (node.type === "Unreadable") parser.open = true;
    if (node.type === "Assignment" && isArgument(node.value) && !isOptionValue(node))
      holders.add(node.name.text);
    if (node.type === "For" && (node.words?.some(isArgument) ?? true)) holders.add(node.variable.text);
    if (node.type === "Case" && isArgument(node.word) && !isOptionValue(node))
      readCase(node, parser, holders);
    if (node.type === "SimpleCommand") {
      const call = builtinCall(node);
      const [letters] = call?.name === "getopts" ? call.args : [];
      if (letters) readGetopts(letters, parser);
      else if (node.words.some((word) => /^[@*]$/.test(soleExpansion(word)?.name ?? ""))) parser.open = true;
    }
    return node.type !== "FunctionDefinition";
  });
  return parser;
}

/** In the branch of an option, "$1" is that option's value. */
function isOptionValue(node: Node): boolean {
  for (let above = node.parent; above && above.type !== "FunctionDefinition"; above = above.parent) {
    if (above.type === "CaseItem" && above.patterns.some((word) => FLAG.test(literalValue(word) ?? "")))
      return true;
  }
  return false;
}

function readCase({ items }: Case, parser: OptionParser, holders: ReadonlySet<string>): void {
  for (const { patterns, body } of items) {
    const values = patterns.map(literalValue);
    const flags = values.flatMap((value) => FLAG.exec(value ?? "")?.[0] ?? []);
    const where = patterns.find((_, index) => FLAG.test(values[index] ?? ""));
    if (where && !refuses(body)) parser.options.push({ flags, where });
    const wild = values.filter((value) => value === undefined || (!FLAG.test(value) && /[*?[(]/.test(value)));
    if (wild.some((value) => !/^-{0,2}\??\*$/.test(value ?? ""))) parser.open = true;
    else if (wild.length > 0 && keepsArgument(body, holders)) parser.open = true;
  }
}

/** Whether a catch-all branch collects the argument in a list, for some other command. */
function keepsArgument(body: Node, holders: ReadonlySet<string>): boolean {
  let keeps = false;
  walk(body, {
    Assignment({ append, elements }) {
      const names = (elements ?? []).map((word) => soleExpansion(word)?.name ?? "");
      keeps ||= elements ? names.some((name) => isPositional(name) || holders.has(name)) : append;
    },
  });
  return keeps;
}

function readGetopts(letters: Word, parser: OptionParser): void {
  const spec = literalValue(letters);
  if (spec === undefined || spec.includes("-")) parser.open = true;
  for (const letter of spec?.match(/[A-Za-z0-9]/g) ?? [])
    parser.options.push({ flags: [`-${letter}`], where: letters });
}
