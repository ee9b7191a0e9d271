import { basename, dirname, join, resolve } from "node:path";
import { configIn, rootOfConfig } from "../../config/locate.js";
import { gitRootOf } from "../../external/git-root.js";
import { InputError } from "../../source/input-error.js";
import { ancestors, isWithin } from "../../source/paths.js";
import type { Tree } from "../../source/tree.js";
import type { Session } from "../session.js";
import { isIgnoredBy, stackAbove } from "./ignore-files.js";

/** A project, and the parts of it that were asked for. Paths are absolute. */
export interface Target {
  root: string;
  /** One file outside any project: nothing around it is indexed but what it imports. */
  lone: boolean;
  directories: string[];
  files: string[];
}

/** Sorts the paths that the user gave into projects. */
export function planTargets(paths: readonly string[], tree: Tree, session: Session): Target[] {
  const targets = new Map<string, Target>();
  const roots = new Map<string, string | undefined>();
  const given = paths.map((typed) => {
    const path = withoutLinks(tree, resolve(session.cwd, typed));
    const status = typed === "" ? undefined : tree.status(path);
    if (!status && !tree.isLink(path)) throw new InputError(`'${typed}': no such file or directory.`);
    const isDirectory = status?.kind === "directory";
    // A link to another file of its project is that file, as it is when the project is walked.
    const real = tree.realPath(path);
    const root = isDirectory || real === path ? undefined : projectRootOf(dirname(path), tree, session);
    return { path: isDirectory || (root && isWithin(root, real)) ? real : path, isDirectory };
  });
  const directories = given.filter(({ isDirectory }) => isDirectory).map(({ path }) => path);
  for (const { path, isDirectory } of given) {
    const directory = isDirectory ? path : dirname(path);
    if (!roots.has(directory)) roots.set(directory, projectRootOf(directory, tree, session));
    let root = roots.get(directory);
    // Whoever names a folder that git ignores, such as an unpacked download, wants it linted by itself.
    if (
      isDirectory &&
      root &&
      isIgnoredBy(stackAbove(tree, root, path, [".gitignore"]), path, true) &&
      path !== root
    )
      root = path;
    root ??= ancestors(directory).findLast((folder) => directories.includes(folder));
    const key = root ?? path;
    const target = targets.get(key) ?? { root: root ?? session.cwd, lone: !root, directories: [], files: [] };
    targets.set(key, target);
    (isDirectory ? target.directories : target.files).push(path);
  }
  return [...targets.values()];
}

/** A path as git and a walk would spell it: links are resolved in all but its last part. */
export function withoutLinks(tree: Tree, path: string): string {
  return join(tree.realPath(dirname(path)), basename(path));
}

function projectRootOf(directory: string, tree: Tree, { options, cwd }: Session): string | undefined {
  if (options.config === undefined) {
    return ancestors(directory).find((folder) => configIn(tree, folder)) ?? gitRootOf(directory);
  }
  const home = typeof options.config === "string" ? rootOfConfig(resolve(cwd, options.config)) : undefined;
  return gitRootOf(directory) ?? (home && isWithin(home, directory) ? home : undefined);
}
