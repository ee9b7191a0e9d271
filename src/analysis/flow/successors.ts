import { memoizeWeakly } from "../memo.js";
import type { Graph } from "./graph.js";

/** The steps that can follow each step, or once `reversed` come before it. */
export class Successors {
  readonly length: number;
  /**
   * Where the list of each step starts in this same array, where the last one ends, and then the lists.
   * An array for each step would take more memory than the graph itself.
   */
  readonly #table: Int32Array;

  /** `edges` has the two steps of each edge in turn. */
  constructor(length: number, edges: readonly number[]) {
    const table = new Int32Array(length + 1 + edges.length / 2);
    const moved = (step: number, by: number): number => (table[step] = (table[step] as number) + by);
    for (let at = 0; at < edges.length; at += 2) moved(edges[at] as number, 1);
    for (let step = 0, end = length + 1; step <= length; step++) end = moved(step, end);
    for (let at = edges.length - 2; at >= 0; at -= 2)
      table[moved(edges[at] as number, -1)] = edges[at + 1] as number;
    this.length = length;
    this.#table = table;
  }

  /** Calls `visit` for each of a step's successors, handing `given` on. */
  each<Given>(step: number, visit: (next: number, given: Given) => unknown, given: Given): void {
    const table = this.#table;
    const end = step < this.length ? (table[step + 1] as number) : 0;
    for (let at = table[step] ?? end; at < end; at++) visit(table[at] as number, given);
  }

  of(step: number): number[] {
    const found: number[] = [];
    this.each(step, (next) => found.push(next), undefined);
    return found;
  }
}

/** How a command can end, as flags. */
export const SUCCEEDS = 1;
export const FAILS = 2;

/** A graph's edges, given how some of its steps can end. */
export function successorsGiven(graph: Graph, endsByStep: ReadonlyMap<number, number>): Successors {
  const edges: number[] = [];
  graph.forEach((step, index) => {
    const ends = endsByStep.get(index) ?? SUCCEEDS | FAILS;
    const next = ends & SUCCEEDS ? step.next : undefined;
    const fail = ends & FAILS ? step.fail : undefined;
    if (next !== undefined) edges.push(index, next);
    if (fail !== undefined && fail !== next) edges.push(index, fail);
    if (step.effect === "fork") edges.push(index, step.inside);
  });
  return new Successors(graph.length, edges);
}

/** Every edge, the one into a subshell included. `Outcomes.successors` leaves out those that a callee rules out. */
export const successorsIn = memoizeWeakly((graph: Graph) => successorsGiven(graph, new Map()));

export const reversed = memoizeWeakly((successors: Successors): Successors => {
  const edges: number[] = [];
  const turn = (to: number, from: number): number => edges.push(to, from);
  for (let step = 0; step < successors.length; step++) successors.each(step, turn, step);
  return new Successors(successors.length, edges);
});
