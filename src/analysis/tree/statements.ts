import type { AndOrList, Command, List } from "../../syntax/nodes.js";
import { memoizeWeakly } from "../memo.js";

const positionsIn = memoizeWeakly((list: List) => new Map(list.statements.map((each, at) => [each, at])));

/** Where a statement stands in its list. Indexed, since a file may hold many thousands in a row. */
export function positionOf(statement: AndOrList): number {
  return positionsIn(statement.parent).get(statement) ?? -1;
}

/** The statement after this one in the same list. */
export function nextStatement(statement: AndOrList): AndOrList | undefined {
  return statement.parent.statements[positionOf(statement) + 1];
}

/** The group, `if` or `case` that ends, with this list's status, when the list does. Never a loop. */
function endedBy(list: List): Command | undefined {
  const owner = list.parent;
  switch (owner.type) {
    case "BraceGroup":
    case "Subshell":
      return owner;
    case "If":
      return isCondition(list) ? undefined : owner;
    case "CaseItem":
      return (owner.terminator?.text ?? ";;") === ";;" || owner.parent.items.at(-1) === owner
        ? owner.parent
        : undefined;
    default:
      return undefined;
  }
}

/** Whether the list is what an `if`, `elif`, `while` or `until` tests. */
export function isCondition(list: List): boolean {
  const owner = list.parent;
  if (owner.type === "While") return owner.condition === list;
  return owner.type === "If" && owner.branches.some(({ condition }) => condition === list);
}

/**
 * Whether the statement's status becomes its function's: it is the last of the body, or of a branch
 * or group that is. The end of a loop's body does not count.
 */
export function isLastInFunction(statement: AndOrList): boolean {
  for (let current = statement; !current.background && current.parent.statements.at(-1) === current;) {
    const owner = endedBy(current.parent);
    if (owner?.parent.type !== "Pipeline") return owner?.parent.type === "FunctionDefinition";
    const pipeline = owner.parent;
    current = pipeline.parent;
    if (pipeline.negated || pipeline.commands.at(-1) !== owner) return false;
    if (current.pipelines.at(-1) !== pipeline) return false;
  }
  return false;
}
