import type { AndOrList, Command, List, SimpleCommand } from "../../syntax/nodes.js";
import { traverse } from "../../syntax/walk.js";
import { isNamedToExit, isNamedToPassStatusOn } from "../intent/exits.js";
import { isMisspeltReturn } from "../intent/misspellings.js";
import { builtinCall, DECLARATION_BUILTINS, soleCommand } from "../tree/commands.js";
import { lastSegment } from "../intent/names.js";
import { startsSubshell } from "../tree/scope.js";
import { literalValue } from "../tree/words.js";

/** What a command after `||` does about the failure before it. */
export type Reaction =
  /** `return` or `exit`. */
  | { kind: "leaves" }
  /** It records the failure, ignores it on purpose, goes elsewhere, or may do anything. */
  | { kind: "settles" }
  | { kind: "misspelt"; command: SimpleCommand }
  /** Ordinary commands, after which the list goes on. */
  | { kind: "runs"; names: string[]; keepsStatus: boolean };

export function reactionOf(reaction: Command, negated: boolean): Reaction {
  // `|| ! undo` is written to fail in its turn.
  if (negated) return { kind: "runs", names: [], keepsStatus: true };
  const found = reaction.type === "SimpleCommand" ? simpleReaction(reaction) : compoundReaction(reaction);
  // `|| echo "status $?"` has taken the status, as a next command that reads `$?` has.
  const takesStatus = found.kind === "runs" && !found.keepsStatus && expandsStatus(firstEvaluated(reaction));
  return takesStatus ? { kind: "settles" } : found;
}

function compoundReaction(reaction: Command): Reaction {
  const names: string[] = [];
  let decided: Reaction | undefined;
  traverse(reaction, (node) => {
    if (node.type === "Unreadable" || node.type === "ArithmeticCommand") decided ??= { kind: "settles" };
    if (node.type === "SimpleCommand") {
      const inner = simpleReaction(node);
      if (inner.kind === "runs") names.push(...inner.names);
      else decided ??= inner;
      return false;
    }
    // A subshell can neither leave the function nor set its variables.
    return node.type !== "FunctionDefinition" && !startsSubshell(node);
  });
  if (decided) return decided;
  const last = reaction.type === "BraceGroup" ? soleCommand(reaction.body.statements.at(-1)) : undefined;
  const keepsStatus =
    reaction.type === "Subshell" || (last?.type === "SimpleCommand" && passesStatusOn(last));
  return { kind: "runs", names, keepsStatus };
}

function simpleReaction(command: SimpleCommand): Reaction {
  if (isMisspeltReturn(command)) return { kind: "misspelt", command };
  const call = builtinCall(command);
  if (!call) return { kind: "settles" };
  const { name, args } = call;
  if (name === "return" || name === "exit") return { kind: "leaves" };
  const assigns =
    DECLARATION_BUILTINS.has(name) || name === "let" || (name === "printf" && literalValue(args[0]) === "-v");
  if (assigns || /^(:|true|break|continue|exec|eval)$/.test(name) || isNamedToExit(name))
    return { kind: "settles" };
  return { kind: "runs", names: [name], keepsStatus: passesStatusOn(command) };
}

/** `returnClean $? "$tmp"` fails in its turn; `echo "failed with $?"` does not. */
function passesStatusOn(command: SimpleCommand): boolean {
  const name = builtinCall(command)?.name ?? "";
  if (name === "false" || isNamedToPassStatusOn(lastSegment(name))) return true;
  return !/^(echo|printf)$/.test(name) && command.words.some(({ text }) => /^"?\$\?"?$/.test(text));
}

/** Whether the first thing that the statement does is to use the status of the one before. */
export function readsStatus(statement: AndOrList): boolean {
  const first = firstEvaluated(statement.pipelines[0]?.commands[0]);
  if (first?.type === "Unreadable") return true;
  const call = builtinCall(first);
  if ((call?.name === "return" || call?.name === "exit") && call.args.length === 0) return true;
  return expandsStatus(first);
}

function expandsStatus(first: Command | undefined): boolean {
  if (!first) return false;
  let found = false;
  traverse(first, (node) => {
    if (node.type === "ParameterExpansion") found ||= node.name === "?" || node.name === "PIPESTATUS";
    if (node.type === "Literal") found ||= node.value.includes("PIPESTATUS[");
    return node.type !== "List";
  });
  return found;
}

function firstEvaluated(outer: Command | undefined): Command | undefined {
  for (let command = outer; ;) {
    let list: List | undefined;
    if (command?.type === "If") list = command.branches[0]?.condition;
    else if (command?.type === "While") list = command.condition;
    else if (command?.type === "BraceGroup" || command?.type === "Subshell") list = command.body;
    else return command;
    command = list?.statements[0]?.pipelines[0]?.commands[0];
  }
}

/** `return 1` or `die`; where nothing but a failure leads here, also `continue` and `return "$status"`. */
export function stopsWithFailure(command: Command, onlyAfterFailure: boolean): boolean {
  const call = builtinCall(command);
  if (!call) return false;
  if (call.name === "break" || call.name === "continue") return onlyAfterFailure;
  if (call.name !== "return" && call.name !== "exit") return isNamedToExit(call.name);
  const status = call.args[0]?.text.replaceAll('"', "") ?? "$?";
  return /^[1-9]\d*$/.test(status) || (onlyAfterFailure && status !== "0" && status !== "$?");
}
