import type { SimpleCommand, Word, WordPart } from "../../../syntax/nodes.js";
import { nameMatcher } from "../../intent/names.js";
import { memoizeWeakly } from "../../memo.js";
import type { ArgumentRole } from "../idioms.js";
import { letterPattern } from "./letters.js";

const NAME = letterPattern(String.raw`^[_@:.+]*[\p{L}_][\p{L}\p{N}_:.@+?!-]*$`);

/** Whether the text could be a function's name. Bash allows more, but this is what people write. */
export function isNameLike(text: string): boolean {
  return text.length <= 200 && NAME(text).test(text);
}

/** Whether bash looks this command up among functions, and facts can hold its name. */
export function isCommandName(text: string): boolean {
  return text.length <= 200 && /^[^\s;/=*]+$/.test(text) && text !== "!";
}

/** Where a word's value starts in the text: after the quote, if it has one. */
export function valueStart(word: Word, value: string): number {
  return word.start + Math.max(0, word.text.indexOf(value));
}

/** `"$@"` or `"${array[@]}"`: any number of words. */
export function isSpread(word: Word): boolean {
  return word.parts.some(spreads);
}

function spreads(part: WordPart): boolean {
  if (part.type === "DoubleQuoted") return part.parts.some(spreads);
  if (part.type !== "ParameterExpansion" || part.prefix === "#") return false;
  if (part.name === "@" || part.subscript?.text === "@" || part.prefix === "!") return true;
  return part.operand !== undefined && isSpread(part.operand);
}

/** How many arguments these words make; undefined if only the run can tell. */
export function argumentCount(args: readonly Word[]): number | undefined {
  return args.some((word) => isSpread(word) || word.parts.some(maySplit)) ? undefined : args.length;
}

/** The arguments before any `--` that look like options. One that holds its value ends in `=`, as `--mode=`. */
export function optionsAmong(args: readonly Word[]): string[] {
  const end = args.findIndex(({ text }) => text === "--");
  return args
    .slice(0, end === -1 ? undefined : end)
    .flatMap(({ text }) => /^["']?(--?[A-Za-z][\w-]*(?:=|(?=["']?$)))/.exec(text)?.[1] ?? []);
}

/** Whether a command may not need its usual arguments: it asks for help, has only long options, or is fed input. */
export function mayOmitArguments(command: SimpleCommand): boolean {
  const args = command.words.slice(1);
  if (args.some(({ text }) => text === "--help" || text === "-h")) return true;
  if (args.length > 0 && args.every(({ text }) => /^--[a-z]/.test(text))) return true;
  const isPiped = command.parent.type === "Pipeline" && command.parent.commands[0] !== command;
  return isPiped || command.redirects.some(({ operator }) => operator.startsWith("<"));
}

function maySplit(part: WordPart): boolean {
  if (part.type === "Literal") return /[*?[{]/.test(part.value);
  if (part.type === "ParameterExpansion") return !/^[?#$!]$/.test(part.name);
  return part.type === "CommandSubstitution";
}

const compileRoles = memoizeWeakly((roles: readonly ArgumentRole[]) =>
  roles.map(({ command, position }) => ({ matches: nameMatcher([command]), position })),
);

/** The positions at which `command` takes an argument in one of these roles. */
export function positionsFor(roles: readonly ArgumentRole[], command: string): number[] {
  if (roles.length === 0) return [];
  return compileRoles(roles).flatMap(({ matches, position }) => (matches(command) ? position : []));
}
