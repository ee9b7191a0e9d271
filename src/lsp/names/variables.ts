import type { FileFacts } from "../../analysis/project/facts.js";
import { reachable } from "../../analysis/project/imports/graph.js";
import { isLocal, type VariableUse, variableUses } from "./variable-uses.js";
import type { View } from "./view.js";

/** The files in which a global of this name is the document's. */
export interface Sharers {
  /** Linked to the document, or to another of these, by what loads what. */
  linked: FileFacts[];
  /** Not seen to be loaded with those, yet a library, or without a variable of its own. */
  possible: FileFacts[];
}

export function sharersOf({ project, facts }: View, name: string): Sharers {
  const assigning = new Set(project.filesAssigning(name));
  const all = [...new Set([...assigning, ...project.filesReading(name)])];
  const linked = reachable([facts], (file) =>
    all.filter((other) => project.mayLoadTogether(file.path, other.path)),
  );
  const isOpen = (file: FileFacts): boolean => file.role === "library" || !assigning.has(file);
  // A program whose every part is known shares nothing with other files.
  const isProgram = ({ role, path }: FileFacts): boolean =>
    role !== "library" &&
    project.loadedBy(path).complete &&
    project.host.readText(path)?.startsWith("#!") === true;
  const isClosed = [...linked].some((file) => assigning.has(file)) && [...linked].every(isProgram);
  return {
    linked: [...linked],
    possible: isClosed ? [] : all.filter((file) => !linked.has(file) && isOpen(file)),
  };
}

export function globalUses(view: View, files: readonly FileFacts[], name: string): VariableUse[] {
  return files.flatMap(({ path }) =>
    variableUses(view.parsed(path)).filter((use) => use.name === name && !isLocal(use)),
  );
}

/** Every use of the variable that the name means at this offset of the document. */
export function usesOf(view: View, name: string, offset: number): VariableUse[] {
  const locals = localUses(view, name, offset);
  if (locals.length > 0) return locals;
  const { linked, possible } = sharersOf(view, name);
  return globalUses(view, [...linked, ...possible], name);
}

/** None unless the function around the offset has a local of this name. */
export function localUses(view: View, name: string, offset: number): VariableUse[] {
  const uses = variableUses(view.parsed(view.facts.path)).filter((use) => use.name === name);
  const isAround = ({ scope: { function: fn } }: VariableUse): boolean =>
    fn !== undefined && fn.start <= offset && offset <= fn.end;
  const scope = (uses.find(({ start }) => start === offset) ?? uses.findLast(isAround))?.scope;
  return uses.filter((use) => use.scope === scope && isLocal(use));
}

/** Where it is declared or else first set: in the document, or else in each file that does. */
export function definitionsAmong(uses: readonly VariableUse[], own: string): VariableUse[] {
  const writes = uses.filter(({ write }) => write);
  const declarations = writes.filter(({ write, scope }) => write?.declaration ?? !scope.function);
  const best = declarations.length > 0 ? declarations : writes;
  const firsts = best.filter((use, at) => best[at - 1]?.path !== use.path);
  return firsts.some(({ path }) => path === own) ? firsts.filter(({ path }) => path === own) : firsts;
}
