import { forkOf, readsStatus, readsStatusNext } from "./failures.js";
import { assignsOrDeclares, type Graph, setsStatus, type Step } from "./graph.js";
import { effectsOf, isTestStep } from "./paths.js";
import { reversed, successorsIn } from "./successors.js";

/** Where the status of a command that has failed ends up. Each `by` is a step. */
export type Fate =
  | { kind: "handled" }
  /** The `return` or `exit` that leaves the function or file because of it. */
  | { kind: "left"; by: number }
  /** A `return` or `exit` whose argument is no status, or a command that was meant to be one. */
  | { kind: "misspelt"; by: number }
  /** `$?` is used once `by` has made it 0. If that is a call, this holds only if it cannot fail. */
  | { kind: "stale"; by: number }
  /** Nothing takes the status of this substitution. */
  | { kind: "lost"; by: number }
  /** `by` runs because of the failure, and has a status of its own. With `ifSure`, only if it cannot fail. */
  | { kind: "replaced"; by: number; ifSure?: true }
  /** The next command runs all the same. */
  | { kind: "dropped" }
  /** The function or file ends with the status. */
  | { kind: "last" };

export interface FailurePath {
  fate: Fate;
  /** The outermost subshell that it comes out of, or else the command itself. */
  outermost: number;
  /** A `return` or `exit` has ended a subshell, and no more. */
  hasLeftSubshell: boolean;
  /** The pipelines that pass it on only under pipefail. */
  pipelines: number[];
  /** The calls that run because of it. If one never returns, the path ends there. */
  calls: number[];
}

/** What the graph does not tell of a step. */
export interface Guesses {
  /** The command is there only to fail. */
  alwaysFails: boolean;
  isMisspelt(step: Step): boolean;
  /** It fails in its turn, as `returnClean $? "$tmp"` does. */
  passesStatusOn(step: Step): boolean;
  /** It is a test that `$?` is not 0. */
  asksIfFailed(step: Step): boolean;
}

/** A fate, or the next step that fails with the status. */
type Onward = Fate | number;

const HANDLED: Fate = { kind: "handled" };

/** No search looks further than this, so a chain of thousands of calls stays linear. */
export const REACH = 200;

function predecessorsOf(graph: Graph, index: number): readonly number[] {
  return reversed(successorsIn(graph)).of(index);
}

/** Follows the failure of a command along the graph, through `||`, conditions and subshells. */
export function followFailure(graph: Graph, first: number, guesses: Guesses): FailurePath {
  const at = (index: number | undefined): Step => graph[index as number] as Step;
  const path: FailurePath = {
    fate: HANDLED,
    outermost: first,
    hasLeftSubshell: false,
    pipelines: [],
    calls: [],
  };

  // Either turns a failure that seems to be passed on into a success.
  let stale: number[] | undefined;
  let fallback: number | undefined;

  function afterFailure(index: number): Onward {
    const step = at(index);
    const { fail, caught } = step;
    if (fail === undefined) return HANDLED;
    stale ??= staleUse(fail);
    if (typeof caught === "number") return afterOr(fail, caught);
    const next = at(fail);
    if (caught === "condition" || isNegation(next)) return HANDLED;
    if (next.effect === "end") return outOfShell(step);
    // `attempt && break` is a test: the rest of the loop is its else-branch.
    if (
      index === first &&
      !guesses.alwaysFails &&
      step.tested &&
      isBuiltin(at(step.next), /^(break|continue)$/)
    )
      return HANDLED;
    if (fail > index && readsStatusNext(graph, fail)) {
      const user = fail + graph.slice(fail, fail + REACH).findIndex(isCommand);
      return leaves(at(user)) ? leave(user) : HANDLED;
    }
    return guesses.alwaysFails && !path.hasLeftSubshell && givesUp(index) ? HANDLED : { kind: "dropped" };
  }

  /** The commands that succeed between a failure and a `return $?` or `status=$?`, if there are any. */
  function staleUse(from: number): number[] | undefined {
    const between: number[] = [];
    for (let index = from; index < from + REACH; index = at(index).next as number) {
      const step = at(index);
      const isUse = leaves(step) ? step.status === "last" : step.effect === "write" && step.from === "?";
      if (isUse) return between.length > 0 ? between : undefined;
      if (leaves(step) || step.effect === "branch" || (step.next ?? 0) <= index) return undefined;
      if (!setsStatus(step)) continue;
      if (settles(graph, index) && !isTestStep(step)) return undefined;
      const succeeds =
        step.effect === "call" ? !step.tested && !guesses.passesStatusOn(step) : step.fail === undefined;
      if (!succeeds && !(between.length === 0 && guesses.asksIfFailed(step))) return undefined;
      between.push(index);
    }
    return undefined;
  }

  /** What the rest of a statement, from a `||` on, does about the failure. */
  function afterOr(from: number, end: number): Onward {
    const { subshell } = at(from);
    const isInside = (index: number): boolean =>
      index >= from &&
      index < from + REACH &&
      at(index).subshell === subshell &&
      at(index).effect !== "end" &&
      (!isCommand(at(index)) || at(index).end <= end);
    const inside = new Set([from]);
    for (const index of inside) {
      const { next, fail } = at(index);
      // A message does not fail, whatever follows it.
      for (const to of isBuiltin(at(index), /^(echo|printf)$/) ? [next] : [next, fail])
        if (to !== undefined && isInside(to)) inside.add(to);
    }
    const commands = [...inside].filter((index) => isCommand(at(index))).sort((a, b) => a - b);
    const reaction = at(commands[0] ?? from);
    const isFallback =
      reaction.effect === "call" && reaction.caught !== undefined && !isInside(reaction.next ?? -1);
    if (isFallback && !guesses.passesStatusOn(reaction) && !readsStatusNext(graph, from))
      fallback ??= commands[0];
    for (const index of commands) {
      const step = at(index);
      if (leaves(step)) return leave(index);
      if (guesses.isMisspelt(step)) return { kind: "misspelt", by: index };
      if (settles(graph, index) && !(step.tested && isNegation(at(step.next)))) return HANDLED;
      if (step.effect === "call") path.calls.push(index);
    }
    const last = commands.at(-1);
    if (last === undefined) return HANDLED;
    const step = at(last);
    // `|| ! undo` is written to fail in its turn, and its step for that is the first of two.
    if (isNegation(step)) return step.fail === undefined ? last - 1 : last;
    if ((step.effect === "status" && step.of === "subshell") || guesses.passesStatusOn(step)) return last;
    // `|| echo "status $?"` has taken the status, as a next command that reads `$?` has.
    if (readsStatusNext(graph, from)) return HANDLED;
    // A fallback whose own failure is caught.
    if (step.caught !== undefined && !isBuiltin(step, /^(echo|printf)$/)) return last;
    const isSeen = step.fail !== undefined && step.effect === "call" && readsStatusNext(graph, step.fail);
    return isSeen ? HANDLED : { kind: "replaced", by: last };
  }

  function leave(index: number): Onward {
    const step = at(index);
    if (guesses.isMisspelt(step)) return { kind: "misspelt", by: index };
    if (leaves(step) && step.status === 0) return HANDLED;
    if (step.subshell === undefined) return { kind: "left", by: index };
    path.hasLeftSubshell = true;
    return outOfShell(step);
  }

  function outOfShell(step: Step): Onward {
    const fork = forkOf(graph, step);
    if (!fork) return path.hasLeftSubshell ? HANDLED : { kind: "last" };
    if (fork.kind === "background" || fork.kind === "process") return HANDLED;
    if (fork.seenAt === undefined) return { kind: "lost", by: step.subshell as number };
    if (fork.kind === "pipe" && !readsPipeStatus(at(fork.seenAt).next)) path.pipelines.push(fork.seenAt);
    return (path.outermost = fork.seenAt);
  }

  function readsPipeStatus(index: number | undefined): boolean {
    const following = graph.slice(index ?? graph.length, (index ?? 0) + REACH);
    return following
      .slice(0, following.findIndex(isCommand))
      .some((step) => step.effect === "read" && readsStatus(step));
  }

  /** Whether every path gives up all the same: at once, or as in `throw…; undo; return 1`. */
  function givesUp(thrown: number): boolean {
    // The steps to which nothing but the throw leads.
    const own = new Set([thrown]);
    for (let index = thrown + 1; index < Math.min(thrown + REACH, graph.length); index++)
      if (
        predecessorsOf(graph, index).every((from) => from >= index || own.has(from)) &&
        predecessorsOf(graph, index).length > 0
      )
        own.add(index);
    let isShared = false;
    const following = new Set([at(thrown).fail as number]);
    for (const index of following) {
      const step = at(index);
      isShared ||= !own.has(index);
      if (step.effect === "end" || index < thrown) return false;
      if (leaves(step)) {
        if (step.status === undefined ? isShared : step.status === 0 || step.status === "last") return false;
      } else if (isShared || !isBuiltin(step, /^(break|continue)$/)) {
        if (step.effect === "call" && (isShared || step.conditional === at(thrown).conditional))
          path.calls.push(index);
        if (isShared && isCommand(step)) return false;
        for (const to of [step.next, step.fail]) if (to !== undefined) following.add(to);
      }
    }
    return true;
  }

  for (let fork = forkOf(graph, at(first)); fork; fork = forkOf(graph, fork))
    if (fork.kind === "process") return path;
  let onward: Onward = first;
  while (typeof onward === "number") onward = afterFailure(onward);
  path.fate = onward;
  if (onward.kind !== "handled" && onward.kind !== "left") return path;
  if (fallback !== undefined) path.fate = { kind: "replaced", by: fallback, ifSure: true };
  if (stale) {
    path.fate = { kind: "stale", by: stale.at(-1) as number };
    path.calls.push(...stale.filter((index) => at(index).effect === "call"));
  }
  return path;
}

function leaves(step: Step): step is Step & { effect: "return" | "exit" } {
  return step.effect === "return" || step.effect === "exit";
}

function isCommand(step: Step): boolean {
  return setsStatus(step) || leaves(step);
}

function isNegation(step: Step | undefined): boolean {
  return step?.effect === "status" && step.of === "!";
}

function isBuiltin(step: Step | undefined, names: RegExp): boolean {
  return step?.effect === "builtin" && names.test(step.name);
}

/** It records the failure, ignores it on purpose, goes elsewhere, or may do anything. */
function settles(graph: Graph, index: number): boolean {
  const step = graph[index] as Step;
  if (step.effect === "call") return step.name === undefined;
  return (
    isBuiltin(step, /^(:|true|break|continue|eval|exec|=|>|\(\(|let)$/) ||
    (step.effect === "builtin" && effectsOf(graph, index).some(assignsOrDeclares))
  );
}
