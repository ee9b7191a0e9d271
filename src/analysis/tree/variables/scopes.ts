import type { FunctionDefinition, Node, SimpleCommand } from "../../../syntax/nodes.js";
import { traverse } from "../../../syntax/walk.js";
import { builtinCall } from "../commands.js";
import type { ParsedFile } from "../file.js";
import { memoizeWeakly } from "../../memo.js";
import { literalValue } from "../words.js";
import { readsOf } from "./reads.js";
import type { VariableWrite } from "./writes.js";
import { writesOf } from "./writes.js";

/** One function's body, or a file's top level, without the functions defined inside it. */
export interface Scope {
  function: FunctionDefinition | undefined;
  /** Its commands, assignments, expansions, redirects and case items, parents first. */
  nodes: Node[];
  /** The simple commands among them. */
  commands: SimpleCommand[];
  writes: VariableWrite[];
  reads: Set<string>;
  /** Declared with `local` or `declare` anywhere in the function. */
  locals: Set<string>;
}

/** The top level first, then each function in the order of the text. */
export const scopesOf = memoizeWeakly((file: ParsedFile): Scope[] => {
  const scopes = [emptyScope(undefined)];
  for (const scope of scopes) {
    traverse(scope.function?.body ?? file.script, (node) => {
      switch (node.type) {
        case "Literal":
        case "SingleQuoted":
          return false;
        // These only hold other nodes, and a scope leaves them out.
        case "Word":
        case "DoubleQuoted":
        case "Pipeline":
        case "AndOrList":
        case "List":
        case "Script":
          return true;
        case "FunctionDefinition":
          scopes.push(emptyScope(node));
          return false;
        default:
          record(node, scope, file);
          return true;
      }
    });
  }
  return scopes.sort((a, b) => (a.function?.start ?? -1) - (b.function?.start ?? -1));
});

function emptyScope(fn: FunctionDefinition | undefined): Scope {
  return { function: fn, nodes: [], commands: [], writes: [], reads: new Set(), locals: new Set() };
}

function record(node: Node, scope: Scope, file: ParsedFile): void {
  scope.nodes.push(node);
  if (node.type === "SimpleCommand") scope.commands.push(node);
  for (const name of readsOf(node)) scope.reads.add(name);
  for (const write of writesOf(node, file.idioms)) {
    scope.writes.push(write);
    if (write.declaration?.local) scope.locals.add(write.name);
  }
}

/** The names that a scope gives to `unset`. */
export function unsetIn({ commands }: Scope): string[] {
  const names: string[] = [];
  for (const command of commands) {
    const call = builtinCall(command);
    if (call?.name !== "unset") continue;
    for (const name of call.args.map(literalValue)) if (name !== undefined) names.push(name);
  }
  return names;
}
