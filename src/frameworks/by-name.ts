import { positionsFor } from "../analysis/project/calls/arguments.js";
import { commandName } from "../analysis/tree/commands.js";
import type { ArgumentRole, Extension } from "../analysis/project/idioms.js";
import { literalValue } from "../analysis/tree/words.js";
import { walk } from "../syntax/walk.js";

/** Counts a variable as read when its name is given to one of a framework's `readers`. */
export function variablesReadByName(key: string, readers: readonly ArgumentRole[]): Extension<string[]> {
  return {
    key,
    extract(script) {
      const variables = new Set<string>();
      walk(script, {
        SimpleCommand(command) {
          for (const position of positionsFor(readers, commandName(command) ?? "")) {
            const variable = literalValue(command.words[position]);
            if (variable && /^[A-Za-z_]\w*$/.test(variable)) variables.add(variable);
          }
        },
      });
      return variables.size > 0 ? [...variables] : undefined;
    },
    link: (extracted) => ({ implicitVariables: [...extracted.values()].flat() }),
  };
}
