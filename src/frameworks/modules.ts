import { posix } from "node:path";
import type { ImportContext, Importer, ImportResult } from "../analysis/project/idioms.js";
import { didYouMean, nearestName } from "../analysis/intent/nearest.js";

export const PROVIDED: ImportResult = { kind: "provided" };
export const UNKNOWN: ImportResult = { kind: "unknown" };

/** Splits a list of names that is written as running text. */
export function names(list: string): string[] {
  return list.trim().split(/\s+/);
}

/**
 * The file that an import of `tail` means. The folder that a framework searches is known only at run
 * time, so the choice is one on `libraryPath`, or else the one nearest to the importing file.
 */
export function findModule(tail: string, context: ImportContext): ImportResult | undefined {
  const { from, paths, libraryPath, host } = context;
  const configured = libraryPath.map((folder) => posix.join(folder, tail));
  const fitting = paths.filter((path) => `/${path}`.endsWith(`/${tail}`));
  const others = fitting.filter((path) => path !== from);
  const found =
    configured.find((path) => host.kindOf(path) === "file") ??
    others.toSorted((a, b) => sharedFolders(b, from) - sharedFolders(a, from))[0] ??
    [posix.join(posix.dirname(from), tail), posix.normalize(tail)].find(
      (path) => path !== from && host.kindOf(path) === "file",
    );
  return found === undefined ? undefined : { kind: "files", paths: [found] };
}

function sharedFolders(a: string, b: string): number {
  const [ofA, ofB] = [posix.dirname(a).split("/"), posix.dirname(b).split("/")];
  const differs = ofA.findIndex((folder, depth) => folder !== ofB[depth]);
  return differs === -1 ? ofA.length : differs;
}

/** The names, without `suffix`, of the files that end in it. */
export function moduleNames(paths: readonly string[], suffix: string): string[] {
  return paths.filter((path) => path.endsWith(suffix)).map((path) => posix.basename(path, suffix));
}

export function missingModule(problem: string, name: string, known: readonly string[]): ImportResult {
  return { kind: "missing", message: problem + didYouMean(nearestName(name, known)) };
}

/** Lets `source` load a framework's own files, which a project that only uses it does not hold. */
export function frameworkFiles(pattern: RegExp): Importer {
  return {
    command: "source",
    loadsEach: false,
    resolve: (name) => (pattern.test(name) ? PROVIDED : UNKNOWN),
  };
}
