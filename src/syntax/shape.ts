import { countBelow } from "../source/lines.js";
import type { Span } from "../source/span.js";
import type { Node } from "./nodes.js";
import { pushChildren, traverse } from "./walk.js";

/**
 * A tree as text, without positions or spelling: equal for `$a` and `${a}`, and for backticks and `$(…)`.
 * It leaves out the nodes that lie in `holes`, which are in order and do not overlap.
 */
export function shapeOf(root: Node, holes: readonly Span[] = []): string {
  const starts = holes.map(({ start }) => start);
  const pending = [root];
  const depths = [0];
  let shape = "";
  for (let node = pending.pop(); node; node = pending.pop()) {
    const depth = depths.pop() ?? 0;
    if (node.end <= (holes[countBelow(starts, node.start + 1) - 1]?.end ?? -1)) continue;
    shape += `${depth} ${node.type} ${meaningOf(node)}\n`;
    pushChildren(pending, node);
    while (depths.length < pending.length) depths.push(depth + 1);
  }
  return shape;
}

/** What a node says apart from its children. */
function meaningOf(node: Node): string {
  switch (node.type) {
    case "Literal":
    case "SingleQuoted":
      return JSON.stringify(node.value);
    case "ParameterExpansion":
      return `${node.prefix ?? ""}${node.name} ${node.operator ?? ""}`;
    case "Assignment":
    case "FunctionDefinition":
      return node.name.text;
    case "Redirect":
      return `${node.descriptor ?? ""}${node.operator}`;
    case "AndOrList":
      return `${node.operators.map(({ text }) => text).join()} ${node.background}`;
    case "Pipeline":
      return `${node.operators.map(({ text }) => text).join()} ${node.negated}`;
    default:
      return "";
  }
}

/** For each span, the smallest node that covers it. The spans are in order of their starts. */
export function nodesAround(root: Node, spans: readonly Span[]): Node[] {
  const starts = spans.map(({ start }) => start);
  const found = spans.map((): Node => root);
  traverse(root, (node) => {
    for (let index = countBelow(starts, node.start); (starts[index] ?? Infinity) < node.end; index++) {
      const [span, best] = [spans[index] as Span, found[index] as Node];
      // A here-document's body can lie inside the span of a command that it is no part of.
      if (span.end <= node.end && node.end - node.start <= best.end - best.start) found[index] = node;
    }
  });
  return found;
}
