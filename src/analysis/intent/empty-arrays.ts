import { contains, type Span, spanOf } from "../../source/span.js";
import type { Assignment, Command, List, Node, ParameterExpansion, Script } from "../../syntax/nodes.js";
import { BUILTINS, commandName } from "../tree/commands.js";
import type { ParsedFile } from "../tree/file.js";
import { addTo } from "../memo.js";
import { type Scope, scopesOf } from "../tree/variables/scopes.js";
import { soleExpansion } from "../tree/words.js";

export interface EmptyExpansion {
  node: ParameterExpansion;
  /** For each fill that might be sure, the commands at the ends of its other branches. It is if none of them returns. */
  unlessAllExit: Span[][];
}

/**
 * Each `${name[@]}` or `${name[*]}` of an array that was emptied earlier in the same function and
 * that nothing is sure to have filled or tested since. Before bash 4.4, `set -u` stops there.
 */
export function possiblyEmptyExpansions(file: ParsedFile): EmptyExpansion[] {
  const scopes = scopesOf(file);
  // A function may fill another's array, unless it has one of its own.
  const setters = new Map<string, Scope[]>();
  for (const scope of scopes.slice(1)) {
    for (const name of new Set(scope.writes.map(({ name }) => name))) {
      if (!scope.locals.has(name)) addTo(setters, name, scope);
    }
  }
  return scopes.flatMap((scope) => {
    const sinceEmptied = new Map<string, Assignment[]>();
    return scope.nodes.flatMap((node) => {
      if (node.type === "Assignment") {
        if (node.elements?.length === 0 && !node.append) sinceEmptied.set(node.name.text, []);
        sinceEmptied.get(node.name.text)?.push(node);
      }
      if (node.type !== "ParameterExpansion" || node.prefix || node.operator) return [];
      if (node.subscript?.text !== "@" && node.subscript?.text !== "*") return [];
      if (setters.get(node.name)?.some((other) => other !== scope)) return [];
      return ifEmpty(node, sinceEmptied.get(node.name) ?? [], file.script);
    });
  });
}

function ifEmpty(
  expansion: ParameterExpansion,
  [emptied, ...later]: Assignment[],
  script: Script,
): EmptyExpansion | [] {
  const list = emptied && listAround(emptied);
  if (!emptied || !list || !followsPlainly(expansion, list)) return [];
  const between = { start: emptied.end, end: expansion.start };
  const fills = later.filter((each) => contains(between, each));
  const unlessAllExit = fills
    .map((fill) => exitsNeeded(fill, list, expansion, fills))
    .filter((calls) => !!calls);
  if (unlessAllExit.some((calls) => calls.length === 0) || sortsOneValue(fills, script)) return [];
  const text = script.text.slice(between.start, between.end);
  // An assignment that the tree does not show is in a string, for `eval`.
  const written = text.match(new RegExp(String.raw`\b${expansion.name}(\[[^\]]*\])?\+?=`, "g")) ?? [];
  return written.length > fills.length || isMentioned(expansion.name, text)
    ? []
    : { node: expansion, unlessAllExit };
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

/**
 * The commands that must not return, for a fill to be sure; undefined if it is plainly optional.
 * Loops are taken to turn at least once, and a `*)` arm to be reached.
 */
function exitsNeeded(fill: Assignment, list: List, expansion: Node, fills: Assignment[]): Span[] | undefined {
  const isFilled = (branch: Node | undefined): boolean =>
    !!branch && (contains(branch, expansion) || fills.some((each) => contains(branch, each)));
  const branches: (Node | undefined)[] = [];
  for (let child = fill as Node; child.parent && child.parent !== list; child = child.parent) {
    const { parent } = child;
    if (parent.type === "AndOrList" && parent.pipelines[0] !== child) {
      const first = parent.pipelines[0]?.commands[0];
      if (commandName(first) === "local" || skipsBlanks(first, fill)) continue;
      const others = parent.pipelines.filter((other) => other !== child);
      branches.push(others.find(isFilled) ?? others.slice(1).at(-1));
    } else if (parent.type === "If") {
      branches.push(...parent.branches.map(({ body }) => body), parent.otherwise);
    } else if (parent.type === "Case") {
      if (isFilled(parent.items.find(({ patterns }) => patterns.some(({ text }) => text === "*")))) continue;
      if (parent.items.length === 1) return undefined;
      branches.push(...parent.items.map(({ body }) => body));
    }
  }
  const calls: Span[] = [];
  for (const branch of branches.filter((each) => !isFilled(each))) {
    const last = branch?.type === "List" ? branch.statements.at(-1)?.pipelines.at(-1) : branch;
    const command = last?.type === "Pipeline" ? last.commands[0] : undefined;
    const name = commandName(command) ?? ":";
    if (name === "return" || name === "exit") continue;
    if (!command || BUILTINS.has(name)) return undefined;
    calls.push(spanOf(command));
  }
  return calls;
}

/** `[ -z "$line" ] || list+=("$line")` in a loop. */
function skipsBlanks(test: Command | undefined, fill: Assignment): boolean {
  const words = test?.type === "SimpleCommand" || test?.type === "Conditional" ? test.words : [];
  const tested = words.find((_, index) => /^-[nz]$/.test(words[index - 1]?.text ?? ""));
  const loop = listAround(fill)?.parent.type;
  const name = soleExpansion(tested)?.name;
  return (loop === "While" || loop === "For") && !!name && name === soleExpansion(fill.elements?.[0])?.name;
}
