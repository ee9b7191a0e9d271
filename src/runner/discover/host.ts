import { resolve } from "node:path";
import type { Host } from "../../analysis/project.js";
import { findProgram } from "../../external/machine.js";
import { disk, readText, type Tree } from "../../source/tree.js";

/** `bundled` gives the real paths of files that are indexed under names of their own. */
export function createHost(
  tree: Tree,
  root: string,
  paths: readonly string[],
  bundled: ReadonlyMap<string, string>,
): Host {
  const installed = new Map<string, boolean>();
  return {
    kindOf(path) {
      if (bundled.has(path)) return "file";
      const kind = tree.status(resolve(root, path))?.kind;
      return kind === "other" ? "file" : kind;
    },
    readText(path) {
      const real = bundled.get(path);
      return real ? readText(disk, real) : readText(tree, resolve(root, path));
    },
    paths: () => paths,
    isOnPath(name) {
      const found = installed.get(name) ?? findProgram(name) !== undefined;
      installed.set(name, found);
      return found;
    },
  };
}
