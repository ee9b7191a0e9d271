import type { Span } from "../../source/span.js";
import { memoizeWeakly } from "../memo.js";
import type { Graph, Step } from "./graph.js";
import type { Successors } from "./successors.js";

/** The steps that `starts` lead to, themselves included. The search does not go past a step where `stops` is true. */
export function stepsFrom(
  successors: Successors,
  starts: Iterable<number>,
  stops?: (index: number) => boolean,
): Set<number> {
  const found = new Set(starts);
  const add = (index: number): unknown => found.add(index);
  for (const index of found) if (!stops?.(index)) successors.each(index, add, undefined);
  return found;
}

/** Whether `starts` lead to a step. It takes a byte for each step of the graph, so it suits a search that meets most. */
export function leadsTo(successors: Successors, starts: readonly number[]): (index: number) => boolean {
  const isFound = new Uint8Array(successors.length);
  const pending: number[] = [];
  const add = (index: number): void => {
    if (!isFound[index]) pending.push(index);
    isFound[index] = 1;
  };
  starts.forEach(add);
  for (let index; (index = pending.pop()) !== undefined;) successors.each(index, add, undefined);
  return (index) => isFound[index] === 1;
}

/** Whether some path leads from the first step to this one. */
export const fromStart = memoizeWeakly((successors: Successors) => leadsTo(successors, [0]));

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
      if (state !== undefined) successors.each(index, arrive, state);
    }
  }
  return states;
}

/** Whether this is an end of the function or file itself, and not of a subshell in it. */
export function isOwnEnd(step: Step | undefined): boolean {
  return step?.effect === "end" && step.subshell === undefined;
}

/** The indexes of the steps that pass a test. */
export function stepsWhere(graph: Graph, test: (step: Step, index: number) => boolean): number[] {
  const found: number[] = [];
  graph.forEach((step, index) => test(step, index) && found.push(index));
  return found;
}

export const ownEndsOf = memoizeWeakly((graph: Graph): readonly number[] => stepsWhere(graph, isOwnEnd));

function isCommand({ effect }: Step): boolean {
  return effect === "call" || effect === "builtin" || effect === "return" || effect === "exit";
}

const commandsByEnd = memoizeWeakly((graph: Graph): number[] =>
  stepsWhere(graph, isCommand).toSorted((a, b) => (graph[a] as Step).end - (graph[b] as Step).end || a - b),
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
