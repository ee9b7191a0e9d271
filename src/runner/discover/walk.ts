import type { Config } from "../../config/config.js";
import { configIn } from "../../config/locate.js";
import { gitRootOf } from "../../external/git-root.js";
import { reasonOf } from "../../source/input-error.js";
import { below } from "../../source/paths.js";
import { compareText } from "../../source/prose.js";
import type { Entry, Tree } from "../../source/tree.js";
import {
  IGNORE_FILES,
  type IgnoreStack,
  isIgnoredBy,
  isIgnoredEntry,
  stackAbove,
  withIgnoreFiles,
} from "./ignore-files.js";

/** Paths are from the project root. */
export interface Listing {
  files: { path: string; kind: Entry["kind"] }[];
  unreadable: { path: string; reason: string }[];
  /** Directories that are projects of their own; absolute. */
  nested: string[];
}

export const SKIPPED_FOLDERS: ReadonlySet<string> = new Set([".git", "node_modules"]);

/** The ignore files above a project count too, unless they ignore the project itself. */
export function inheritedIgnores(tree: Tree, root: string): IgnoreStack {
  const top = gitRootOf(root);
  const stack = top && top !== root ? stackAbove(tree, top, root, IGNORE_FILES) : [];
  return isIgnoredBy(stack, root, true) ? [] : stack;
}

/** Every file of a project that is not ignored. With `searchesConfig`, a configuration file starts another project. */
export function walkProject(tree: Tree, root: string, config: Config, searchesConfig: boolean): Listing {
  const listing: Listing = { files: [], unreadable: [], nested: [] };
  const ruledByConfig = searchesConfig && config.file !== undefined;
  const visit = (directory: string, prefix: string, outer: IgnoreStack): void => {
    let entries: Entry[];
    try {
      entries = tree.list(directory);
    } catch (error) {
      listing.unreadable.push({ path: prefix.slice(0, -1), reason: reasonOf(error) });
      return;
    }
    const names = entries.map(({ name }) => name);
    if (
      prefix &&
      ((searchesConfig && configIn(tree, directory, names)) || (!ruledByConfig && names.includes(".git")))
    ) {
      listing.nested.push(directory);
      return;
    }
    const stack = withIgnoreFiles(
      outer,
      tree,
      directory,
      IGNORE_FILES.filter((name) => names.includes(name)),
    );
    for (const { name, kind } of entries) {
      const absolute = below(directory, name);
      const path = prefix + name;
      const isDirectory = kind === "directory";
      if (SKIPPED_FOLDERS.has(name) || isIgnoredEntry(stack, absolute, isDirectory)) continue;
      if (config.isIgnored(path) && (!isDirectory || config.ignoresWholeFolders)) continue;
      if (isDirectory) visit(absolute, `${path}/`, stack);
      else if (kind !== "link" || tree.status(absolute)?.kind !== "directory")
        listing.files.push({ path, kind });
    }
  };
  visit(root, "", inheritedIgnores(tree, root));
  listing.files.sort((a, b) => compareText(a.path, b.path));
  return listing;
}
