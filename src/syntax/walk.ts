import type { Node } from "./nodes.js";

export type NodeOf<Type extends Node["type"]> = Extract<Node, { type: Type }>;

/** A function for each kind of node that is of interest. */
export type Visitors = { [Type in Node["type"]]?: (node: NodeOf<Type>) => void };

type Visit = (child: Node) => void;

/** Calls `visit` on each direct child: a command's own parts first, then its redirects. */
export function forEachChild(node: Node, visit: Visit): void {
  switch (node.type) {
    case "Script":
    case "BraceGroup":
    case "Subshell":
    case "FunctionDefinition":
    case "Coproc":
    case "CommandSubstitution":
    case "ProcessSubstitution":
      visit(node.body);
      break;
    case "List":
      each(node.statements, visit);
      break;
    case "AndOrList":
      each(node.pipelines, visit);
      break;
    case "Pipeline":
      each(node.commands, visit);
      break;
    case "SimpleCommand":
      each(node.assignments, visit);
      each(node.words, visit);
      each(node.declarations, visit);
      break;
    case "If":
      for (const { condition, body } of node.branches) each([condition, body], visit);
      if (node.otherwise) visit(node.otherwise);
      break;
    case "While":
      visit(node.condition);
      visit(node.body);
      break;
    case "For":
      each(node.words, visit);
      visit(node.body);
      break;
    case "ArithmeticFor":
      visit(node.expression);
      visit(node.body);
      break;
    case "Case":
      visit(node.word);
      each(node.items, visit);
      break;
    case "CaseItem":
      each(node.patterns, visit);
      visit(node.body);
      break;
    case "Conditional":
      each(node.words, visit);
      break;
    case "ArithmeticCommand":
    case "ArithmeticExpansion":
      visit(node.expression);
      break;
    case "Assignment":
      if (node.subscript) visit(node.subscript);
      if (node.value) visit(node.value);
      each(node.elements, visit);
      break;
    case "Redirect":
      visit(node.target);
      if (node.hereDocument) visit(node.hereDocument);
      break;
    case "Word":
    case "DoubleQuoted":
    case "HereDocument":
      each(node.parts, visit);
      return;
    case "ParameterExpansion":
      if (node.subscript) visit(node.subscript);
      if (node.operand) visit(node.operand);
      break;
    case "Literal":
    case "SingleQuoted":
    case "Unreadable":
      return;
  }
  if ("redirects" in node) each(node.redirects, visit);
}

function each(nodes: readonly Node[] | undefined, visit: Visit): void {
  if (nodes) for (const node of nodes) visit(node);
}

/**
 * Visits `root` and all below it, parents first. Where `enter` returns false, it skips that node's
 * children. It keeps its own stack: 500 levels of bash are several thousand levels of nodes.
 */
export function traverse(root: Node, enter: (node: Node) => unknown): void {
  const pending = [root];
  const children: Node[] = [];
  const collect = (child: Node): number => children.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (enter(node) === false) continue;
    forEachChild(node, collect);
    for (let child = children.pop(); child; child = children.pop()) pending.push(child);
  }
}

/** Calls the matching visitor on `root` and on every node below it. */
export function walk(root: Node, visitors: Visitors): void {
  traverse(root, (node) => void (visitors[node.type] as Visit | undefined)?.(node));
}
