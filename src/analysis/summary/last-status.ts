import { setsStatus, type Step } from "../flow/graph.js";
import { reversed } from "../flow/successors.js";
import type { Project } from "../project/project.js";
import type { Site } from "./bodies.js";
import { outcomesOf } from "./outcomes.js";

/** A command that can be the last to have run, and how it can have ended on the way here. */
export interface Origin extends Site {
  step: Step;
  succeeded: boolean;
  failed: boolean;
}

export interface LastStatus {
  origins: Origin[];
  /** On some path no command has run yet, so `$?` is still the caller's. */
  onEntry: boolean;
}

/** Beyond this, as after a `case` with hundreds of items, the answer is unknown. */
const MOST_STEPS = 200;

/** What `$?` can hold on arriving at a step. Undefined if that is unknown, or if nothing gets there. */
export function lastStatusAt({ body, index: asked }: Site, project: Project): LastStatus | undefined {
  const { graph } = body;
  const { successors, canRun, canSucceedAt, canFailAt } = outcomesOf(project);
  if (!canRun({ body, index: asked })) return undefined;
  const before = reversed(successors(body));
  const origins = new Map<number, Origin>();
  const between = new Set([asked]);
  for (const to of between) {
    for (const index of before.of(to)) {
      if (between.size + origins.size > MOST_STEPS) return undefined;
      const step = graph[index] as Step;
      if (!canRun({ body, index })) continue;
      if (setsStatus(step)) {
        const origin = origins.get(index) ?? { body, index, step, succeeded: false, failed: false };
        origin.succeeded ||= step.next === to && canSucceedAt(origin);
        origin.failed ||= step.fail === to && canFailAt(origin);
        origins.set(index, origin);
      } else if (isSubstitutionBefore(step, to) && graph[asked]?.effect === "use-status") return undefined;
      else between.add(index);
    }
  }
  return { origins: [...origins.values()], onEntry: between.has(0) };
}

/** In `echo "$(a) $?"`, which status that is depends on the version of bash. */
function isSubstitutionBefore(step: Step, to: number): boolean {
  return step.effect === "fork" && step.kind === "substitution" && step.next === to;
}
