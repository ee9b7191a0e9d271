import type {
  AndOrList,
  Case,
  FunctionDefinition,
  List,
  Node,
  ParameterExpansion,
  SimpleCommand,
} from "../../syntax/nodes.js";
import { traverse } from "../../syntax/walk.js";
import { isNamedToHelp, isNamedToTrace } from "../intent/command-names.js";
import { isNamedToRefuse } from "../intent/exits.js";
import { builtinCall, commandName } from "../tree/commands.js";
import { lastSegment } from "../intent/names.js";
import { literalValue } from "../tree/words.js";
import type { UsageComment } from "./model.js";

export function isPositional(name: string): boolean {
  return /^([1-9]\d*|[@*])$/.test(name);
}

/** Whether a function uses arguments. To trace them, or to answer `--help` and refuse the rest, is not to. */
export function takesArguments(fn: FunctionDefinition): boolean {
  let reads = false;
  let refusesAll = false;
  let shifts = 0;
  let replacedAt = Infinity;
  traverse(fn.body, (node) => {
    if (node.start >= replacedAt || node.type === "FunctionDefinition") return false;
    if (node.type === "AndOrList" && isHelpGuard(node)) return false;
    if (node.type === "Case" && shifts === 0) refusesAll ||= acceptsOnlyHelp(node);
    if (node.type === "SimpleCommand") {
      const call = builtinCall(node);
      if (isTraceOfCall(node.words.map(({ text }) => text)) || offersHelp(node)) return false;
      if (call?.name === "shift") shifts++;
      // After `set -- a b`, "$1" is the function's own.
      const first = call?.name === "set" ? call.args[0] : undefined;
      if (first && /^(--$|[^-+]|$)/.test(literalValue(first) ?? "")) replacedAt = node.end;
    }
    reads ||= readsArgument(node);
    return true;
  });
  return reads && !refusesAll;
}

/**
 * `from` and `to` for `Usage: copy <from> <to> [<mode>]`. Authors also write `<name>` for an argument that may be
 * left out, so one counts only if the body reads it with no default, and never tests it or counts its arguments.
 */
export function requiredByUsageLines(
  { usage, arguments: listed }: UsageComment,
  fn: FunctionDefinition,
): string[] {
  if (usage.length !== 1 || listed.some(({ required }) => required !== undefined)) return [];
  const [line = ""] = usage;
  if (!line.startsWith(`${fn.name.text} <`)) return [];
  const leading = /^(?: +<[\w -]+>(?=\s|$))*/.exec(line.slice(fn.name.text.length))?.[0] ?? "";
  const names = Array.from(leading.matchAll(/<([^>]+)>/g), ([, name = ""]) => name);
  const positions = new Map(names.map((_, index) => [String(index + 1), index]));
  let needed = names.length;
  let lastRead = 0;
  traverse(fn.body, (node) => {
    if (node.type === "SimpleCommand" && commandName(node) === "getopts") needed = 0;
    if (node.type !== "ParameterExpansion") return node.type !== "FunctionDefinition";
    if (node.name === "#") needed = 0;
    const index = positions.get(node.name);
    if (index === undefined) return true;
    if (/^:?[-+]$/.test(node.operator ?? "") || isTestedForText(node)) needed = Math.min(needed, index);
    const word = node.parent.type === "DoubleQuoted" ? node.parent.parent : node.parent;
    if (word.parent.type === "Assignment") positions.set(word.parent.name.text, index);
    lastRead = Math.max(lastRead, index + 1);
    return true;
  });
  return names.slice(0, Math.min(needed, lastRead));
}

/** `[ -n "$name" ]` and `[[ -z $name ]]` */
function isTestedForText({ parent }: ParameterExpansion): boolean {
  const word = parent.type === "DoubleQuoted" ? parent.parent : parent;
  const words: readonly Node[] = "words" in word.parent ? (word.parent.words ?? []) : [];
  const before = words[words.indexOf(word) - 1];
  return before?.type === "Word" && /^-[nz]$/.test(before.text);
}

function readsArgument(node: Node): boolean {
  if (node.type === "ParameterExpansion") return isPositional(node.name);
  if (node.type === "For") return !node.words;
  return node.type === "SimpleCommand" && commandName(node) === "getopts" && node.words.length === 3;
}

/** `log::trace "${FUNCNAME[0]}" "$@"` */
function isTraceOfCall([name = "", ...args]: string[]): boolean {
  return isNamedToTrace(name) && args.some((arg) => arg.includes("FUNCNAME"));
}

/** `showHelpIfAsked "$@" || return 0` */
function offersHelp(command: SimpleCommand): boolean {
  if (command.parent.type !== "Pipeline" || command.words.at(-1)?.text !== '"$@"') return false;
  const last = command.parent.parent.pipelines.at(-1)?.commands[0];
  return commandName(last) === "return" && isNamedToHelp(commandName(command) ?? "");
}

/** `[ "$1" != --help ] || usage "$@"` and `[ $# -eq 0 ] || throwArgument …` */
function isHelpGuard({ pipelines, operators }: AndOrList): boolean {
  const [test, reaction] = pipelines.map(({ commands }) => commands[0]);
  if (!reaction || (test?.type !== "SimpleCommand" && test?.type !== "Conditional")) return false;
  const condition = test.words.map(({ text }) => text.replace(/["']/g, "")).join(" ");
  if (/^(\[ )?\$\S+ [!=]?= (--help|-h)( \])?$/.test(condition)) return true;
  const hasNone =
    operators[0]?.text === "||" ? /^(\[ )?\$# (-eq|==?) 0( \])?$/ : /^(\[ )?\$# (-gt|-ne|!=) 0( \])?$/;
  return hasNone.test(condition) && isNamedToRefuse(lastSegment(commandName(reaction) ?? ""));
}

/** Whether a branch does nothing but turn its argument down. */
export function refuses({ statements }: List): boolean {
  return isNamedToRefuse(lastSegment(commandName(statements[0]?.pipelines[0]?.commands[0]) ?? ""));
}

function acceptsOnlyHelp({ items }: Case): boolean {
  const [help, rest, ...more] = items;
  if (!help || !rest || more.length > 0) return false;
  const isHelp = help.patterns.every(({ text }) => text === "--help" || text === "-h");
  return isHelp && rest.patterns[0]?.text === "*" && refuses(rest.body);
}
