// The shapes in which a name is right somewhere, but has no value at this point.
import { commandAt } from "../../../analysis/flow/paths.js";
import { stepsOn, variableStates } from "../../../analysis/flow/variable-states.js";
import { memoize, memoizeWeakly } from "../../../analysis/memo.js";
import { contextsOf } from "../../../analysis/program/contexts.js";
import type { FileFacts } from "../../../analysis/project/facts.js";
import { hasName } from "../../../analysis/project/name-sets.js";
import type { Project } from "../../../analysis/project/project.js";
import { assignmentsOf } from "../../../analysis/summary/assignments.js";
import { bodiesIn, type Body, type Site, stepAt } from "../../../analysis/summary/bodies.js";
import { callGraphOf } from "../../../analysis/summary/call-graph.js";
import { overCallGraph } from "../../../analysis/summary/fixpoint.js";
import { isOn } from "../../../analysis/summary/options.js";
import { outcomesOf } from "../../../analysis/summary/outcomes.js";
import { localsOf, variablesOf } from "../../../analysis/summary/variables.js";
import {
  type Context,
  expectsAbsence,
  type Finding,
  goesInto,
  isCapitalised,
  looksLikeSetting,
  needsValue,
  type Read,
  warning,
} from "./read.js";

export function readTooEarly(read: Read, { project, placeOf }: Context): Finding | undefined {
  const { body, name, step } = read;
  // A function's global may keep a value from its last call.
  if (!needsValue(step) || (body.function && !localsOf(body).has(name))) return undefined;
  const writes = stepsOn(body.graph, name, "write");
  const write = writes.find(({ start }) => start > step.start) ?? writes.at(-1);
  if (!write || goesInto(read, name)) return undefined;
  // A write that a subshell loses is for no-lost-mutation.
  if (writes.some(({ start, subshell }) => start < step.start && subshell !== undefined)) return undefined;
  const isGlobal = !body.function;
  const commandOf = (start: number): number | undefined => commandAt(body.graph, { start, end: start + 1 });
  // In `local name=$(pick "$name")`, the read is of the variable outside.
  const isSameCommand = (start: number): boolean =>
    (body.graph[commandOf(start) ?? -1]?.end ?? 0) > step.start;
  const isDeclared = stepsOn(body.graph, name, "declare").some(
    ({ local, start }) => local && start < step.start && !isSameCommand(start),
  );
  const isOptional = write.conditional || stepsOn(body.graph, name, "read").some(expectsAbsence);
  if (isCapitalised(name) ? isOptional || !isDeclared : isGlobal && (isOptional || seemsInherited(read)))
    return undefined;
  // An option parser is told the name in some text, and fills the local with `eval` or a nameref.
  if (isDeclared && isNamedInText(read) && assignmentsOf(project).setsUnnamed(body)) return undefined;
  const message = `'${name}' has no value yet: the assignment at ${placeOf(body.file.path, write.start)} has not run.`;
  return warning(message, write, `${name} is assigned`);
}

function isNamedInText({ body: { file }, name }: Read): boolean {
  return hasName(file.names.stored, name) || hasName(file.names.used, name);
}

/** The script makes the new value from the old, as in `x=$(pick "$x")`, or hands it on to programs. */
function seemsInherited({ body, name, step }: Read): boolean {
  return (
    stepsOn(body.graph, name, "write").some(({ start }) => start < step.start) ||
    stepsOn(body.graph, name, "declare").some(({ flags }) => flags.includes("x"))
  );
}

export function neverAssigned({ body, name, step }: Read, { project }: Context): Finding | undefined {
  const [declaration] = stepsOn(body.graph, name, "declare");
  if (!declaration || !needsValue(step) || stepsOn(body.graph, name, "write").length > 0) return undefined;
  if (project.filesAssigning(name).length > 0 || assignmentsOf(project).setsUnnamed(body)) return undefined;
  // A word such as "opt_$key" may be its name, handed to something that fills it.
  if (project.computedNames(name).some(({ files }) => files.includes(body.file))) return undefined;
  return warning(
    `'${name}' is declared local, and nothing gives it a value.`,
    declaration,
    `${name} is declared`,
  );
}

/** For each name, the first step at which a function of the file writes it as a local or loops on it. */
const privateWritesIn = memoizeWeakly((file: FileFacts): ReadonlyMap<string, Site> => {
  const found = new Map<string, Site>();
  for (const body of bodiesIn(file).slice(1))
    body.graph.forEach((step, index) => {
      if (
        step.effect === "write" &&
        !found.has(step.name) &&
        (step.how === "loop" || localsOf(body).has(step.name))
      )
        found.set(step.name, { body, index });
    });
  return found;
});

export function ofAnotherFunction(
  { body, name, step }: Read,
  { project, placeOf }: Context,
): Finding | undefined {
  // A nested function is written to run inside the one around it.
  const write = body.function && !body.function.nested ? privateWritesIn(body.file).get(name) : undefined;
  if (!write || write.body === body || step.use === "guarded" || localsOf(body).has(name)) return undefined;
  const owner = write.body;
  if (looksLikeSetting(name, project) || passesSettingOn(write, name)) return undefined;
  const reads = variablesOf(project).readsOf(name).map(stepAt);
  if (reads.some((other) => other.effect === "read" && other.use === "guarded")) return undefined;
  const callers = callGraphOf(project).callersOf(body);
  // The test is for a value that a caller sets for some calls only.
  const isTested = stepsOn(body.graph, name, "read").some(({ use }) => use === "emptiness");
  if (isTested && callers.some((caller) => localsOf(caller.body).has(name))) return undefined;
  if (callers.length === 0 && mayRunCallbacks(owner, project)) return undefined;
  const runsComputedName = owner.graph.some((other) => other.effect === "call" && other.name === undefined);
  if (runsComputedName && mayRunUnseen(project)(body)) return undefined;
  const from = owner.function?.name ?? "";
  const place = placeOf(body.file.path, stepAt(write).start);
  const message = `Nothing assigns '${name}' for this call. The '${name}' at ${place} belongs to '${from}'.`;
  return warning(message, stepAt(write), `${from} sets its own ${name}`);
}

/** `local NAME=${NAME:-x}` takes a setting from outside, and `local -x NAME` hands one to programs. */
function passesSettingOn(write: Site, name: string): boolean {
  const step = stepAt(write);
  return (
    (step.effect === "write" && step.from === name) ||
    stepsOn(write.body.graph, name, "declare").some(({ flags }) => flags.includes("x"))
  );
}

/** Whether nothing calls the function by name, or one that leads to it. */
const mayRunUnseen = memoizeWeakly((project: Project) => {
  const inputs = (body: Body): Body[] =>
    body.function
      ? callGraphOf(project)
          .callersOf(body)
          .map((site) => site.body)
      : [];
  return overCallGraph<boolean>({
    inputs,
    least: false,
    evaluate(body, valueOf) {
      const callers = inputs(body);
      return body.function !== undefined && (callers.length === 0 || callers.some(valueOf));
    },
  });
});

function mayRunCallbacks(body: Body, project: Project): boolean {
  const { setsUnnamed, followsUnknownCommand } = assignmentsOf(project);
  return followsUnknownCommand({ body, index: body.graph.length - 1 }) || setsUnnamed(body);
}

/** Without the paths that end in a function which exits. */
const statesOnLivePaths = memoizeWeakly((project: Project) =>
  memoize((body: Body) => variableStates(body.graph, outcomesOf(project).successors(body)), 1),
);

/** The test shows that the variable is expected to be missing at times, and `set -u` forbids that. */
export function unboundTest(read: Read, { project }: Context): Finding | undefined {
  const { body, index, name, step } = read;
  const writes = stepsOn(body.graph, name, "write");
  const getsDefault =
    writes.length > 0 && writes.every(({ start, conditional }) => conditional && start > step.start);
  if (step.use !== "emptiness" && !(step.use === "value" && step.tested && getsDefault)) return undefined;
  // With no assignment here, it is a setting: whatever starts the program, or a file that it reads, provides it.
  if (writes.length === 0 && !localsOf(body).has(name)) return undefined;
  // The condition that leads here may be the one under which it was assigned.
  if (step.conditional && writes.some(({ start }) => start < step.start)) return undefined;
  // An earlier read either guards this one or fails first.
  if (stepsOn(body.graph, name, "read").some(({ use, start }) => start < step.start && use !== "emptiness"))
    return undefined;
  const strict = contextsOf(project)
    .contextsAt(read)
    .find(({ options }) => isOn(options, "nounset") === true);
  if (!strict || !statesOnLivePaths(project)(body).mayBeUnwritten(index, name)) return undefined;
  return {
    message: `'${name}' can be unset here, and ${strict.entry.path} runs this under 'set -u', so the test ends the shell. Write "\${${name}-}".`,
    warningOnly: true,
  };
}
