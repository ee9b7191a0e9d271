import type { Call, FileFacts } from "../facts.js";
import { addTo, memoizeWeakly } from "../../memo.js";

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

/** The parameter is run as a command. */
export const RUNS = "!";
/** The parameter names a variable that is changed. */
export const ASSIGNS = "=";
/** The parameter may name a variable that is read. */
export const READS = "=$";
