import type {
  AndOrList,
  Command,
  FunctionDefinition,
  List,
  Node,
  Pipeline,
  Script,
} from "../../syntax/nodes.js";
import { traverse } from "../../syntax/walk.js";
import { builtinCall, commandName, soleCommand } from "../tree/commands.js";
import { addTo, memoizeWeakly } from "../memo.js";
import { startsSubshell } from "../tree/scope.js";
import { literalValue } from "../tree/words.js";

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
export function endedBy(list: List): Command | undefined {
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

const exiting = new WeakMap<FunctionDefinition, boolean>();

/** Whether no path through the function returns: each ends in `exit`, `exec` or such a function of its file. */
export function alwaysExits(fn: FunctionDefinition): boolean {
  let answer = exiting.get(fn);
  if (answer === undefined) {
    // A function that reaches itself gets this answer.
    exiting.set(fn, false);
    answer = commandExits(fn.body, 0) && !mayReturn(fn);
    exiting.set(fn, answer);
  }
  return answer;
}

/** Keeps the stack small on absurdly deep nesting and on long chains of calls. */
const DEPTH_LIMIT = 40;
let callDepth = 0;

function commandExits(command: Command, depth: number): boolean {
  if (depth > DEPTH_LIMIT) return false;
  const exits = (list: List | undefined): boolean =>
    list?.statements.some((statement) => statementExits(statement, depth + 1)) ?? false;
  switch (command.type) {
    case "BraceGroup":
      return exits(command.body);
    case "If":
      return exits(command.otherwise) && command.branches.every(({ body }) => exits(body));
    case "Case":
      return (
        command.items.some(({ patterns }) => patterns.some(({ text }) => text === "*")) &&
        command.items.every(({ body }) => exits(body))
      );
    case "SimpleCommand": {
      const call = builtinCall(command);
      if (call?.name === "exec") return call.args.some((word) => !literalValue(word)?.startsWith("-"));
      return call?.name === "exit" || calleeExits(command);
    }
    default:
      return false;
  }
}

function statementExits({ pipelines, operators, background }: AndOrList, depth: number): boolean {
  const exits = (pipeline: Pipeline | undefined): boolean =>
    pipeline?.commands.length === 1 && pipeline.commands.every((command) => commandExits(command, depth));
  if (background) return false;
  // In `a && exit 0 || exit 1`, one exit is reached on success and the other on failure.
  const reachedAfter = (operator: string): boolean =>
    operators.at(-1)?.text !== operator && operators.at(-2)?.text === operator;
  const bothWays = (reachedAfter("&&") || reachedAfter("||")) && pipelines.slice(-2).every(exits);
  return bothWays || exits(pipelines[0]);
}

function calleeExits(command: Command): boolean {
  const name = commandName(command);
  const callees = name === undefined ? undefined : functionsBeside(command).get(name);
  if (!callees || callDepth > DEPTH_LIMIT) return false;
  callDepth++;
  try {
    return callees.every(alwaysExits);
  } finally {
    callDepth--;
  }
}

const topLevelFunctions = memoizeWeakly(({ body }: Script) => {
  const functions = new Map<string, FunctionDefinition[]>();
  for (const command of body.statements.map(soleCommand)) {
    if (command?.type === "FunctionDefinition") addTo(functions, command.name.text, command);
  }
  return functions;
});

function functionsBeside(node: Node): Map<string, FunctionDefinition[]> {
  let root = node;
  while (root.type !== "Script") root = root.parent;
  return topLevelFunctions(root);
}

function mayReturn(fn: FunctionDefinition): boolean {
  let found = false;
  traverse(fn.body, (node) => {
    if (node.type === "Unreadable") found = true;
    if (node.type === "SimpleCommand" && builtinCall(node)?.name === "return") found = true;
    return !found && node.type !== "FunctionDefinition" && !startsSubshell(node);
  });
  return found;
}
