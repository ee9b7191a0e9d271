import type { FunctionDefinition, Node } from "../../syntax/nodes.js";
import { traverse } from "../../syntax/walk.js";
import { builtinCall } from "../commands.js";
import { literalValue } from "../words.js";

export function isPositional(name: string): boolean {
  return /^([1-9]\d*|[@*])$/.test(name);
}

/** The first place where a function reads the arguments that it was called with. */
export function firstArgumentRead(fn: FunctionDefinition): Node | undefined {
  let found: Node | undefined;
  let replacedAt = Infinity;
  traverse(fn.body, (node) => {
    if (found || node.start >= replacedAt || node.type === "FunctionDefinition") return false;
    if (node.type === "ParameterExpansion" && isPositional(node.name)) found = node;
    if (node.type === "For" && !node.words) found = node;
    const call = node.type === "SimpleCommand" ? builtinCall(node) : undefined;
    if (call?.name === "getopts" && call.args.length === 2) found = node;
    // After `set -- a b`, "$1" is the function's own.
    if (call?.name === "set" && call.args[0] && /^(--$|[^-+]|$)/.test(literalValue(call.args[0]) ?? "")) {
      replacedAt = node.end;
    }
    return true;
  });
  return found;
}
