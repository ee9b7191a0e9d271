import { addTo, lazy, memoizeWeakly, trimmed } from "../memo.js";
import {
  assignsOrDeclares,
  type Graph,
  isVariableStep,
  type Step,
  type StepOf,
  type VariableStep,
} from "./graph.js";
import { solve } from "./paths.js";
import { type Successors, successorsIn } from "./successors.js";

/** Whether something holds of a variable on some path to a step. False where no path leads. */
export type OnSomePath = (index: number, name: string) => boolean;

/** Follows a property of every variable of a graph in one pass. `change` tells what a step makes of it for its own variable. */
export function onSomePath(
  graph: Graph,
  successors: Successors,
  atStart: boolean,
  change: (step: Step) => boolean | undefined,
  starts: readonly number[] = [0],
): OnSomePath {
  const solved = lazy(() => {
    // The first bit stands for all the variables that no step changes.
    const bits = new Map<string, bigint>();
    const states = solve<bigint>(successors, {
      starts: starts.map((index) => [index, atStart ? -1n : 0n]),
      after(state, index) {
        const step = graph[index] as Step;
        const holds = change(step);
        if (holds === undefined || !("name" in step) || step.name === undefined) return state;
        const bit = bits.get(step.name) ?? 2n << BigInt(bits.size);
        bits.set(step.name, bit);
        return holds ? state | bit : state & ~bit;
      },
      join: (a, b) => (a === b ? a : a | b),
    });
    return { bits, states };
  });
  return (index, name) => {
    const { bits, states } = solved();
    return ((states[index] ?? 0n) & (bits.get(name) ?? 1n)) !== 0n;
  };
}

/** What a function or top level has itself done to its variables, whatever its callees do. */
export interface VariableStates {
  mayBeWritten: OnSomePath;
  mayBeUnwritten: OnSomePath;
  /** No `local` has yet hidden the caller's variable. */
  mayBeOuter: OnSomePath;
}

export function variableStates(graph: Graph, successors = successorsIn(graph)): VariableStates {
  const follow = onSomePath.bind(undefined, graph, successors);
  return {
    mayBeWritten: follow(false, ({ effect }) => (effect === "write" ? true : undefined)),
    mayBeUnwritten: follow(true, ({ effect }) => (effect === "write" ? false : undefined)),
    mayBeOuter: follow(true, (step) => (step.effect === "declare" && step.local ? false : undefined)),
  };
}

/** The indexes of the steps that name each variable, in order. */
export const stepsByVariable = memoizeWeakly((graph: Graph): ReadonlyMap<string, readonly number[]> => {
  const found = new Map<string, number[]>();
  graph.forEach((step, index) => {
    if (isVariableStep(step)) addTo(found, step.name, index);
  });
  return trimmed(found);
});

/** The index of the step that first assigns or declares a variable. */
export function introductionOf(graph: Graph, name: string): number | undefined {
  return stepsByVariable(graph)
    .get(name)
    ?.find((index) => assignsOrDeclares(graph[index]));
}

/** The steps with one effect on a variable. */
export function stepsOn<Kind extends VariableStep["effect"]>(
  graph: Graph,
  name: string,
  effect: Kind,
): StepOf<Kind>[] {
  const steps = (stepsByVariable(graph).get(name) ?? []).map((index) => graph[index] as Step);
  return steps.filter((step): step is StepOf<Kind> => step.effect === effect);
}

const horizons = memoizeWeakly((graph: Graph): number[] => {
  const last = graph.map((_, index) => index);
  graph.forEach(({ next, fail }, from) => {
    for (const to of [next, fail]) if (to !== undefined && to < from) last[to] = from;
  });
  let furthest = 0;
  return last.map((index) => (furthest = Math.max(furthest, index)));
});

/** Whether one step comes before another or shares a loop with it, and is in no subshell that the other is outside. */
export function mayAffect(graph: Graph, earlier: number, later: number): boolean {
  if (earlier > (horizons(graph)[later] ?? later)) return false;
  const shell = graph[earlier]?.subshell;
  let around = graph[later]?.subshell;
  while (around !== shell && around !== undefined) around = graph[around]?.subshell;
  return around === shell;
}
