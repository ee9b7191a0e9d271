import type {
  AndOrList,
  Command,
  CommandSubstitution,
  Node,
  Pipeline,
  SimpleCommand,
} from "../../syntax/nodes.js";
import { traverse } from "../../syntax/walk.js";
import { commandName, soleCommand } from "../tree/commands.js";
import { memoizeWeakly } from "../memo.js";
import { startsSubshell } from "../tree/scope.js";
import { reactionOf, readsStatus, stopsWithFailure } from "./status-reaction.js";
import { endedBy, isCondition, nextStatement } from "./status.js";

/** Where the status of a command that has failed ends up. */
export type FailureOutcome = { kind: "handled" } | (Unhandled & { reactions: string[] });

type Unhandled =
  /** `by` gives its own status in place of that of the substitution. */
  | { kind: "lost"; by: Node }
  | { kind: "misspelt"; command: SimpleCommand }
  /**
   * `dropped`: the next command runs all the same; `last`: the function or file ends with the status.
   * `pipeline` is the nearest one that fails with it and from which the function can return.
   * `replacedBy` ran because of the failure, and has a status of its own.
   */
  | { kind: "dropped" | "last"; pipeline: Pipeline; replacedBy: Command | undefined };

const HANDLED: FailureOutcome = { kind: "handled" };

interface Failure {
  call: Command;
  alwaysFails: boolean;
  /** The names of the commands that run because of the failure: one of them may never return. */
  reactions: string[];
  pipeline: Pipeline | undefined;
  replacedBy: Command | undefined;
  /** The author has left a substitution with the status, so all that remains is to pick it up outside. */
  passedOut: boolean;
}

/**
 * Follows a failure through pipelines, and-or lists, groups and `x=$(…)`. A pipeline is taken to have
 * `pipefail`, which a library cannot see. `alwaysFails` is for a call that is there only to fail.
 */
export function outcomeOfFailure(call: Command, alwaysFails: boolean): FailureOutcome {
  if (neverRuns(call) || closest(call, ({ type }) => type === "ProcessSubstitution")) return HANDLED;
  const failure: Failure = {
    call,
    alwaysFails,
    reactions: [],
    pipeline: undefined,
    replacedBy: undefined,
    passedOut: false,
  };
  for (let failed = call; ;) {
    const next = step(failed, failure);
    if ("kind" in next) return next;
    failed = next;
  }
}

/** `true || fn` is a way to show ShellCheck a call without making it. */
function neverRuns({ parent }: Command): boolean {
  if (parent.type !== "Pipeline") return false;
  const { pipelines, operators } = parent.parent;
  const first = pipelines[0]?.negated ? undefined : commandName(pipelines[0]?.commands[0]);
  return pipelines[1] === parent && operators[0]?.text === "||" && (first === "true" || first === ":");
}

/** The outcome, or the next command out that fails in turn. */
function step(failed: Command, failure: Failure): FailureOutcome | Command {
  const pipeline = failed.parent;
  if (pipeline.type === "FunctionDefinition") return unhandled("last", failure);
  if (pipeline.type === "Coproc" || pipeline.negated || pipeline.parent.background) return HANDLED;
  const statement = pipeline.parent;
  const wasInSubshell = failed.type === "Subshell" || pipeline.commands.length > 1;
  if (!failure.pipeline || wasInSubshell) failure.pipeline = pipeline;

  const reaction = followAndOr(pipeline, failure);
  if (reaction === "leaves") return leave(statement, failure);
  if (reaction) return reaction;

  const next = nextStatement(statement);
  if (next) {
    if (readsStatus(next) || givesUpAfter(statement, next, failure)) return HANDLED;
    return unhandled("dropped", failure);
  }
  const list = statement.parent;
  if (isCondition(list)) return HANDLED;
  if (list.parent.type === "Script") return unhandled("last", failure);
  if (list.parent.type === "CommandSubstitution") return outOfSubstitution(list.parent, failure);
  return endedBy(list) ?? unhandled("dropped", failure);
}

function unhandled(
  kind: "dropped" | "last",
  { pipeline, replacedBy, reactions, passedOut }: Failure,
): FailureOutcome {
  return !pipeline || (passedOut && kind === "last") ? HANDLED : { kind, pipeline, replacedBy, reactions };
}

/** Each pipeline's index, and that of the first one after it that follows `||`. */
const placesIn = memoizeWeakly(({ pipelines, operators }: AndOrList) => {
  const places = new Map<Pipeline, { position: number; nextOr: number }>();
  let nextOr = Infinity;
  for (const [position, pipeline] of [...pipelines.entries()].reverse()) {
    if (operators[position]?.text === "||") nextOr = position + 1;
    places.set(pipeline, { position, nextOr });
  }
  return places;
});

/** Runs the rest of the and-or list. Undefined if it ends with the failure still unanswered. */
function followAndOr(failed: Pipeline, failure: Failure): FailureOutcome | "leaves" | undefined {
  const { pipelines, operators } = failed.parent;

  const { position, nextOr } = placesIn(failed.parent).get(failed) ?? { position: 0, nextOr: Infinity };
  // Until an `||` is reached, whatever follows `&&` is skipped.
  if (operators[position]?.text === "&&" && isAttempt(failed, failure)) return HANDLED;
  for (let index = nextOr; index < pipelines.length; index++) {
    const command = pipelines[index]?.commands.at(-1);
    if (!command) break;
    const reaction = reactionOf(command, pipelines[index]?.negated ?? false);
    if (reaction.kind === "leaves") return "leaves";
    if (reaction.kind === "settles") return HANDLED;
    if (reaction.kind === "misspelt") return { ...reaction, reactions: failure.reactions };
    failure.reactions.push(...reaction.names);
    failure.replacedBy = reaction.keepsStatus ? undefined : command;
  }
  return undefined;
}

/** `return` and `exit` inside `$(…)` end the substitution and no more. */
function leave(statement: AndOrList, failure: Failure): FailureOutcome | Command {
  const subshell = closest(statement, startsSubshell);
  if (subshell?.type !== "CommandSubstitution") return HANDLED;
  failure.passedOut = true;
  failure.replacedBy = undefined;
  return outOfSubstitution(subshell, failure);
}

/** Only a command that is all assignments takes its status from a substitution, and then from the last. */
function outOfSubstitution(substitution: CommandSubstitution, failure: Failure): FailureOutcome | Command {
  const by = closest(substitution, (node) => "redirects" in node) ?? substitution;
  const lost: FailureOutcome = { kind: "lost", by, reactions: failure.reactions };
  if (by.type !== "SimpleCommand" || by.words.length > 0) return lost;
  let overwritten = false;
  traverse(by, (node) => {
    if (node.type !== "CommandSubstitution") return true;
    overwritten ||= node.start > substitution.start;
    return false;
  });
  failure.pipeline = undefined;
  return overwritten ? lost : by;
}

/** `attempt && break` is a test: the rest of the loop is its else-branch. */
function isAttempt(failed: Pipeline, { call, alwaysFails }: Failure): boolean {
  const { pipelines } = failed.parent;
  if (alwaysFails || call.parent !== failed || pipelines.at(-2) !== failed) return false;
  return /^(break|continue)$/.test(commandName(pipelines.at(-1)?.commands[0]) ?? "");
}

/** Whether a throw leads to giving up all the same: at once, or as in `throw…; undo; return 1`. */
function givesUpAfter(statement: AndOrList, next: AndOrList, failure: Failure): boolean {
  if (!failure.alwaysFails || failure.passedOut) return false;
  const standsAlone = soleCommand(statement) === failure.call;
  const following = [next, ...(standsAlone ? statement.parent.statements.slice(-1) : [])];
  const commands = following.flatMap((each) => soleCommand(each) ?? []);
  failure.reactions.push(...commands.flatMap((command) => commandName(command) ?? []));
  return commands.some((command) => stopsWithFailure(command, standsAlone));
}

/** The nearest node above, within the same function, that passes the test. */
function closest(node: Node, test: (above: Node) => boolean): Node | undefined {
  for (let above = node.parent; above && above.type !== "FunctionDefinition"; above = above.parent) {
    if (test(above)) return above;
  }
  return undefined;
}
