import type { Step } from "../flow/graph.js";
import { commandAt, fromStart } from "../flow/paths.js";
import { successorsIn } from "../flow/successors.js";
import { isSettingsFile } from "../intent/paths.js";
import { addTo, memoize, memoizeWeakly } from "../memo.js";
import type { FileFacts } from "../project/facts.js";
import type { ResolvedImport } from "../project/imports/resolve.js";
import type { Reference } from "../project/linking/references.js";
import type { Project } from "../project/project.js";
import { type Body, bodyAt, type Site, stepAt, topLevelOf } from "../summary/bodies.js";

/** One of the few steps of a body that following a program must stop at. */
export type Event = Happening &
  Site & {
    /** It runs only on some paths through its body: in a branch, or after a `return` that may be taken. */
    isOptional: boolean;
  };

type Happening =
  | { kind: "define"; defined: Body }
  /** The name is that of some function of the project. If it `imports`, the events that follow say what it loads. */
  | { kind: "call"; reference: Reference; imports: boolean }
  /** A command whose name is computed, or `eval`. */
  | { kind: "computed" }
  /** `again` if it loads even a file that has been loaded. */
  | { kind: "load"; loaded: Body; how: "again" | "once" | "perhaps"; byFunction: boolean }
  /** It runs code that the index lacks. */
  | { kind: "outsider"; byEval?: true }
  /** The step declares, writes, unsets or tests a variable that is readonly somewhere. */
  | { kind: "variable"; name: string }
  | { kind: "subshell"; events: Event[] };

/** The names that some code of the project makes readonly. */
export const readonlyNames = memoizeWeakly(
  (project: Project): ReadonlySet<string> =>
    new Set(project.files.flatMap(({ variables }) => variables.readonly)),
);

const loadingBodies = memoizeWeakly((project: Project) =>
  memoize((file: FileFacts) => {
    const nested = file.functions.filter((fn) => fn.nested).map(({ start }) => start - 1);
    const imports = project.resolvedImports(file.path).map(({ fact }) => fact.start);
    return new Set([...nested, ...imports].map((offset) => bodyAt(file, offset)));
  }),
);

/** Whether a function itself has an import or a definition in it. */
export function loadsOrDefines(body: Body, project: Project): boolean {
  return loadingBodies(project)(body.file).has(body);
}

/** A body's events, in the order in which bash first meets them. They are worked out once, for all programs. */
export const eventsOf = memoizeWeakly((project: Project): ((body: Body) => readonly Event[]) => {
  const commandsIn = memoize((file: FileFacts) => commandsOfFile(file, project));
  return memoize((body: Body) => {
    const { graph } = body;
    const commands = commandsIn(body.file);
    const canRun = fromStart(successorsIn(graph));
    const bySubshell = new Map<number | undefined, Event[]>();
    const add = (index: number, happening: Happening, isOptional: boolean): void => {
      const { subshell } = graph[index] as Step;
      const isFirst = !bySubshell.has(subshell);
      addTo(bySubshell, subshell, { body, index, isOptional, ...happening });
      if (isFirst && subshell !== undefined)
        add(subshell, { kind: "subshell", events: bySubshell.get(subshell) ?? [] }, false);
    };
    let mayHaveReturned = false;
    graph.forEach((step, index) => {
      if (!canRun(index)) return;
      const isOptional = mayHaveReturned || step.conditional === true;
      for (const happening of commands.get(step) ?? happeningsAt({ body, index }, project))
        add(index, happening, isOptional);
      mayHaveReturned ||= step.effect === "return";
    });
    return bySubshell.get(undefined) ?? [];
  });
});

function happeningsAt(site: Site, project: Project): Happening[] {
  const step = stepAt(site);
  const { file } = site.body;
  switch (step.effect) {
    case "define":
      return [{ kind: "define", defined: bodyAt(file, step.start) }];
    case "call":
      return step.name === undefined ? [{ kind: "computed" }] : [];
    case "unknown":
      if (step.touches !== "anything") return [];
      // `eval "$(…)"` is a way to load code. Any other `eval` mostly runs a command.
      return [
        file.partial || hasSubstitution(site) ? { kind: "outsider", byEval: true } : { kind: "computed" },
      ];
    case "read":
    case "declare":
    case "write":
    case "unset": {
      const isPlainRead = step.effect === "read" && step.use === "value" && !step.tested;
      return !isPlainRead && readonlyNames(project).has(step.name)
        ? [{ kind: "variable", name: step.name }]
        : [];
    }
    default:
      return [];
  }
}

function hasSubstitution(site: Site): boolean {
  const { graph } = site.body;
  const { start } = stepAt(site);
  for (let index = site.index - 1; (graph[index]?.start ?? -1) >= start; index--)
    if (graph[index]?.effect === "fork") return true;
  return false;
}

/** The calls and imports of a file, by their steps. */
function commandsOfFile(file: FileFacts, project: Project): Map<Step | undefined, Happening[]> {
  const found = new Map<Step | undefined, Happening[]>();
  const stepOf = (span: { start: number; end: number }): Step | undefined => {
    const { graph } = bodyAt(file, span.start);
    return graph[commandAt(graph, span) ?? -1];
  };
  const imports = project.resolvedImports(file.path);
  const importing = new Set(imports.map(({ fact }) => stepOf(fact)));
  for (const reference of project.referencesIn(file)) {
    const { name, kind } = reference;
    if ((kind !== "command" && kind !== "handler") || project.definitions(name).length === 0) continue;
    const step = stepOf(reference);
    addTo(found, step, { kind: "call", reference, imports: importing.has(step) });
  }
  for (const resolved of imports) {
    const step = stepOf(resolved.fact);
    for (const happening of loadsBy(resolved, step, project)) addTo(found, step, happening);
  }
  return found;
}

/** Whether an import may load code of which nothing is known. Settings are no code. */
export function isUnknownFile({ fact: { targets }, open, possible }: ResolvedImport): boolean {
  return open && possible.length === 0 && !(targets.length > 0 && targets.every(isSettingsFile));
}

function loadsBy(resolved: ResolvedImport, step: Step | undefined, project: Project): Happening[] {
  const { fact, paths, possible } = resolved;
  const byFunction = fact.command !== "source" || fact.loader !== undefined;
  const load = (path: string, how: "again" | "once" | "perhaps"): Happening => {
    const file = project.file(path);
    return file ? { kind: "load", loaded: topLevelOf(file), how, byFunction } : { kind: "outsider" };
  };
  // A loop loads each of its files; elsewhere, several files are the values that a variable may have.
  const several = step?.conditional ? "once" : "perhaps";
  const how = paths.length > 1 ? several : byFunction ? "once" : "again";
  const loads = [...paths.map((path) => load(path, how)), ...possible.map((path) => load(path, "perhaps"))];
  return isUnknownFile(resolved) ? [...loads, { kind: "outsider" }] : loads;
}
