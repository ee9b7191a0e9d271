import { addTo, memoizeWeakly } from "../../memo.js";
import type { Project } from "../project.js";
import type { ResolvedImport } from "./resolve.js";

/** The imports that run whenever their file is first loaded, in both directions. */
export interface CertainImports {
  targetsOf(path: string): readonly string[];
  loadersOf(path: string): readonly string[];
}

function graphOf(project: Project, counts: (resolved: ResolvedImport) => boolean): CertainImports {
  const targets = new Map<string, string[]>();
  const loaders = new Map<string, string[]>();
  for (const { path } of project.files) {
    for (const target of project
      .resolvedImports(path)
      .filter(counts)
      .flatMap(({ paths }) => paths)) {
      addTo(targets, path, target);
      addTo(loaders, target, path);
    }
  }
  return { targetsOf: (path) => targets.get(path) ?? [], loadersOf: (path) => loaders.get(path) ?? [] };
}

export const certainImports = memoizeWeakly((project: Project) =>
  graphOf(project, ({ fact }) => !fact.conditional),
);

/** A `source` that runs every time its file is loaded. A framework's importer loads a file only once. */
export function isUnguarded({ fact }: ResolvedImport): boolean {
  return fact.command === "source" && !fact.conditional && !fact.afterGuard;
}

export const unguardedImports = memoizeWeakly((project: Project) => graphOf(project, isUnguarded));

/** The files that `starts` lead to, each after those it loads: the order in which their loading ends. */
export function loadOrder(
  starts: Iterable<string>,
  targetsOf: (path: string) => readonly string[],
): string[] {
  const order: string[] = [];
  const seen = new Set<string>();
  const stack = [{ path: "", pending: [...starts].values() }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const { value: path } = top.pending.next();
    if (path === undefined) {
      stack.pop();
      if (stack.length > 0) order.push(top.path);
    } else if (!seen.has(path)) {
      seen.add(path);
      stack.push({ path, pending: targetsOf(path).values() });
    }
  }
  return order;
}
