import type { Span } from "../../source/span.js";
import type { Edges, Effect, Graph, Step } from "./graph.js";

/** An edge that does not lead anywhere yet. It is told the step that it comes to, and what catches a failure. */
export type Loose = (to: number, caught?: Edges["caught"]) => void;

/** The edges by which a command is left. */
export interface Outcome {
  succeeded: Loose[];
  failed: Loose[];
}

export type Surroundings = Pick<Edges, "tested" | "conditional" | "subshell">;

/** Adds steps to a graph, each after the one before unless told otherwise. */
export class GraphWriter {
  readonly steps: Graph = [];
  /** The edges that lead to the next step. Empty in code that nothing reaches. */
  loose: Loose[] = [];
  #surroundings: Surroundings = {};

  /** Adds a step that simply goes on. */
  add<Given extends Effect>(effect: Given, { start, end }: Span): Given & Step {
    const step = Object.assign(effect, { start, end }, this.#surroundings) as Given & Step;
    this.leadTo(this.steps.length);
    this.steps.push(step);
    this.loose = [(to) => (step.next = to)];
    return step;
  }

  /** Adds a step with two ways out, or with `only` one. */
  split(effect: Effect, span: Span, only?: "succeeds" | "fails"): Outcome {
    const step = this.add(effect, span);
    const succeeded = this.take();
    const failed: Loose = (to, caught) => {
      step.fail = to;
      if (caught !== undefined) step.caught = caught;
    };
    return { succeeded: only === "fails" ? [] : succeeded, failed: only === "succeeds" ? [] : [failed] };
  }

  /** Takes the loose edges away, to be led somewhere later. */
  take(): Loose[] {
    const { loose } = this;
    this.loose = [];
    return loose;
  }

  leadTo(index: number): void {
    for (const edge of this.take()) edge(index);
  }

  /** Goes on from a command, whatever its status. */
  after({ succeeded, failed }: Outcome): void {
    this.loose = joined(succeeded, failed);
  }

  within<Result>(surroundings: Surroundings, write: () => Result): Result {
    const outer = this.#surroundings;
    this.#surroundings = Object.assign({}, outer, surroundings);
    const result = write();
    this.#surroundings = outer;
    return result;
  }
}

export function caughtBy(caught: Edges["caught"], failed: Loose[]): Loose[] {
  return failed.map((edge) => (to) => edge(to, caught));
}

/** Uses up both lists. */
export function joined(a: Loose[], b: Loose[]): Loose[] {
  const [few, many] = a.length < b.length ? [a, b] : [b, a];
  for (const edge of few) many.push(edge);
  return many;
}

export function either(a: Outcome, b: Outcome): Outcome {
  return { succeeded: joined(a.succeeded, b.succeeded), failed: joined(a.failed, b.failed) };
}

export function nowhere(): Outcome {
  return { succeeded: [], failed: [] };
}
