import type { Command, Node, Pipeline, SimpleCommand, Word } from "../../../syntax/nodes.js";
import { saysChangedInPlace } from "../../intent/prose.js";
import { BUILTINS } from "../../tree/commands.js";
import { runsInSubshell } from "../../tree/scope.js";
import type { UsageComment } from "../../usage/model.js";
import type { Scope } from "../../tree/variables/scopes.js";
import type { VariableWrite } from "../../tree/variables/writes.js";
import { targetWords } from "../../tree/variables/writes.js";
import { flatParts, literalValue, soleExpansion } from "../../tree/words.js";
import type { Flow } from "../facts.js";
import { isCommandName, isSpread } from "./arguments.js";
import { HOLE, outline } from "./code-strings.js";
import { ASSIGNS, READS, RUNS } from "./calls.js";

/** What is known of a function's parameters at one point of its body. */
interface Parameters {
  /** How many are gone through `shift`; NaN once that depends on the run. */
  shifted: number;
  /** The variables that hold one, with its number. */
  copies: Map<string, number>;
  /** The namerefs that point where one says. */
  namerefs: Map<string, number>;
  flows: Flow[];
}

/** Follows a function's parameters into the commands that it runs and the variables that it changes by name. */
export function collectFlows(scope: Scope, usage: UsageComment | undefined): Flow[] {
  const state: Parameters = { shifted: 0, copies: new Map(), namerefs: new Map(), flows: [] };
  const positional = usage?.arguments.filter(({ flags }) => flags.length === 0) ?? [];
  for (const [index, { text }] of positional.entries()) {
    if (saysChangedInPlace(text)) addFlow(state, ASSIGNS, index + 1);
  }
  // The writes are in the order of their nodes.
  const writes = scope.writes.toReversed();
  for (const node of scope.nodes) {
    if (node.type === "SimpleCommand") followCommand(node, state);
    if (node.type === "ParameterExpansion" && node.prefix === "!")
      addFlow(state, READS, parameterNamed(node.name, state));
    while (writes.at(-1)?.node === node) followWrite(writes.pop() as VariableWrite, state);
  }
  return [...new Map(state.flows.map((flow) => [JSON.stringify(flow), flow])).values()];
}

function addFlow(
  state: Parameters,
  command: string,
  parameter: number | undefined,
  position = 0,
  rest = false,
): void {
  if (parameter) state.flows.push({ command, parameter, position, rest });
}

function followWrite({ name, assignment, declaration, node }: VariableWrite, state: Parameters): void {
  const parameter = parameterIn(assignment?.value, state);
  if (declaration?.flags.includes("n")) {
    if (parameter) state.namerefs.set(name, parameter);
    addFlow(state, READS, parameter);
    return;
  }
  if (state.namerefs.has(name) && !runsInSubshell(node)) addFlow(state, ASSIGNS, state.namerefs.get(name));
  const isUncertain = state.copies.has(name) && state.copies.get(name) !== parameter && isInBranch(node);
  if (parameter && !assignment?.append && !isUncertain) state.copies.set(name, parameter);
  else state.copies.delete(name);
}

function followCommand(command: SimpleCommand, state: Parameters): void {
  const first = command.words[0];
  if (!first) return;
  const name = literalValue(first);
  const args = command.words.slice(1);
  if (name === undefined) {
    const parameter = parameterIn(first, state);
    const rest =
      restIn(first, state) ?? (parameter && restIn(args[0], state) === parameter + 1 ? parameter : undefined);
    addFlow(state, RUNS, rest ?? parameter, 0, rest !== undefined && args.length <= (parameter ? 1 : 0));
  } else if (name === "shift") {
    state.shifted += isInBranch(command) ? NaN : Number(args[0] ? literalValue(args[0]) : 1);
  } else if (name === "set" && args.some(({ text }) => text === "--")) {
    state.shifted = NaN;
  } else if (name === "eval" || name === "trap") {
    addFlow(state, RUNS, parameterIn(args[0], state) ?? restIn(args[0], state));
    if (name === "eval" && args[0] && !runsInSubshell(command))
      addFlow(state, ASSIGNS, assignedBy(args[0], state));
    for (const word of name === "eval" ? args : []) {
      for (const variable of expandedIn(word)) addFlow(state, READS, parameterNamed(variable, state));
    }
  } else if (name === "unset") {
    for (const word of runsInSubshell(command) ? [] : args) addFlow(state, ASSIGNS, itemOwner(word, state));
  } else if (BUILTINS.has(name)) {
    for (const word of targetWords({ name, args })) addFlow(state, ASSIGNS, parameterIn(word, state));
  } else if (isCommandName(name)) {
    let position = 0;
    for (const word of args) {
      position++;
      if (!word.text.includes("$")) continue;
      addFlow(state, name, parameterIn(word, state), position);
      addFlow(state, name, restIn(word, state), position, true);
      if (isSpread(word)) break;
    }
  }
}

/** The parameter that names the array in `unset "$1[-1]"`, or in `unset "list[-1]"` through a nameref. */
function itemOwner(word: Word, state: Parameters): number | undefined {
  const array = /^(\w+|\0)\[/.exec(outline(word))?.[1];
  if (array === undefined) return undefined;
  const head = flatParts(word).find((part) => !("value" in part));
  if (array !== HOLE) return state.namerefs.get(array);
  return head?.type === "ParameterExpansion" ? parameterNamed(head.name, state) : undefined;
}

/** The parameter that names the variable in `eval "$1=…"` or `eval "unset $1[0]"`. */
function assignedBy(code: Word, state: Parameters): number | undefined {
  const head = flatParts(code).find((part) => !("value" in part));
  const changes = /^(\0(\[[^\]]*\])?\+?=|unset (-v )?["']?\0\[)/.test(outline(code));
  if (head?.type !== "ParameterExpansion" || !changes) return undefined;
  return parameterNamed(head.name, state);
}

/** The variables whose values `eval` takes for names to expand, as in `eval "echo \${$1[@]}"`. */
function expandedIn(code: Word): string[] {
  return flatParts(code).flatMap((part, index, parts) => {
    const before = parts[index - 1];
    const isName = before && "value" in before && /\$(\{[#!]?)?$/.test(before.value);
    return isName && part.type === "ParameterExpansion" ? part.name : [];
  });
}

function parameterIn(word: Word | undefined, state: Parameters): number | undefined {
  const expansion = soleExpansion(word);
  if (!expansion || expansion.prefix || expansion.subscript) return undefined;
  return /^(:?[-?])?$/.test(expansion.operator ?? "") ? parameterNamed(expansion.name, state) : undefined;
}

function parameterNamed(name: string, state: Parameters): number | undefined {
  return /^[1-9]$/.test(name) ? Number(name) + state.shifted || undefined : state.copies.get(name);
}

/** The first parameter in `"$@"` or `"${@:2}"`. */
function restIn(word: Word | undefined, state: Parameters): number | undefined {
  const expansion = soleExpansion(word);
  if (expansion?.name !== "@" || expansion.prefix) return undefined;
  const first = expansion.operator === ":" ? Number(literalValue(expansion.operand)) : 1;
  return first > 0 ? first + state.shifted || undefined : undefined;
}

/** `name=$1 && shift` always shifts, so only a compound command, `||` or a test before `&&` makes a branch. */
function isInBranch(node: Node): boolean {
  for (let child = node; ;) {
    const above: Node | undefined = child.parent;
    if (!above || above.parent?.type === "FunctionDefinition") return false;
    if (!/^(Pipeline|AndOrList|List|BraceGroup)$/.test(above.type)) return true;
    if (above.type === "AndOrList") {
      const at = above.pipelines.findIndex((pipeline) => pipeline === child);
      const alwaysGoesOn = (pipeline: Pipeline, index: number): boolean =>
        above.operators[index]?.text === "&&" && pipeline.commands.every(alwaysSucceeds);
      if (!above.pipelines.slice(0, at).every(alwaysGoesOn)) return true;
    }
    child = above;
  }
}

function alwaysSucceeds(command: Command): boolean {
  return command.type === "SimpleCommand" && /^(local|declare|shift|)$/.test(command.words[0]?.text ?? "");
}
