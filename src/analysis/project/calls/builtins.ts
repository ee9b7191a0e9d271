import type { Word } from "../../../syntax/nodes.js";
import { literalValue } from "../../tree/words.js";
import type { CallKind } from "../facts.js";
import { isNameLike, valueStart } from "./arguments.js";
import { commandsInString } from "./code-strings.js";

export interface NamedFunction {
  name: string;
  start: number;
  kind: CallKind;
}

/** The commands and functions that a builtin's arguments name, as in `trap cleanup EXIT`. */
export function functionsNamedBy(builtin: string, args: Word[]): NamedFunction[] {
  switch (builtin) {
    case "trap":
      return operands(args).length > 1 ? inCode(operands(args)[0], "handler") : [];
    case "eval":
      return inCode(args[0], "handler");
    case "alias":
      return operands(args).flatMap((word) =>
        /^[^"'=]+=/.test(word.text) ? inCode(word, "alias", word.text.indexOf("=") + 1) : [],
      );
    case "complete":
    case "compgen":
      return named(
        args.filter((_, index) => /^-[a-z]*F$/.test(args[index - 1]?.text ?? "")),
        "handler",
      );
    case "export":
    case "readonly":
    case "unset":
      return hasOption(args, /f/) ? named(operands(args), "name") : [];
    default:
      return isProbe(builtin, args) ? named(operands(args), "name") : [];
  }
}

/** Whether the command asks if its operands exist. */
export function isProbe(command: string, args: Word[]): boolean {
  if (command === "command") return /^-p?[vV]/.test(args[0]?.text ?? "");
  if (command === "declare" || command === "typeset") return hasOption(args, /[fF]/);
  return command === "type" || command === "hash" || command === "which";
}

/** The prefix of the functions that a command lists, as `compgen -A function test_` and a bare `declare -F` do. */
export function listedPrefix(builtin: string, args: Word[]): Word | "" | undefined {
  if (builtin === "compgen") {
    const at = args.findIndex((word) => /^(-A)?function$/.test(literalValue(word) ?? ""));
    return at === -1 ? undefined : (operands(args.slice(at + 1))[0] ?? "");
  }
  if (builtin === "command" || !isProbe(builtin, args)) return undefined;
  return hasOption(args, /[fF]/) && operands(args).length === 0 ? "" : undefined;
}

export function operands(args: Word[]): Word[] {
  return args.filter((word) => !/^-[-\w]/.test(word.text));
}

function hasOption(args: Word[], letter: RegExp): boolean {
  return args.some(({ text }) => /^-\w+$/.test(text) && letter.test(text));
}

function inCode(word: Word | undefined, kind: CallKind, skip = 0): NamedFunction[] {
  return word ? commandsInString(word, skip).map(({ name, start }) => ({ name, start, kind })) : [];
}

function named(words: Word[], kind: CallKind): NamedFunction[] {
  return words.flatMap((word) => {
    const name = literalValue(word);
    return name !== undefined && isNameLike(name) ? { name, start: valueStart(word, name), kind } : [];
  });
}
