import { fromStart, ownEndsOf } from "../flow/paths.js";
import { FAILS, SUCCEEDS, type Successors, successorsGiven, successorsIn } from "../flow/successors.js";
import { memoize, memoizeWeakly } from "../memo.js";
import type { Project } from "../project/project.js";
import { type Body, type Site, stepAt } from "./bodies.js";
import { callGraphOf } from "./call-graph.js";
import { overCallGraph } from "./fixpoint.js";

/** How calling a function can end. A command that is not the project's can end either way. */
export interface Outcomes {
  canSucceed(body: Body): boolean;
  canFail(body: Body): boolean;
  /** Every path through it exits, or goes on for ever. */
  neverReturns(body: Body): boolean;
  /** The same for a command, whichever definition its name means. */
  neverReturnsAt(site: Site): boolean;
  canSucceedAt(site: Site): boolean;
  canFailAt(site: Site): boolean;
  /** The step ends its shell, and may do so with a failure: `exit 1` or `die`, but not `exit 0` or `exec`. */
  givesUpAt(site: Site): boolean;
  /** A body's edges, less those that its callees rule out. */
  successors(body: Body): Successors;
  /** Whether any path leads to the step. */
  canRun(site: Site): boolean;
}

export const outcomesOf = memoizeWeakly((project: Project): Outcomes => {
  const { targetsIn } = callGraphOf(project);
  const endsAt = ({ body, index }: Site, endsOf: (callee: Body) => number): number => {
    const called = targetsIn(body).get(index)?.called ?? [];
    return called.length > 0 ? called.reduce((ends, callee) => ends | endsOf(callee), 0) : SUCCEEDS | FAILS;
  };
  const pruned = (body: Body, endsOf: (callee: Body) => number): Successors => {
    const narrowed = new Map<number, number>();
    for (const index of targetsIn(body).keys()) {
      const ends = endsAt({ body, index }, endsOf);
      if (ends !== (SUCCEEDS | FAILS) && body.graph[index]?.effect === "call") narrowed.set(index, ends);
    }
    return narrowed.size > 0 ? successorsGiven(body.graph, narrowed) : successorsIn(body.graph);
  };
  const callees = (body: Body): Body[] => [...targetsIn(body).values()].flatMap(({ called }) => called);
  const endsOf = overCallGraph<number>({
    inputs: callees,
    least: 0,
    evaluate(body, endsOfCallee) {
      const canRun = fromStart(pruned(body, endsOfCallee));
      let ends = 0;
      for (const index of ownEndsOf(body.graph)) {
        const step = body.graph[index];
        if (step?.effect === "end" && canRun(index)) ends |= step.failed ? FAILS : SUCCEEDS;
      }
      return ends;
    },
  });
  const successors = memoize((body: Body) => pruned(body, endsOf));
  const exitsFailing = (site: Site, calleeDoes: (callee: Body) => boolean): boolean => {
    const step = stepAt(site);
    if (step.effect === "exit") return step.status !== 0 && !step.byExec;
    return endsAt(site, endsOf) === 0 && !!targetsIn(site.body).get(site.index)?.called.some(calleeDoes);
  };
  const givesUp = overCallGraph<boolean>({
    inputs: (body) => callees(body).filter((callee) => endsOf(callee) === 0),
    least: false,
    evaluate: (body, calleeDoes) =>
      body.graph.some(
        (step, index) => step.subshell === undefined && exitsFailing({ body, index }, calleeDoes),
      ),
  });
  return {
    canSucceedAt: (site) => stepAt(site).next !== undefined && (endsAt(site, endsOf) & SUCCEEDS) !== 0,
    canFailAt: (site) => stepAt(site).fail !== undefined && (endsAt(site, endsOf) & FAILS) !== 0,
    givesUpAt: (site) => exitsFailing(site, givesUp),
    canSucceed: (body) => (endsOf(body) & SUCCEEDS) !== 0,
    canFail: (body) => (endsOf(body) & FAILS) !== 0,
    neverReturns: (body) => endsOf(body) === 0,
    neverReturnsAt: (site) => endsAt(site, endsOf) === 0,
    successors,
    canRun: ({ body, index }) => fromStart(successors(body))(index),
  };
});
