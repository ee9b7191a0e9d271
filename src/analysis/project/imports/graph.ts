import { isSettingsFile } from "../../intent/paths.js";
import type { FileFacts, ImportFact } from "../facts.js";
import type { Use } from "../../tree/roles.js";
import { functionAt } from "../functions.js";
import { addTo, lazy, memoize } from "../../memo.js";
import type { ProjectInput } from "../input.js";
import { findLoaders } from "./loaders.js";
import type { ResolvedImport } from "./resolve.js";
import { importResolver, isBundled } from "./resolve.js";

/** Which files load which. */
export interface ImportGraph {
  /** Each `source`, framework import and call of a loader function in a file, in the order of the text, with what it leads to.
   * The `source` inside a loader leads nowhere, where the loader's calls stand for it. */
  resolvedImports(path: string): readonly ResolvedImport[];
  /** The indexed files that a file loads directly. */
  importsOf(path: string): readonly string[];
  /** The targets of imports that exist and are not indexed. They may start with `../`. */
  unindexedImports(): string[];
  /** The paths that a file loads, directly or not, itself included; `complete` unless an import is unresolved. */
  loadedBy(path: string): { paths: ReadonlySet<string>; complete: boolean };
  /** The files that load this one directly, or may, in the order of their paths. */
  importersOf(path: string): readonly string[];
  /** The files that load this one, or may, directly or not; itself included. */
  loadersOf(path: string): ReadonlySet<string>;
  /** What the project's other files, tests apart, certainly do with this one. */
  useOf(path: string): Use | undefined;
  /** Whether a program that loads this file also loads one that the index lacks, and that could define anything. */
  mayLoadOutsider(path: string): boolean;
  /** Whether some program may have both files loaded. */
  mayLoadTogether(a: string, b: string): boolean;
}

/** Each of these sets can be as big as the project, so only the latest are kept. */
const KEPT_SETS = 64;

export function buildImportGraph(
  input: ProjectInput,
  fileAt: (path: string) => FileFacts | undefined,
): ImportGraph {
  const { files, idioms, host } = input;
  const resolve = importResolver(input);
  const preloaded = new Set(idioms.preloadedFiles);
  const importing = files.map(({ path }) => path);
  const loaders = lazy(() => findLoaders(input));

  const resolvedImports = memoize((path: string): ResolvedImport[] => {
    const file = fileAt(path);
    if (!file) return [];
    return [...file.imports.map((fact) => ({ fact, from: path })), ...loaders().importsBy(file)]
      .sort((a, b) => a.fact.start - b.fact.start)
      .map((placed) =>
        loaders().isAccountedFor(file, placed.fact)
          ? { fact: placed.fact, paths: [], possible: [], open: false, missing: [] }
          : resolve(placed),
      );
  });
  const targetsOf = (path: string): string[] => resolvedImports(path).flatMap(({ paths }) => paths);
  const possibleTargetsOf = (path: string): string[] =>
    resolvedImports(path).flatMap(({ paths, possible }) => [...paths, ...possible]);
  const importsOf = memoize((path: string) =>
    [...new Set(targetsOf(path))].filter((target) => fileAt(target)),
  );

  /** The computed `source` inside a framework's own importer is accounted for by the calls of that importer. */
  const definesImporter = (file: FileFacts): boolean =>
    isBundled(file.path) ||
    file.functions.some(({ name }) => idioms.importers.some(({ command }) => command === name));

  const isComplete = memoize((path: string): boolean => {
    const file = fileAt(path);
    if (!file || file.partial || targetsOf(path).some((target) => !fileAt(target))) return false;
    return resolvedImports(path).every(({ open }) => !open) || definesImporter(file);
  });

  const directLoaders = lazy(() => {
    const byTarget = new Map<string, string[]>();
    for (const path of importing)
      for (const target of new Set(possibleTargetsOf(path))) addTo(byTarget, target, path);
    return byTarget;
  });
  const importersOf = (path: string): string[] => directLoaders().get(path) ?? [];
  const loadersOf = memoize((path: string) => reachable([path], importersOf), KEPT_SETS);
  const uses = lazy(() => {
    const byPath = new Map<string, Use>();
    const users = files.filter(({ role }) => role !== "test");
    const record = (use: Use, targetsIn: (file: FileFacts) => string[]): void => {
      for (const file of users)
        for (const path of targetsIn(file)) if (path !== file.path) byPath.set(path, use);
    };
    record("sourced", ({ path }) => targetsOf(path));
    record(
      "run",
      ({ path, runs }) =>
        resolve({ fact: { start: 0, end: 0, command: "source", targets: runs }, from: path }).paths,
    );
    return byPath;
  });
  const alwaysLoaded = lazy(() => reachable(preloaded, importsOf));

  const outsiders = (file: FileFacts): ImportFact[] =>
    resolvedImports(file.path).length === 0 || definesImporter(file)
      ? []
      : resolvedImports(file.path).flatMap((resolved) => (isOutsider(resolved) ? resolved.fact : []));
  const isOutsider = ({ fact, open, possible, missing, paths }: ResolvedImport): boolean =>
    paths.some((path) => !fileAt(path)) ||
    (open && possible.length + missing.length === 0 && !fact.targets.every(isSettingsFile));
  // What a function loads is for its own use, or its caller's; the rest of the program cannot rely on it.
  const besideOutsider = lazy(() => {
    const sharing = files.filter((file) => outsiders(file).some(({ start }) => !functionAt(file, start)));
    const programs = reachable(
      sharing.map(({ path }) => path),
      importersOf,
    );
    return reachable(programs, possibleTargetsOf);
  });

  return {
    mayLoadOutsider(path) {
      const file = fileAt(path);
      return !file || outsiders(file).length > 0 || besideOutsider().has(path);
    },
    resolvedImports,
    importsOf,
    importersOf,
    loadersOf,
    useOf: (path) => uses().get(path),
    unindexedImports() {
      const targets = new Set([...preloaded, ...importing.flatMap(targetsOf)]);
      return [...targets].filter((path) => !fileAt(path) && host.kindOf(path) === "file").sort();
    },
    loadedBy: memoize((path: string) => {
      const paths = reachable([path, ...[...preloaded].filter((other) => fileAt(other))], importsOf);
      return { paths, complete: [...paths].every(isComplete) };
    }, KEPT_SETS),
    mayLoadTogether(a, b) {
      if (a === b || alwaysLoaded().has(a) || alwaysLoaded().has(b)) return true;
      const [ofA, ofB] = [loadersOf(a), loadersOf(b)];
      const [few, many] = ofA.size < ofB.size ? [ofA, ofB] : [ofB, ofA];
      for (const loader of few) if (many.has(loader)) return true;
      return false;
    },
  };
}

/** The starting points and all that `next` leads to from them, nearest first. */
export function reachable<Item>(starts: Iterable<Item>, next: (item: Item) => Iterable<Item>): Set<Item> {
  const found = new Set(starts);
  for (const item of found) for (const neighbour of next(item)) found.add(neighbour);
  return found;
}

/** Whether any item that `reachable` would give passes the test. It stops at the first. */
export function reaches<Item>(
  starts: Iterable<Item>,
  next: (item: Item) => Iterable<Item>,
  isGoal: (item: Item) => boolean,
): boolean {
  const found = new Set(starts);
  for (const item of found) {
    if (isGoal(item)) return true;
    for (const neighbour of next(item)) found.add(neighbour);
  }
  return false;
}
