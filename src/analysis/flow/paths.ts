import type { Span } from "../../source/span.js";
import { memoizeWeakly } from "../memo.js";
import type { Graph, Step } from "./graph.js";

/** The steps that can follow each step, or with `reversed` come before it. */
export type Successors = readonly (readonly number[])[];

/** Every edge, the one into a subshell included. `summaries.successors` leaves out those that a callee rules out. */
export function successorsIn(
  graph: Graph,
  canEnd?: (index: number) => { succeeds: boolean; fails: boolean } | undefined,
): Successors {
  return graph.map((step, index) => {
    const ends = canEnd?.(index);
    const next = step.next !== undefined && ends?.succeeds !== false ? [step.next] : [];
    if (step.fail !== undefined && ends?.fails !== false && step.fail !== next[0]) next.push(step.fail);
    if (step.effect === "fork") next.push(step.inside);
    return next;
  });
}

export const reversed = memoizeWeakly((successors: Successors): Successors => {
  const before = successors.map((): number[] => []);
  successors.forEach((next, from) => next.forEach((to) => before[to]?.push(from)));
  return before;
});

/** The steps that `starts` lead to, themselves included. The search does not go past a step where `stops` is true. */
export function stepsFrom(
  successors: Successors,
  starts: Iterable<number>,
  stops?: (index: number) => boolean,
): Set<number> {
  const found = new Set(starts);
  for (const index of found) if (!stops?.(index)) for (const next of successors[index] ?? []) found.add(next);
  return found;
}

export interface Dataflow<State> {
  /** Where it starts, and in which state. */
  starts: Iterable<[index: number, state: State]>;
  /** The state after a step. Undefined if nothing gets past it. */
  after(state: State, index: number): State | undefined;
  join(a: State, b: State): State;
}

/**
 * The state on arriving at each step; undefined where nothing arrives. States are compared with `===`, so a
 * number or a bigint of flags serves best: with a bit for each variable, one pass answers for all of them.
 */
export function solve<State>(
  successors: Successors,
  { starts, after, join }: Dataflow<State>,
): (State | undefined)[] {
  const states = new Array<State | undefined>(successors.length);
  const isStale = new Uint8Array(successors.length);
  let stale = 0;
  const arrive = (index: number, state: State): void => {
    const known = states[index];
    states[index] = known === undefined ? state : join(known, state);
    if (states[index] === known || isStale[index]) return;
    isStale[index] = 1;
    stale++;
  };
  for (const [index, state] of starts) arrive(index, state);
  // Most edges go one way along the list, so a few sweeps settle it, whichever way that is.
  for (let forward = true; stale > 0; forward = !forward) {
    for (let count = 0; count < states.length; count++) {
      const index = forward ? count : states.length - 1 - count;
      if (!isStale[index]) continue;
      isStale[index] = 0;
      stale--;
      const state = after(states[index] as State, index);
      if (state !== undefined) for (const next of successors[index] ?? []) arrive(next, state);
    }
  }
  return states;
}

/** Whether this is an end of the function or file itself, and not of a subshell in it. */
export function isOwnEnd(step: Step | undefined): boolean {
  return step?.effect === "end" && step.subshell === undefined;
}

const commandsByEnd = memoizeWeakly((graph: Graph): number[] =>
  graph
    .flatMap(({ effect }, index) => (/^(call|builtin|return|exit)$/.test(effect) ? index : []))
    .sort((a, b) => (graph[a] as Step).end - (graph[b] as Step).end || a - b),
);

/** The step of the innermost simple command, `[[ ]]` or `(( ))` that holds a span. */
export function commandAt(graph: Graph, { start, end }: Span): number | undefined {
  const commands = commandsByEnd(graph);
  const stepAt = (position: number): Step => graph[commands[position] as number] as Step;
  let low = 0;
  for (let high = commands.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (stepAt(middle).end < end) low = middle + 1;
    else high = middle;
  }
  for (; low < commands.length; low++) if (stepAt(low).start <= start) return commands[low];
  return undefined;
}

/** `[`, `test`, `[[` or `((`. */
export function isTestStep(step: Step | undefined): boolean {
  return step?.effect === "builtin" && /^(\[\[?|test|\(\()$/.test(step.name);
}

/** The steps by which a command expands its words and assigns: those just before its own. */
export function effectsOf(graph: Graph, command: number): Step[] {
  const { start, end, subshell } = graph[command] as Step;
  const found: Step[] = [];
  for (
    let index = command - 1, step;
    (step = graph[index]) && step.start >= start && step.end <= end;
    index--
  )
    if (step.subshell === subshell) found.push(step);
  return found.reverse();
}
