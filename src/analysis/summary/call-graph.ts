import { compareText } from "../../source/prose.js";
import type { Span } from "../../source/span.js";
import { commandAt } from "../flow/paths.js";
import { addTo, memoize, memoizeWeakly, trimmed } from "../memo.js";
import type { FileFacts } from "../project/facts.js";
import type { Project } from "../project/project.js";
import { type Body, bodyAt, bodyOf, type Site, topLevelOf } from "./bodies.js";

/** What a command runs of the project's own code. */
export interface Targets {
  /** The definitions that its name can mean. One of them runs, and gives the status. */
  called: readonly Body[];
  /** The functions that a wrapper runs for it, or that it sets up to be run later, as `trap` does. */
  handed: readonly Body[];
  /** The top levels of the files that it loads, in order. */
  loaded: readonly Body[];
  /** Those of the files that a computed path could mean. */
  mayLoad: readonly Body[];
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

const NO_TARGETS: ReadonlyMap<number, Targets> = new Map();
const NOTHING: Targets = { called: [], handed: [], loaded: [], mayLoad: [], loadsUnknown: false };

/** It is worked out file by file, so a question about a few functions costs no more than the files that name them. */
export const callGraphOf = memoizeWeakly((project: Project): CallGraph => {
  const targetsByBody = memoize((file: FileFacts) => targetsOfFile(file, project));
  const callersByName = memoize((file: FileFacts) => callersAmong(targetsByBody(file)));
  const targetsIn = (body: Body): ReadonlyMap<number, Targets> =>
    targetsByBody(body.file).get(body) ?? NO_TARGETS;

  const callersIn = (file: FileFacts | undefined, key: string): Caller[] =>
    (file && callersByName(file).get(key)) ?? [];

  const callersOfFunctions = memoize((name: string): Map<Body, Caller[]> => {
    const users = new Set([
      ...project.filesUsing(name),
      ...project.definitions(name).map(({ file }) => file),
    ]);
    const lists = new Map<Body, Caller[][]>();
    for (const user of [...users].sort((a, b) => compareText(a.path, b.path))) {
      const callers = callersIn(user, name);
      // A name means the same throughout a file.
      const [first] = callers;
      for (const callee of new Set(first && targetsIn(first.body).get(first.index)?.[first.how]))
        if (callee.function?.name === name) addTo(lists, callee, callers);
    }
    return new Map(Array.from(lists, ([callee, list]) => [callee, list.flat()]));
  });
  const callersOfTopLevel = memoize((top: Body) =>
    project.importersOf(top.file.path).flatMap((path) => callersIn(project.file(path), keyOf(top))),
  );

  return {
    targetsIn,
    callersOf: (body) =>
      body.function ? (callersOfFunctions(body.function.name).get(body) ?? []) : callersOfTopLevel(body),
  };
});

/** No function's name has a space. */
function keyOf({ file, function: fn }: Body): string {
  return fn ? fn.name : ` ${file.path}`;
}

function callersAmong(byBody: ReadonlyMap<Body, ReadonlyMap<number, Targets>>): Map<string, Caller[]> {
  const found = new Map<string, Caller[]>();
  for (const [body, steps] of byBody)
    for (const [index, targets] of steps)
      for (const how of ["called", "handed", "loaded", "mayLoad"] as const) {
        const caller = { body, index, how };
        for (const key of targets[how].map(keyOf))
          if (found.get(key)?.at(-1) !== caller) addTo(found, key, caller);
      }
  return trimmed(found);
}

function targetsOfFile(file: FileFacts, project: Project): Map<Body, Map<number, Targets>> {
  const byBody = new Map<Body, Map<number, Targets>>();
  const add = (span: Span, more: Targets): void => {
    const body = bodyAt(file, span.start);
    const index = commandAt(body.graph, span);
    if (index === undefined) return;
    const steps = byBody.get(body) ?? new Map<number, Targets>();
    const known = steps.get(index);
    byBody.set(body, steps.set(index, known ? joined(known, more) : more));
  };
  // All the plain calls of a name share one.
  const callOf = memoize((name: string): Targets => ({
    ...NOTHING,
    called: project.resolve(name, file).map(bodyOf),
  }));
  for (const reference of project.referencesIn(file)) {
    const { name, kind, via } = reference;
    const call = kind === "command" || kind === "handler" ? callOf(name) : NOTHING;
    if (call.called.length > 0)
      add(reference, kind === "command" && via === undefined ? call : { ...NOTHING, handed: call.called });
  }
  const topLevels = (paths: readonly string[]): Body[] =>
    paths.flatMap((path) => project.file(path) ?? []).map(topLevelOf);
  for (const { fact, paths, possible, open, missing } of project.resolvedImports(file.path)) {
    const loaded = topLevels(paths);
    const loadsUnknown = open || missing.length > 0 || loaded.length < paths.length;
    add(fact, { ...NOTHING, loaded, mayLoad: topLevels(possible), loadsUnknown });
  }
  return byBody;
}

function joined(a: Targets, b: Targets): Targets {
  return {
    called: a.called.concat(b.called),
    handed: a.handed.concat(b.handed),
    loaded: a.loaded.concat(b.loaded),
    mayLoad: a.mayLoad.concat(b.mayLoad),
    loadsUnknown: a.loadsUnknown || b.loadsUnknown,
  };
}
