import type { Command, Node, SimpleCommand, Unreadable } from "./nodes.js";

export type NodeOf<Type extends Node["type"]> = Extract<Node, { type: Type }>;

/** A function for each kind of node that is of interest. */
export type Visitors = { [Type in Node["type"]]?: (node: NodeOf<Type>) => void };

type Visit = (child: Node) => void;

/**
 * Pushes a node's children so that they pop in order: a command's own parts first, then its redirects.
 * Every walk spends its time here, so the commonest kinds are tested first.
 */
export function pushChildren(stack: Node[], node: Node): void {
  switch (node.type) {
    case "Word":
    case "DoubleQuoted":
      return pushAll(stack, node.parts);
    case "Literal":
      return;
    case "Pipeline":
      return pushAll(stack, node.commands);
    case "AndOrList":
      return pushAll(stack, node.pipelines);
    case "SimpleCommand":
      pushAll(stack, node.redirects);
      pushAll(stack, node.declarations);
      pushAll(stack, node.words);
      return pushAll(stack, node.assignments);
    case "ParameterExpansion":
      if (node.operand) stack.push(node.operand);
      if (node.subscript) stack.push(node.subscript);
      return;
    case "List":
      return pushAll(stack, node.statements);
    case "Assignment":
      pushAll(stack, node.elements);
      if (node.value) stack.push(node.value);
      if (node.subscript) stack.push(node.subscript);
      return;
    case "SingleQuoted":
    case "Unreadable":
      return;
    case "Script":
    case "CommandSubstitution":
    case "ProcessSubstitution":
      stack.push(node.body);
      return;
    case "CaseItem":
      stack.push(node.body);
      return pushAll(stack, node.patterns);
    case "Redirect":
      if (node.hereDocument) stack.push(node.hereDocument);
      stack.push(node.target);
      return;
    case "HereDocument":
      return pushAll(stack, node.parts);
    case "ArithmeticExpansion":
      stack.push(node.expression);
      return;
    default:
      pushAll(stack, node.redirects);
      pushOwnParts(stack, node);
  }
}

function pushOwnParts(stack: Node[], command: Exclude<Command, SimpleCommand | Unreadable>): void {
  switch (command.type) {
    case "If":
      if (command.otherwise) stack.push(command.otherwise);
      for (const { condition, body } of command.branches.toReversed()) stack.push(body, condition);
      break;
    case "Conditional":
      pushAll(stack, command.words);
      break;
    case "Case":
      pushAll(stack, command.items);
      stack.push(command.word);
      break;
    case "While":
      stack.push(command.body, command.condition);
      break;
    case "For":
      stack.push(command.body);
      pushAll(stack, command.words);
      break;
    case "ArithmeticFor":
      stack.push(command.body, command.expression);
      break;
    case "ArithmeticCommand":
      stack.push(command.expression);
      break;
    default:
      stack.push(command.body);
  }
}

function pushAll(stack: Node[], nodes: readonly Node[] | undefined): void {
  if (nodes) for (let index = nodes.length - 1; index >= 0; index--) stack.push(nodes[index] as Node);
}

/** Calls `visit` on each direct child. */
export function forEachChild(node: Node, visit: Visit): void {
  const children: Node[] = [];
  pushChildren(children, node);
  for (const child of children.reverse()) visit(child);
}

/**
 * Visits `root` and all below it, parents first. Where `enter` returns false, it skips that node's
 * children. It keeps its own stack: 500 levels of bash are several thousand levels of nodes.
 */
export function traverse(root: Node, enter: (node: Node) => unknown): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (enter(node) !== false) pushChildren(pending, node);
  }
}

/** Calls the matching visitor on `root` and on every node below it. */
export function walk(root: Node, visitors: Visitors): void {
  traverse(root, (node) => void (visitors[node.type] as Visit | undefined)?.(node));
}
