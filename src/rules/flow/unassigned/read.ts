import type { StepOf } from "../../../analysis/flow/graph.js";
import type { Project } from "../../../analysis/project/project.js";
import { type Site, stepAt } from "../../../analysis/summary/bodies.js";
import { variablesOf } from "../../../analysis/summary/variables.js";
import type { Span } from "../../../source/span.js";
import type { LinkContext, ReportDetails } from "../../rule.js";
import type { Lookalike } from "./lookalikes.js";

export type Context = LinkContext<unknown, Lookalike>;

/** A read that some path reaches before its own function or top level has written the variable. */
export interface Read extends Site {
  step: StepOf<"read">;
  name: string;
}

/** What to say of a read, if it turns out that nothing else gives the variable a value. */
export interface Finding extends ReportDetails {
  message: string;
}

export function warning(message: string, { start, end }: Span, there: string): Finding {
  return { message, related: [{ start, end, message: there }], warningOnly: true };
}

/** Such a name may be a setting that comes from the environment. */
export function isCapitalised(name: string): boolean {
  return /^[A-Z]/.test(name);
}

export function expectsAbsence({ use }: StepOf<"read">): boolean {
  return use === "guarded" || use === "emptiness" || use === "mention" || use === "demanded";
}

export function needsValue({ use }: StepOf<"read">): boolean {
  return use === "value" || use === "demanded";
}

/** Whether the read is part of the value that its command gives to `target`, as in `list="$list $item"`. */
export function goesInto({ body: { graph }, index, step }: Read, target: string): boolean {
  let assigned: string | undefined;
  for (let at = index + 1, next = graph[at]; next; next = graph[++at]) {
    if (next.subshell !== step.subshell) continue;
    if (next.effect === "write" && (assigned === undefined || next.start < step.start)) assigned = next.name;
    if (next.effect === "call" || next.effect === "builtin" || next.effect === "end") break;
  }
  return assigned === target;
}

/** A name that more functions than this expect from outside is an interface, and no slip. */
const MOST_READERS = 3;

/** Whether the code treats the name as one that its users set. */
export function looksLikeSetting(name: string, project: Project): boolean {
  const reads = variablesOf(project).readsOf(name);
  return (
    new Set(reads.map(({ body }) => body)).size > MOST_READERS ||
    (isCapitalised(name) && reads.some((site) => expectsAbsence(stepAt(site) as StepOf<"read">)))
  );
}
