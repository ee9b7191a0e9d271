import type { Step, StepOf } from "../../analysis/flow/graph.js";
import { leadsTo, ownEndsOf } from "../../analysis/flow/paths.js";
import { reversed } from "../../analysis/flow/successors.js";
import {
  onSomePath,
  type OnSomePath,
  stepsByVariable,
  stepsOn,
  variableStates,
} from "../../analysis/flow/variable-states.js";
import { lazy, memoize, memoizeWeakly } from "../../analysis/memo.js";
import type { FileFacts } from "../../analysis/project/facts.js";
import type { Project } from "../../analysis/project/project.js";
import { bodiesIn, type Body, type Site, stepAt } from "../../analysis/summary/bodies.js";
import { callGraphOf } from "../../analysis/summary/call-graph.js";
import { outcomesOf } from "../../analysis/summary/outcomes.js";
import { localsOf, TOO_MANY_CALLERS, variablesOf } from "../../analysis/summary/variables.js";
import { isStandardVariable } from "../../analysis/tree/variables/well-known.js";
import { contains } from "../../source/span.js";
import { defineRule } from "../rule.js";

interface Write extends Site {
  step: StepOf<"write">;
}

export default defineRule({
  id: "no-clobbered-variable",
  kind: "defect",
  summary: "A function does not overwrite a variable that its caller still needs.",
  description: `A variable that a function does not declare \`local\` is its caller's. This rule reports a function that uses such
a variable for its own work, writing it first and then reading it, when a caller has computed a value under the same name, or loops on
it, and reads it again after the call. The call may pass through other files and functions.

It leaves alone what looks like a result: a variable that the callee only writes, that a function of its file reads
before writing, or that the caller only declared or set to a constant. So is a global that both sides assign, unless the caller, or the function that it calls directly, loops on it. A call
in a subshell overwrites nothing.`,
  level: "warn",
  examples: {
    bad: [
      `db::quote() {\n  for name in "$@"; do printf '"%s" ' "$name"; done\n}\ndb::create() {\n  local name=$1\n  db::quote id title\n  echo "created $name"\n}`,
    ],
    good: [
      `db::quote() {\n  local name\n  for name in "$@"; do printf '"%s" ' "$name"; done\n}\ndb::create() {\n  local name=$1\n  db::quote id title\n  echo "created $name"\n}`,
    ],
  },
  link({ file, project, report, reportUnchecked, placeOf }) {
    for (const body of bodiesIn(file)) {
      if (!body.function) continue;
      for (const write of workingVariables(body)) {
        const victim = readAfterCall(write, project);
        if (victim === "cut short") reportUnchecked(TOO_MANY_CALLERS);
        if (typeof victim !== "object") continue;
        const { path } = victim.body.file;
        const { start, end } = stepAt(victim);
        const reader = victim.body.function ? `'${victim.body.function.name}'` : "the top level";
        report(
          write.step,
          `This overwrites the caller's '${write.step.name}', which ${reader} reads again at ${placeOf(path, start)}. Declare it with 'local'.`,
          { related: [{ path, start, end, message: `${reader} reads it again` }] },
        );
      }
    }
  },
});

/** The first write of each variable that is not local, that the function reads, and never before it has written it. */
function workingVariables(body: Body): Write[] {
  const { graph } = body;
  const states = lazy(() => variableStates(graph));
  return [...stepsByVariable(graph)].flatMap(([name, indexes]) => {
    const [index = -1] = indexes;
    const step = graph[index];
    if (step?.effect !== "write" || step.partly || step.how === "default") return [];
    if (isStandardVariable(name) || stepsOn(graph, name, "declare").length > 0) return [];
    const reads = indexes.filter((at) => graph[at]?.effect === "read");
    return reads.length > 0 && !reads.some((at) => states().mayBeUnwritten(at, name))
      ? { body, index, step }
      : [];
  });
}

/** The variables that some function of a file starts by reading, so that its functions share them on purpose. */
const takenFromOutsideIn = memoizeWeakly((file: FileFacts): ReadonlySet<string> => {
  const names = new Set<string>();
  for (const body of bodiesIn(file).slice(1))
    for (const [name, [index = -1]] of stepsByVariable(body.graph)) {
      const step = body.graph[index];
      if (step?.effect === "read" && step.use !== "mention" && !localsOf(body).has(name)) names.add(name);
    }
  return names;
});

/** A caller's read that gets the callee's value in place of its own. */
function readAfterCall(write: Write, project: Project): Site | "cut short" | undefined {
  const { name, from, how } = write.step;
  const { writesOf, ownersOf, maySearchOn } = variablesOf(project);
  if (ownersOf(name).length === 0 && writesOf(name).every(({ body }) => body === write.body))
    return undefined;
  if (takenFromOutsideIn(write.body.file).has(name)) return undefined;
  const lasts = ({ body, index }: Site): boolean => lastingSteps(project)(body)(index);
  const passingOn = new Set(lasts(write) ? [write.body] : []);
  for (const body of passingOn) {
    if (!maySearchOn(passingOn.size)) return "cut short";
    for (const call of callGraphOf(project).callersOf(body)) {
      if (call.how !== "called" || call.body === write.body) continue;
      if (stepsByVariable(call.body.graph).has(name)) {
        // `name=$1` changes nothing when the argument is `$name`.
        if (
          /^\d/.test(from ?? "") &&
          stepsOn(call.body.graph, name, "read").some((read) => contains(stepAt(call), read))
        )
          continue;
        const read = readsOfOwn(project)(name)(how === "loop" && body === write.body)(call);
        if (read !== undefined) return { body: call.body, index: read };
      }
      if (!localsOf(call.body).has(name) && lasts(call)) passingOn.add(call.body);
    }
  }
  return undefined;
}

/** Many callees can overwrite one name, and a call can mean any of several definitions. */
const readsOfOwn = memoizeWeakly((project: Project) =>
  memoize((name: string) =>
    memoize((calleeLoops: boolean) =>
      memoize((call: Site) => readOfOwnValue(call, name, calleeLoops, project)),
    ),
  ),
);

/** The read that follows a call, if the value before the call is one that the caller worked out for itself. */
function readOfOwnValue(
  { body, index }: Site,
  name: string,
  calleeLoops: boolean,
  project: Project,
): number | undefined {
  const { isLooping, isComputed, isNeeded, isKeptSince } = valuesIn(project)(body);
  // Where both sides assign a global, it is as likely to be shared on purpose.
  const isOwn = localsOf(body).has(name) || calleeLoops ? isComputed : isLooping;
  if (!isOwn(index, name) || !isNeeded(index, name)) return undefined;
  const reads = stepsByVariable(body.graph)
    .get(name)
    ?.filter((at) => needsValue(stepAt({ body, index: at })));
  return reads?.find((at) => isKeptSince(index)(at, name));
}

/** True for a step that uses its variable's value, and false for one that replaces it. */
function needsValue(step: Step): boolean | undefined {
  if (step.effect === "read") return true;
  return step.effect === "write" || step.effect === "unset" ? false : undefined;
}

/** The steps whose effects a caller lives to see: not those in a subshell, or on the way to an `exit`. */
const lastingSteps = memoizeWeakly((project: Project) =>
  memoize((body: Body) => leadsTo(reversed(outcomesOf(project).successors(body)), ownEndsOf(body.graph))),
);

const valuesIn = memoizeWeakly((project: Project) =>
  memoize((body: Body) => {
    const { graph } = body;
    const successors = outcomesOf(project).successors(body);
    const before = reversed(successors);
    const lastWrite = (isMeant: (write: StepOf<"write">) => boolean): OnSomePath =>
      onSomePath(graph, successors, false, (step) =>
        step.effect === "write" && !step.partly ? isMeant(step) : undefined,
      );
    return {
      isComputed: lastWrite(({ constant }) => !constant),
      isLooping: lastWrite(({ how }) => how === "loop"),
      isNeeded: onSomePath(graph, before, false, needsValue, [...graph.keys()]),
      isKeptSince: memoize(
        (index: number) =>
          onSomePath(
            graph,
            successors,
            true,
            (step) => (needsValue(step) === false ? false : undefined),
            successors.of(index),
          ),
        1,
      ),
    };
  }, 256),
);
