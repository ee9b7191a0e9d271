import type { FunctionDefinition, Node } from "../../syntax/nodes.js";

export function enclosingFunction(node: Node): FunctionDefinition | undefined {
  for (let above = node.parent; above; above = above.parent) {
    if (above.type === "FunctionDefinition") return above;
  }
  return undefined;
}

/** Whether the children of this node run in a shell of their own. */
export function startsSubshell(node: Node): boolean {
  switch (node.type) {
    case "Subshell":
    case "CommandSubstitution":
    case "ProcessSubstitution":
    case "Coproc":
      return true;
    case "Pipeline":
      return node.commands.length > 1;
    case "AndOrList":
      return node.background;
    default:
      return false;
  }
}

/** Whether a subshell stands between the node and its function, or the top of its file. */
export function runsInSubshell(node: Node): boolean {
  for (let above = node.parent; above && above.type !== "FunctionDefinition"; above = above.parent) {
    if (startsSubshell(above)) return true;
  }
  return false;
}

/** Whether the node's function, or file, can get past it without running it: a branch, loop body, `&&` or `||`. */
export function runsConditionally(node: Node): boolean {
  for (let child = node; child.parent && child.parent.type !== "FunctionDefinition"; child = child.parent) {
    const above = child.parent;
    if (above.type === "CaseItem") return true;
    if (above.type === "AndOrList" && above.pipelines[0] !== child) return true;
    if (above.type === "If" && child.type === "List" && above.branches[0]?.condition !== child) return true;
    const isLoop = above.type === "While" || above.type === "For" || above.type === "ArithmeticFor";
    if (isLoop && above.body === child) return true;
  }
  return false;
}
