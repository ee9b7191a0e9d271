import { type Graph, isVariableStep, makesReadonly } from "../flow/graph.js";
import type { VariableFacts } from "./facts.js";
import type { Scope } from "../tree/variables/scopes.js";

/** There is a graph for each scope. */
export function collectVariables(scopes: readonly Scope[], graphs: readonly Graph[]): VariableFacts {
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
    ...namesInSteps(scopes, graphs),
  };
}

function namesInSteps(
  scopes: readonly Scope[],
  graphs: readonly Graph[],
): Pick<VariableFacts, "named" | "readonly" | "passed"> {
  const [named, readonly, passed] = [new Set<string>(), new Set<string>(), new Set<string>()];
  scopes.forEach(({ function: fn, locals }, at) => {
    for (const step of graphs[at] ?? []) {
      if (step.effect === "call") step.environment?.forEach((name) => passed.add(name));
      if (makesReadonly(step)) readonly.add(step.name);
      if (isVariableStep(step) && !(fn && locals.has(step.name))) named.add(step.name);
    }
  });
  return { named: [...named], readonly: [...readonly], passed: [...passed] };
}
