import { contains } from "../source/span.js";
import type { Assignment, Command, List, Node, ParameterExpansion, Script } from "../syntax/nodes.js";
import { walk } from "../syntax/walk.js";
import { commandName } from "./commands.js";
import { addTo } from "./memo.js";
import { enclosingFunction } from "./scope.js";
import { soleExpansion } from "./words.js";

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
  if (sortsOneValue(fills, script)) return false;
  const text = script.text.slice(between.start, between.end);
  // An assignment that the tree does not show is in a string, for `eval`.
  const written = text.match(new RegExp(String.raw`\b${expansion.name}(\[[^\]]*\])?\+?=`, "g")) ?? [];
  return written.length <= fills.length && !isMentioned(expansion.name, text);
}

/** Several tests of one variable, each with a fill of its own, may well cover every value. */
function sortsOneValue(fills: Assignment[], script: Script): boolean {
  const subjects = fills.map(({ start }) => {
    const line = script.text.slice(script.text.lastIndexOf("\n", start) + 1, start);
    return /\$\{?#?(\w+)/.exec(line)?.[1];
  });
  return subjects.length > 2 && subjects.every((name) => name !== undefined && name === subjects[0]);
}

/** Any mention but an assignment or a plain expansion: a test of its size, a guard, or a fill by name. */
function isMentioned(name: string, text: string): boolean {
  const asks = String.raw`(\$\{#|-[nz] "?\$\{)${name}\b`;
  const other = String.raw`(?<![\w/.-])${name}\b(?!\[[@*]\]\}|(\[[^\]]*\])?\+?=)`;
  return new RegExp(`${asks}|${other}`).test(text);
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

/** Loops are taken to turn at least once, and a `*)` arm to be reached: only plainly optional fills fail. */
function isLikelyToRun(fill: Assignment, list: List, expansion: Node, fills: Assignment[]): boolean {
  const isFilled = (branch: Node | undefined): boolean =>
    !!branch && (contains(branch, expansion) || fills.some((each) => contains(branch, each)));
  const isCovered = (branch: Node | undefined): boolean => isFilled(branch) || (!!branch && leaves(branch));
  for (let child = fill as Node; child.parent && child.parent !== list; child = child.parent) {
    const { parent } = child;
    if (parent.type === "AndOrList" && parent.pipelines[0] !== child) {
      const first = parent.pipelines[0]?.commands[0];
      const isFormality = commandName(first) === "local" || skipsBlanks(first, fill);
      if (!isFormality && !parent.pipelines.some((other) => other !== child && isCovered(other)))
        return false;
    } else if (parent.type === "If") {
      if (![...parent.branches.map(({ body }) => body), parent.otherwise].every(isCovered)) return false;
    } else if (parent.type === "Case") {
      const fallback = parent.items.find(({ patterns }) => patterns.some(({ text }) => text === "*"));
      const isExhaustive = parent.items.length > 1 && parent.items.every(isCovered);
      if (!isFilled(fallback) && !isExhaustive) return false;
    }
  }
  return true;
}

/** `[ -z "$line" ] || list+=("$line")` in a loop. */
function skipsBlanks(test: Command | undefined, fill: Assignment): boolean {
  const words = test?.type === "SimpleCommand" || test?.type === "Conditional" ? test.words : [];
  const tested = words.find((_, index) => /^-[nz]$/.test(words[index - 1]?.text ?? ""));
  const loop = listAround(fill)?.parent.type;
  const name = soleExpansion(tested)?.name;
  return (loop === "While" || loop === "For") && !!name && name === soleExpansion(fill.elements?.[0])?.name;
}

/** Whether the branch ends by leaving, so that what follows never sees it taken. */
function leaves(branch: Node): boolean {
  const list = branch.type === "CaseItem" ? branch.body : branch;
  const last = list.type === "List" ? list.statements.at(-1)?.pipelines.at(-1) : list;
  const command = last?.type === "Pipeline" ? last.commands[0] : undefined;
  return /^(return|exit|die|usage)$/.test(commandName(command) ?? "");
}
