import { contains } from "../source/span.js";
import type { Assignment, List, Node, ParameterExpansion, Script } from "../syntax/nodes.js";
import { traverse, walk } from "../syntax/walk.js";
import { commandName, soleCommand } from "./commands.js";
import { addTo } from "./memo.js";
import { enclosingFunction } from "./scope.js";

/**
 * Each `${name[@]}` or `${name[*]}` of an array that was emptied earlier in the same function and
 * that nothing is sure to have filled or tested since. Before bash 4.4, `set -u` stops there.
 */
export function possiblyEmptyExpansions(script: Script): ParameterExpansion[] {
  const assignments = new Map<string, Assignment[]>();
  const expansions: ParameterExpansion[] = [];
  walk(script, {
    Assignment: (node) => addTo(assignments, node.name.text, node),
    ParameterExpansion(node) {
      const whole = node.subscript?.text === "@" || node.subscript?.text === "*";
      if (whole && !node.prefix && !node.operator) expansions.push(node);
    },
  });
  return expansions.filter((node) => mayBeEmpty(node, assignments.get(node.name) ?? [], script));
}

function mayBeEmpty(expansion: ParameterExpansion, assignments: Assignment[], script: Script): boolean {
  const owner = enclosingFunction(expansion);
  const own = assignments.filter((each) => enclosingFunction(each) === owner);
  const emptied = own.findLast(({ end, elements, append }) => {
    return end <= expansion.start && elements?.length === 0 && !append;
  });
  const list = emptied && listAround(emptied);
  if (!emptied || !list || !followsPlainly(expansion, list)) return false;

  // Another function may fill it, unless that one has an array of its own.
  const others = assignments.filter((each) => enclosingFunction(each) !== owner);
  const declarers = new Set(others.filter(({ parent }) => parent.words.length > 0).map(enclosingFunction));
  if (others.some((each) => enclosingFunction(each) && !declarers.has(enclosingFunction(each)))) return false;

  const between = { start: emptied.end, end: expansion.start };
  const fills = own.filter((each) => contains(between, each));
  if (fills.some((fill) => isLikelyToRun(fill, list, expansion, fills))) return false;
  // Any other mention of the name is a test of its size, a guard around this expansion, or a fill by name.
  const mentions = script.text
    .slice(between.start, between.end)
    .match(
      new RegExp(`(?<![\\w/.-])${expansion.name}\\b(?!\\[[@*]\\]\\}"?\\s*[^\\]\\s]|\\+?=|\\[[^@*]*\\]=)`),
    );
  return !mentions && !stopsUnlessFilled(list, fills, expansion);
}

function listAround(node: Node): List | undefined {
  let above = node.parent;
  while (above && above.type !== "List") above = above.parent;
  return above;
}

/** In the same list, and under no condition that may go together with the array's being filled. */
function followsPlainly(expansion: Node, list: List): boolean {
  for (let child = expansion; child.parent; child = child.parent) {
    const { parent } = child;
    if (parent === list) return true;
    if (parent.type === "CaseItem") return false;
    if (parent.type === "If" && parent.branches[0]?.condition !== child) return false;
    if (parent.type === "AndOrList" && parent.pipelines[0] !== child) return false;
    if ((parent.type === "While" || parent.type === "ArithmeticFor") && parent.body === child) return false;
  }
  return false;
}

/** A loop whose every turn adds an element is taken to turn at least once, unless it is over "$@" or input. */
function isLikelyToRun(fill: Assignment, list: List, expansion: Node, fills: Assignment[]): boolean {
  const isFilled = (branch: Node | undefined): boolean =>
    !!branch && (contains(branch, expansion) || fills.some((each) => contains(branch, each)));
  for (let child = fill as Node; child.parent && child.parent !== list; child = child.parent) {
    const { parent } = child;
    if (parent.type === "AndOrList" && parent.pipelines[0] !== child) {
      if (!parent.pipelines.some((other) => other !== child && isFilled(other))) return false;
    } else if (parent.type === "If") {
      if (![...parent.branches.map(({ body }) => body), parent.otherwise].every(isFilled)) return false;
    } else if (parent.type === "Case") {
      if (!parent.items.every((item) => isFilled(item) || leaves(item))) return false;
    } else if (parent.type === "While") {
      return false;
    } else if (parent.type === "For") {
      if (parent.words?.every(({ text }) => text === '"$@"') ?? true) return false;
    }
  }
  return true;
}

/** A `return` or `exit` outside the filling statements may be how the code makes sure of an element. */
function stopsUnlessFilled(list: List, fills: Assignment[], expansion: Node): boolean {
  if (fills.length === 0) return false;
  const filledAt = fills[0]?.start ?? 0;
  const loops = list.statements.some((statement) => {
    const type = soleCommand(statement)?.type;
    return (type === "For" || type === "While") && fills.some((fill) => contains(statement, fill));
  });
  return list.statements.some((statement) => {
    if (statement.end > expansion.start || fills.some((fill) => contains(statement, fill))) return false;
    return (loops || statement.start > filledAt) && leaves(statement);
  });
}

function leaves(root: Node): boolean {
  let found = false;
  traverse(root, (node) => {
    if (node.type === "SimpleCommand") found ||= /^(return|exit|die|usage)$/.test(commandName(node) ?? "");
    return node.type !== "SimpleCommand" && node.type !== "FunctionDefinition";
  });
  return found;
}
