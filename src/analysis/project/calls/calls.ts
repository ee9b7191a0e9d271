import type { FileFacts } from "../facts.js";
import { addTo, memoizeWeakly } from "../../memo.js";

/**
 * `command` is run where it stands, `handler` later (`trap`, `complete -F`) and `alias` in place of another
 * name; `name` only names a function (`export -f`, `unset -f`, `declare -F`, `command -v`).
 */
export type CallKind = "command" | "handler" | "alias" | "name";

export interface Call {
  name: string;
  start: number;
  kind: CallKind;
  /** The number of arguments, where the text shows it. */
  count?: number;
  /** The arguments that could be the name of a function or variable. The first has position 1. */
  args: NamedArgument[];
}

export interface NamedArgument {
  name: string;
  start: number;
  position: number;
}

const callsByName = memoizeWeakly(({ calls }: FileFacts) => {
  const groups = new Map<string, Call[]>();
  for (const call of calls) {
    addTo(groups, call.name, call);
    for (const { name } of call.args) if (groups.get(name)?.at(-1) !== call) addTo(groups, name, call);
  }
  return groups;
});

/** The calls that have this name as their command or as an argument, in the order of the text. */
export function callsNaming(file: FileFacts, name: string): readonly Call[] {
  return callsByName(file).get(name) ?? [];
}

/** The commands' names, each once. */
export const namesCalledIn = memoizeWeakly(({ calls }: FileFacts): readonly string[] => [
  ...new Set(calls.map(({ name }) => name)),
]);

/** A parameter that a function hands to a command. */
export interface Flow {
  parameter: number;
  /** A command's name, `RUNS`, `ASSIGNS` or `READS`. */
  command: string;
  /** Which argument of that command it becomes. */
  position: number;
  /** The later parameters follow it, as with `"$@"`. */
  rest: boolean;
}

/** The parameter is run as a command. */
export const RUNS = "!";
/** The parameter names a variable that is changed. */
export const ASSIGNS = "=";
/** The parameter may name a variable that is read. */
export const READS = "=$";
