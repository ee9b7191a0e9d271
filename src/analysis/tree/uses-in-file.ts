import type { FunctionDefinition, Node, SimpleCommand } from "../../syntax/nodes.js";
import { functionsNamedBy } from "../project/calls/builtins.js";
import { argumentsOf, commandName, soleCommand } from "./commands.js";
import type { ParsedFile } from "./file.js";
import { addTo, memoizeWeakly } from "../memo.js";
import { looksPrivate } from "../intent/names.js";
import { runsInSubshell } from "./scope.js";
import { positionOf } from "./statements.js";
import { scopesOf } from "./variables/scopes.js";

interface Uses {
  calls: Map<string, SimpleCommand[]>;
  definitions: Map<string, FunctionDefinition>;
  /** The commands that its traps run. */
  handlers: Set<string>;
}

/** What a file defines and calls, by name. */
export const usesInFile = memoizeWeakly((file: ParsedFile): Uses => {
  const uses: Uses = { calls: new Map(), definitions: new Map(), handlers: new Set() };
  for (const scope of scopesOf(file)) {
    if (scope.function) uses.definitions.set(scope.function.name.text, scope.function);
    for (const node of scope.nodes) {
      if (node.type !== "SimpleCommand") continue;
      const name = commandName(node);
      if (name !== undefined) addTo(uses.calls, name, node);
      if (name !== "trap") continue;
      for (const handler of functionsNamedBy(name, argumentsOf(node))) uses.handlers.add(handler.name);
    }
  }
  return uses;
});

/** `try { … } catch { … }`, where `try` stands alone: the aliases that give bash this syntax open a subshell. */
export function isInTryBlock(node: Node): boolean {
  for (let above = node.parent; above && above.type !== "FunctionDefinition"; above = above.parent) {
    if (above.type !== "BraceGroup" || above.parent.type !== "Pipeline") continue;
    const statement = above.parent.parent;
    const before = soleCommand(statement.parent.statements[positionOf(statement) - 1]);
    if (before?.type === "SimpleCommand" && before.words.length === 1 && commandName(before) === "try")
      return true;
  }
  return false;
}

/** A function that is defined in a subshell, or is private and called in this file only from subshells. */
export function onlyRunsInSubshell(definition: FunctionDefinition, file: ParsedFile): boolean {
  if (runsInSubshell(definition)) return true;
  const calls = usesInFile(file).calls.get(definition.name.text);
  return !!calls && looksPrivate(definition.name.text, file.idioms) && calls.every(runsInSubshell);
}
