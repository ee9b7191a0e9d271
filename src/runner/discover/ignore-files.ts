import { dirname, join } from "node:path";
import ignore, { type Ignore } from "ignore";
import { ancestors, isWithin } from "../../source/paths.js";
import { readText, type Tree } from "../../source/tree.js";

export const IGNORE_FILES = [".gitignore", ".bashlintignore"];

/** The ignore files in force in a directory, outermost first. */
export type IgnoreStack = readonly { directory: string; patterns: Ignore }[];

export function withIgnoreFiles(
  stack: IgnoreStack,
  tree: Tree,
  directory: string,
  names: readonly string[],
): IgnoreStack {
  const texts = names.flatMap((name) => readText(tree, join(directory, name)) ?? []);
  if (texts.length === 0) return stack;
  const patterns = ignore({ ignorecase: false, allowRelativePaths: true }).add(texts.join("\n"));
  return [...stack, { directory, patterns }];
}

export function isIgnoredBy(stack: IgnoreStack, path: string, isDirectory: boolean): boolean {
  if (stack.length === 0) return false;
  for (const { directory, patterns } of stack.toReversed()) {
    const below = path.slice(directory === "/" ? 1 : directory.length + 1);
    const { ignored, unignored } = patterns.test(isDirectory ? `${below}/` : below);
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The ignore files called `names` in `top` and the directories from there down to, but not in, `path`. */
export function stackAbove(tree: Tree, top: string, path: string, names: readonly string[]): IgnoreStack {
  return ancestors(dirname(path))
    .filter((directory) => isWithin(top, directory))
    .reduceRight<IgnoreStack>((stack, directory) => withIgnoreFiles(stack, tree, directory, names), []);
}
