import { type Graph, setsStatus, type Step, type StepOf } from "./graph.js";

/** The innermost subshell that a step runs in. */
export function forkOf(graph: Graph, { subshell }: Step): StepOf<"fork"> | undefined {
  const fork = graph[subshell ?? -1];
  return fork?.effect === "fork" ? fork : undefined;
}

/** If the step's failure is the last thing in a round of a loop, the step that gives that loop's status. */
function loopEndedBy(graph: Graph, index: number): number | undefined {
  const { fail, start } = graph[index] as Step;
  if (fail === undefined || fail > index) return undefined;
  for (let later = index + 1, step; (step = graph[later]); later++)
    if (step.effect === "status" && step.of === "loop" && step.start <= start) return later;
  return undefined;
}

/** Whether `set -e` acts on a failure of this step. A loop only hands on the status of a command in it. */
export function tripsErrexit(step: Step): boolean {
  return !step.tested && !(step.effect === "status" && step.of === "loop");
}

export interface LastFailure {
  index: number;
  /** `set -e` lets it pass here, and the function or file ends with it. */
  isReturned: boolean;
  needsPipefail: boolean;
  endsLoop: boolean;
}

/** Follows a failure out of the loops and subshells that end with it. Undefined if it is caught or replaced. */
export function lastToFail(graph: Graph, first: number): LastFailure | undefined {
  const way = { needsPipefail: false, endsLoop: false };
  for (let index: number | undefined = first; index !== undefined;) {
    const step = graph[index] as Step;
    if (step.caught !== undefined) return undefined;
    const endsShell = graph[step.fail ?? -1]?.effect === "end";
    const fork = forkOf(graph, step);
    if (endsShell && fork) {
      way.needsPipefail ||= fork.kind === "pipe";
      index = fork.seenAt;
    } else if (endsShell || tripsErrexit(step)) return { ...way, index, isReturned: !tripsErrexit(step) };
    else {
      way.endsLoop = true;
      index = loopEndedBy(graph, index);
    }
  }
  return undefined;
}

/** `$?` or `PIPESTATUS`. */
export function readsStatus(step: Step): boolean {
  return step.effect === "use-status" || (step.effect === "read" && step.name === "PIPESTATUS");
}

/** Whether the command that starts at this step uses the status of the one before. */
export function readsStatusNext(graph: Graph, from: number | undefined): boolean {
  for (let index = from ?? graph.length, step; (step = graph[index]); index++) {
    if (readsStatus(step)) return true;
    if (step.effect === "return" || step.effect === "exit") return step.status === "last";
    if (setsStatus(step) || step.effect === "branch" || step.effect === "end") return false;
  }
  return false;
}
