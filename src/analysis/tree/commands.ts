import type { AndOrList, Command, SimpleCommand, Word } from "../../syntax/nodes.js";
import { literalValue } from "./words.js";

/** The name of a simple command, unless it is computed. */
export function commandName(command: Command | undefined): string | undefined {
  return command?.type === "SimpleCommand" ? literalValue(command.words[0]) : undefined;
}

export function argumentsOf(command: SimpleCommand): Word[] {
  return command.words.slice(1);
}

/** The name and arguments of what runs, seen through a leading `builtin` or `command`. */
export function builtinCall(command: Command | undefined): { name: string; args: Word[] } | undefined {
  if (command?.type !== "SimpleCommand") return undefined;
  for (let index = 0; index < command.words.length; index++) {
    const name = literalValue(command.words[index]);
    if (name === undefined || name.startsWith("-")) return undefined;
    if (name !== "builtin" && name !== "command") return { name, args: command.words.slice(index + 1) };
  }
  return undefined;
}

/** A word that names a command. It is an argument of `givenTo`, which may or may not run it. */
export interface CommandWord {
  name: string;
  start: number;
  givenTo?: string;
}

/** The command's name if it matches, or else the first argument that does, unless the command is a builtin. */
export function commandWord(command: SimpleCommand, pattern: RegExp): CommandWord | undefined {
  const call = builtinCall(command);
  if (!call) return undefined;
  if (pattern.test(call.name)) return { name: call.name, start: command.start };
  const word = BUILTINS.has(call.name) ? undefined : call.args.find(({ text }) => pattern.test(text));
  return word && { name: word.text, start: word.start, givenTo: call.name };
}

/** The command, if the statement is nothing more: no `&&`, `||` or pipe. */
export function soleCommand(statement: AndOrList | undefined): Command | undefined {
  const commands = statement?.pipelines.length === 1 ? statement.pipelines[0]?.commands : undefined;
  return commands?.length === 1 ? commands[0] : undefined;
}

export const DECLARATION_BUILTINS: ReadonlySet<string> = new Set([
  "local",
  "declare",
  "typeset",
  "export",
  "readonly",
]);

const names = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

export const BUILTINS = names(`. : [ alias bg bind break builtin caller cd command compgen complete compopt
  continue declare dirs disown echo enable eval exec exit export false fc fg getopts hash help history jobs
  kill let local logout mapfile popd printf pushd pwd read readarray readonly return set shift shopt source
  suspend test times trap true type typeset ulimit umask unalias unset wait`);

export const KEYWORDS = names(`! [[ ]] { } case coproc do done elif else esac fi for function if in select
  then time until while`);
