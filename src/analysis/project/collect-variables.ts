import type { VariableFacts } from "./facts.js";
import type { Scope } from "../tree/variables/scopes.js";

export function collectVariables(scopes: readonly Scope[]): VariableFacts {
  const declared = new Set<string>();
  const assigned = new Set<string>();
  const read = new Set<string>();
  for (const scope of scopes) {
    for (const name of scope.reads) if (!scope.locals.has(name)) read.add(name);
    for (const { name, declaration } of scope.writes) {
      if (!scope.function || (declaration && !declaration.local)) declared.add(name);
      else if (!scope.locals.has(name)) assigned.add(name);
    }
  }
  return {
    declared: [...declared],
    assigned: [...assigned].filter((name) => !declared.has(name)),
    read: [...read],
  };
}
