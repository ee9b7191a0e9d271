import { dirname, join } from "node:path";
import { type IgnorePatterns, ignorePatterns } from "../../external/git-ignore.js";
import { ancestors, isWithin } from "../../source/paths.js";
import { readText, type Tree } from "../../source/tree.js";

export const IGNORE_FILES = [".gitignore", ".bashlintignore"];

/** The ignore files in force in a directory, outermost first. */
export type IgnoreStack = readonly { directory: string; patterns: IgnorePatterns }[];

export function withIgnoreFiles(
  stack: IgnoreStack,
  tree: Tree,
  directory: string,
  names: readonly string[],
): IgnoreStack {
  const texts = names
    .map((name) => join(directory, name))
    // Git does not follow a link to an ignore file.
    .filter((path) => !(path.endsWith("/.gitignore") && tree.isLink(path)))
    .flatMap((path) => readText(tree, path) ?? []);
  return texts.length === 0 ? stack : [...stack, { directory, patterns: ignorePatterns(texts) }];
}

/** For a walk, which knows that no folder above the path is ignored. The innermost file that matches decides. */
export function isIgnoredEntry(stack: IgnoreStack, path: string, isDirectory: boolean): boolean {
  for (const { directory, patterns } of stack.toReversed()) {
    const ignored = patterns(path.slice(directory === "/" ? 1 : directory.length + 1), isDirectory);
    if (ignored !== undefined) return ignored;
  }
  return false;
}

/** Nothing in an ignored folder can be taken back in. */
export function isIgnoredBy(stack: IgnoreStack, path: string, isDirectory: boolean): boolean {
  return ancestors(path).some((entry) =>
    isIgnoredEntry(
      stack.filter(({ directory }) => directory !== entry && isWithin(directory, entry)),
      entry,
      isDirectory || entry !== path,
    ),
  );
}

/** The ignore files called `names` in `top` and the directories from there down to, but not in, `path`. */
export function stackAbove(tree: Tree, top: string, path: string, names: readonly string[]): IgnoreStack {
  return ancestors(dirname(path))
    .filter((directory) => isWithin(top, directory))
    .reduceRight<IgnoreStack>((stack, directory) => withIgnoreFiles(stack, tree, directory, names), []);
}
