// The shapes in which a name is a misspelling of another that stands nearby.
import type { StepOf } from "../../../analysis/flow/graph.js";
import { introductionOf, stepsOn } from "../../../analysis/flow/variable-states.js";
import type { Twin } from "../../../analysis/intent/variable-twins.js";
import { memoizeWeakly } from "../../../analysis/memo.js";
import type { Project } from "../../../analysis/project/project.js";
import { type Body, type Site, stepAt, topLevelOf } from "../../../analysis/summary/bodies.js";
import { variablesOf } from "../../../analysis/summary/variables.js";
import type { Lookalike } from "./lookalikes.js";
import {
  type Context,
  type Finding,
  goesInto,
  looksLikeSetting,
  needsValue,
  type Read,
  warning,
} from "./read.js";

const byPlace = memoizeWeakly(
  (notes: readonly Lookalike[]) => new Map(notes.map((note) => [`${note.start} ${note.name}`, note])),
);

function lookalikeOf(name: string, body: Body, { notes }: Context): Lookalike | undefined {
  return byPlace(notes).get(`${body.function?.start ?? -1} ${name}`);
}

function whereSet({ name }: Twin, body: Body): Site {
  return { body, index: introductionOf(body.graph, name) as number };
}

/** The rule has no other error, so where only errors are wanted it looks at no other name. */
export function mayBeCertainSlip({ name, isRead, own, outer }: Lookalike): boolean {
  return isRead && [...own, ...outer].some((twin) => isCertainSlip(name, twin));
}

export function misspeltRead(read: Read, context: Context): Finding | undefined {
  const { body, index, name, step } = read;
  const { project } = context;
  const lookalike = lookalikeOf(name, body, context);
  if (!lookalike?.isRead) return undefined;
  const isPlausible = (twin: Twin, home: Body): boolean => {
    // In `user=$USER`, the one is made from the other.
    if (goesInto(read, twin.name) || (home === body && whereSet(twin, home).index > index)) return false;
    // `EDITOR_OPTS` beside an `editor_opts` that is in use is a setting and its working copy.
    const isSetting = !/[a-z]/.test(name) && /[a-z]/.test(twin.name);
    if (isSetting && stepsOn(home.graph, twin.name, "read").length > 0) return false;
    if (twin.difference === "word") return isCutShort(read, whereSet(twin, home), project);
    if (step.use === "guarded")
      return home === body && (twin.difference === "slip" || twin.difference === "underscores");
    return home === body || twin.difference !== "letter";
  };
  for (const home of new Set([body, topLevelOf(body.file)])) {
    const twin = lookalike[home === body ? "own" : "outer"].find((candidate) => isPlausible(candidate, home));
    if (!twin || looksLikeSetting(name, project)) continue;
    const message = `Nothing assigns '${name}'. Did you mean '${twin.name}'?`;
    const finding = warning(message, stepAt(whereSet(twin, home)), `${twin.name} is set`);
    return { ...finding, warningOnly: step.use === "guarded" || !isCertainSlip(name, twin) };
  }
  return undefined;
}

/** The only read of `DB_CONF`, beside those of a `DB_CONF_FILE` that is no setting and so has no family of settings. */
function isCutShort({ body, name, step }: Read, twin: Site, project: Project): boolean {
  const write = stepAt(twin);
  if (write.effect !== "write" || write.how === "default" || write.from === write.name) return false;
  return (
    needsValue(step) &&
    stepsOn(body.graph, write.name, "read").length > 0 &&
    variablesOf(project).readsOf(name).length === 1
  );
}

/** `DB_HOST` beside `db_host` may still come from the environment, or be a result for others. */
function isCertainSlip(name: string, { difference }: Twin): boolean {
  return (
    difference === "underscores" || difference === "slip" || (difference === "case" && /[a-z]/.test(name))
  );
}

/** `reslt=1`, in a function that goes on to read `result`. */
export function misspeltWrite(
  { body, index }: Site,
  step: StepOf<"write">,
  context: Context,
): Finding | undefined {
  const { project } = context;
  const { graph } = body;
  const { name } = step;
  const lookalike = lookalikeOf(name, body, context);
  if (!lookalike || step.how !== "assignment" || project.filesReading(name).length > 0) return undefined;
  const twin = lookalike.own.find(
    (other) =>
      isCertainSlip(name, other) &&
      other.name !== step.from &&
      whereSet(other, body).index < index &&
      stepsOn(graph, other.name, "read").some(({ start }) => start > step.start),
  );
  if (!twin || project.filesUsing(name).length > 0 || project.filesWithLocal(name).length > 0)
    return undefined;
  const message = `Nothing reads '${name}'. Did you mean to assign '${twin.name}'?`;
  return warning(message, stepAt(whereSet(twin, body)), `${twin.name} is set`);
}
