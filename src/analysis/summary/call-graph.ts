import { commandAt } from "../flow/paths.js";
import { addTo, lazy, memoize, memoizeWeakly } from "../memo.js";
import type { FileFacts } from "../project/facts.js";
import type { Project } from "../project/project.js";
import { type Body, bodyAt, bodyOf, type Site, topLevelOf } from "./bodies.js";

/** What a command runs of the project's own code. */
export interface Targets {
  /** The definitions that its name can mean. One of them runs, and gives the status. */
  called: Body[];
  /** The functions that a wrapper runs for it, or that it sets up to be run later, as `trap` does. */
  handed: Body[];
  /** The top levels of the files that it loads, in order. */
  loaded: Body[];
  /** Those of the files that a computed path could mean. */
  mayLoad: Body[];
  /** It may load a file that the index lacks. */
  loadsUnknown: boolean;
}

export interface Caller extends Site {
  how: "called" | "handed" | "loaded" | "mayLoad";
}

export interface CallGraph {
  /** By the index of the step; a step that runs nothing of the project is absent. */
  targetsIn(body: Body): ReadonlyMap<number, Targets>;
  callersOf(body: Body): readonly Caller[];
}

export const WAYS_TO_RUN: readonly Caller["how"][] = ["called", "handed", "loaded", "mayLoad"];

const NO_TARGETS: ReadonlyMap<number, Targets> = new Map();

export const callGraphOf = memoizeWeakly((project: Project): CallGraph => {
  const targetsByBody = memoize((file: FileFacts) => targetsOfFile(file, project));
  const callers = lazy(() => {
    const found = new Map<Body, Caller[]>();
    for (const file of project.files)
      for (const [body, steps] of targetsByBody(file))
        for (const [index, targets] of steps)
          for (const how of WAYS_TO_RUN)
            for (const target of targets[how]) addTo(found, target, { body, index, how });
    return found;
  });
  return {
    targetsIn: (body) => targetsByBody(body.file).get(body) ?? NO_TARGETS,
    callersOf: (body) => callers().get(body) ?? [],
  };
});

function targetsOfFile(file: FileFacts, project: Project): Map<Body, Map<number, Targets>> {
  const byBody = new Map<Body, Map<number, Targets>>();
  const targetsAt = (start: number, end: number): Targets | undefined => {
    const body = bodyAt(file, start);
    const index = commandAt(body.graph, { start, end });
    if (index === undefined) return undefined;
    const steps = byBody.get(body) ?? new Map<number, Targets>();
    const targets = steps.get(index) ?? {
      called: [],
      handed: [],
      loaded: [],
      mayLoad: [],
      loadsUnknown: false,
    };
    byBody.set(body, steps.set(index, targets));
    return targets;
  };
  for (const { name, start, end, kind, via } of project.referencesIn(file)) {
    const definitions = kind === "command" || kind === "handler" ? project.resolve(name, file) : [];
    const targets = definitions.length > 0 ? targetsAt(start, end) : undefined;
    for (const definition of definitions)
      targets?.[kind === "command" && via === undefined ? "called" : "handed"].push(bodyOf(definition));
  }
  const topLevels = (paths: readonly string[]): Body[] =>
    paths.flatMap((path) => project.file(path) ?? []).map(topLevelOf);
  for (const { fact, paths, possible, open, missing } of project.resolvedImports(file.path)) {
    const targets = targetsAt(fact.start, fact.end);
    if (!targets) continue;
    const loaded = topLevels(paths);
    targets.loaded = targets.loaded.concat(loaded);
    targets.mayLoad = targets.mayLoad.concat(topLevels(possible));
    targets.loadsUnknown ||= open || missing.length > 0 || loaded.length < paths.length;
  }
  return byBody;
}
