import { commandAt, stepsWhere } from "../flow/paths.js";
import { mayAffect, stepsByVariable, stepsOn, variableStates } from "../flow/variable-states.js";
import { looksLikeFunction } from "../intent/misspellings.js";
import { nameMatcher } from "../intent/names.js";
import { WELL_KNOWN_PROGRAMS } from "../intent/programs.js";
import { addTo, lazy, memoize, memoizeWeakly } from "../memo.js";
import { callsNaming } from "../project/calls/calls.js";
import { hasName } from "../project/name-sets.js";
import type { Project } from "../project/project.js";
import { isStandardVariable } from "../tree/variables/well-known.js";
import { bodiesIn, type Body, bodyAt, type Site, stepAt } from "./bodies.js";
import { callGraphOf } from "./call-graph.js";
import { overCallGraph } from "./fixpoint.js";
import { localsOf, variablesOf } from "./variables.js";

/** The ways in which a variable can get a value, other than a plain write in the same body. All err towards "may". */
export interface Assignments {
  /** By a callee, by a command that is given its name, or by code of this body that cannot be followed. */
  mayBeSetIndirectly(site: Site, name: string): boolean;
  /** Whether a command that is computed, or that may be a function which the index lacks, can run before the step. */
  followsUnknownCommand(site: Site): boolean;
  /** Whether it, or a function that it calls, sets variables whose names only the run can tell. */
  setsUnnamed(body: Body): boolean;
  /** By bash, the system, a framework, `NAME=x command`, or code that has the name as a word. */
  mayBeSetUnseen(name: string): boolean;
  /** Whether some caller, direct or not, may have given it a value by the time of the call. Undefined if the search was cut short. */
  mayComeFromCaller(body: Body, name: string): boolean | undefined;
}

/** Each is as large as a body or as the project, so only the latest are kept. */
const KEPT = 256;

export const assignmentsOf = memoizeWeakly((project: Project): Assignments => {
  const { callersOf, targetsIn } = callGraphOf(project);
  const { writesOf, ownersOf, hiddenCallersOf, maySearchOn } = variablesOf(project);
  const statesOf = memoize((body: Body) => variableStates(body.graph), KEPT);

  /** The steps that may set any variable at all. */
  const opaqueSteps = memoize((body: Body): number[] =>
    stepsWhere(body.graph, (step, index) => {
      if (step.effect === "unknown") return step.touches !== "options";
      const targets = targetsIn(body).get(index);
      return !!targets && (targets.loadsUnknown || targets.mayLoad.length > 0);
    }),
  );
  const unknownCommands = memoize((body: Body): number[] =>
    stepsWhere(body.graph, (step, index) => {
      if (step.effect !== "call" || targetsIn(body).get(index)?.called.length) return false;
      const { name } = step;
      return name === undefined || looksLikeFunction(name) || project.definitions(name).length > 0;
    }),
  );
  const callees = (body: Body): Body[] =>
    [...targetsIn(body)].flatMap(([index, { called, handed }]) =>
      body.graph[index]?.subshell === undefined ? [...called, ...handed] : [],
    );
  const setsUnnamed = overCallGraph<boolean>({
    inputs: callees,
    least: false,
    evaluate: (body, valueOf) =>
      opaqueSteps(body).some((index) => body.graph[index]?.subshell === undefined) ||
      body.graph.some((step) => step.effect === "declare" && step.flags.includes("n")) ||
      callees(body).some(valueOf),
  });

  /** The commands that are given the name as a word, and the opaque steps of files that keep it as text. */
  const namings = memoize((name: string): Site[] =>
    project.filesUsing(name).flatMap((file) => {
      const given = callsNaming(file, name).flatMap((call): Site | [] => {
        const body = bodyAt(file, call.start);
        const index = commandAt(body.graph, { start: call.start, end: call.start });
        if (index === undefined || call.name === name) return [];
        const { called = [], handed = [] } = targetsIn(body).get(index) ?? {};
        const maySet =
          called.length === 0 || localsOf(body).has(name)
            ? !WELL_KNOWN_PROGRAMS.has(call.name)
            : project.changedArguments(call.name).length > 0 || [...called, ...handed].some(setsUnnamed);
        return maySet ? { body, index } : [];
      });
      if (!hasName(file.names.stored, name)) return given;
      return given.concat(
        bodiesIn(file).flatMap((body) => opaqueSteps(body).map((index) => ({ body, index }))),
      );
    }),
  );

  const indirectWrites = memoize((name: string): Map<Body, number[]> => {
    const found = new Map<Body, number[]>();
    const passingOn = new Set<Body>();
    const passOn = (site: Site): void => {
      if (stepAt(site).subshell === undefined && !localsOf(site.body).has(name)) passingOn.add(site.body);
    };
    const add = (site: Site): void => {
      addTo(found, site.body, site.index);
      passOn(site);
    };
    writesOf(name).forEach(passOn);
    for (const site of namings(name)) {
      add(site);
      // A callee can unset the local, and so reach the variable of the caller above.
      passingOn.add(site.body);
    }
    for (const body of passingOn) callersOf(body).forEach(add);
    return found;
  }, KEPT);

  const setsInPassing = ({ body, index }: Site, name: string): boolean =>
    (indirectWrites(name).get(body) ?? []).some(
      (earlier) => earlier !== index && mayAffect(body.graph, earlier, index),
    );

  const inEnvironments = lazy(() => new Set(project.files.flatMap(({ variables }) => variables.passed)));

  return {
    setsUnnamed,
    followsUnknownCommand: ({ body, index }) =>
      unknownCommands(body).some((earlier) => earlier < index && mayAffect(body.graph, earlier, index)),
    mayBeSetIndirectly: (site, name) =>
      opaqueSteps(site.body).some((earlier) => mayAffect(site.body.graph, earlier, site.index)) ||
      setsInPassing(site, name),
    mayBeSetUnseen: memoize(
      (name: string) =>
        isStandardVariable(name) ||
        nameMatcher(project.idioms.providedVariables)(name) ||
        inEnvironments().has(name) ||
        namings(name).some((site) => stepAt(site).subshell === undefined && !localsOf(site.body).has(name)) ||
        project.mayBeHidden(name),
    ),
    mayComeFromCaller(start, name) {
      const isStart = (body: Body): boolean => body === start;
      if (ownersOf(name).every(isStart) && writesOf(name).every(({ body }) => isStart(body))) return false;
      const reached = new Set([start]);
      for (const body of reached) {
        if (!maySearchOn(reached.size)) return undefined;
        // What it sets itself is not there on its outermost call.
        for (const site of callersOf(body).filter((caller) => caller.body !== start)) {
          const isOwn = stepsByVariable(site.body.graph).has(name);
          // A handler runs later, so the order of the steps says nothing.
          if (isOwn && site.how === "handed" && stepsOn(site.body.graph, name, "write").length > 0)
            return true;
          if ((isOwn && statesOf(site.body).mayBeWritten(site.index, name)) || setsInPassing(site, name))
            return true;
          reached.add(site.body);
        }
        for (const caller of hiddenCallersOf(body)) {
          if (caller !== start && localsOf(caller).has(name)) return true;
          if (callersOf(body).length === 0) reached.add(caller);
        }
      }
      return false;
    },
  };
});
