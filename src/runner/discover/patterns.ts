import { relative, resolve } from "node:path";
import picomatch from "picomatch";
import { pathMatcher, type PathTest } from "../../config/globs.js";
import { InputError } from "../../source/input-error.js";
import { isWithin } from "../../source/paths.js";
import type { Tree } from "../../source/tree.js";
import type { Session } from "../session.js";

// Globs on the command line. They choose what is linted, and leave the index as it is. Each test takes an absolute path.

export interface Glob {
  typed: string;
  /** The folder in which its matches lie. */
  base: string;
  matches: PathTest;
  /** It spells out an ending, as `*.inc` does, so its matches are taken for bash just as named files are. */
  namesFiles: boolean;
}

/** Sorts out the globs that no shell has expanded. A path that exists is never one. */
export function splitGlobs(
  given: readonly string[],
  tree: Tree,
  { cwd }: Session,
): { paths: string[]; globs: Glob[] } {
  const paths: string[] = [];
  const globs: Glob[] = [];
  for (const typed of given) {
    const { isGlob, negated, base: folder, glob } = picomatch.scan(typed, { unescape: true });
    const path = resolve(cwd, typed);
    if (!isGlob || tree.status(path) || tree.isLink(path)) {
      paths.push(typed);
      continue;
    }
    if (negated) throw new InputError(`'${typed}': to leave files out, use --ignore-pattern.`);
    if (tree.status(resolve(cwd, folder))?.kind !== "directory") throw noMatch(typed);
    const base = tree.realPath(resolve(cwd, folder));
    const isMatch = picomatch(glob.replace(/\/$/, "/**"), { dot: true });
    const matches: PathTest = (other) => isWithin(base, other) && isMatch(relative(base, other));
    globs.push({ typed, base, matches, namesFiles: /\.(\w+|\{[\w,]+\})$/.test(glob) });
  }
  return { paths, globs };
}

export function noMatch(glob: string): InputError {
  return new InputError(`'${glob}' matches no shell file that is not ignored.`);
}

/** `--ignore-pattern`, which starts at the working directory, or at the root for a path outside that. */
export function ignorePatternTest({ options, cwd }: Session): PathTest {
  if (!options.ignorePatterns?.length) return () => false;
  const isMatch = pathMatcher(options.ignorePatterns);
  return (path) => isMatch(isWithin(cwd, path) ? relative(cwd, path) : path.slice(1));
}
