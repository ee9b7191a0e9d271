import { builtinCall } from "../../analysis/tree/commands.js";
import type { FunctionDefinition, Node, SimpleCommand } from "../../syntax/nodes.js";
import { traverse } from "../../syntax/walk.js";
import type { Example } from "../rule.js";

export function isCommand(fn: FunctionDefinition): boolean {
  return fn.name.text.startsWith("@");
}

export function loadsSkeleton(command: SimpleCommand): boolean {
  const call = builtinCall(command);
  if (call?.name !== "source" && call?.name !== ".") return false;
  return /(^|["'/])skeleton\.sh\b|skeleton-bash-path/.test(call.args[0]?.text ?? "");
}

/** The nodes of a function's body, down to the functions nested in it but not inside them. */
export function ownNodes(fn: FunctionDefinition): Node[] {
  const nodes: Node[] = [];
  traverse(fn.body, (node) => {
    nodes.push(node);
    return node.type !== "FunctionDefinition";
  });
  return nodes;
}

export function program(code: string): Example {
  return {
    code: `source skeleton.sh\n\n${code}`,
    filename: "notes.sh",
    settings: { frameworks: ["skeleton"] },
  };
}
