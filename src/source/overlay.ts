import { dirname, resolve } from "node:path";
import { ancestors, below } from "./paths.js";
import type { Entry, Status, Tree } from "./tree.js";

export interface Content {
  bytes: Buffer;
  executable: boolean;
}

export const DIRECTORY: Status = { kind: "directory", size: 0, executable: true };

export const emptyTree: Tree = {
  status: () => undefined,
  list: () => [],
  read(path) {
    throw Object.assign(new Error(`no such file: ${path}`), { code: "ENOENT" });
  },
  isLink: () => false,
  realPath: (path) => path,
};

/** The entries of every directory above the given files. */
export function directoriesOf<File>(
  files: ReadonlyMap<string, File>,
  kindOf: (file: File) => Entry["kind"] | undefined,
): Map<string, Map<string, Entry>> {
  const directories = new Map<string, Map<string, Entry>>();
  const add = (path: string, kind: Entry["kind"] | undefined): void => {
    if (!kind || path === "/") return;
    const slash = path.lastIndexOf("/");
    const parent = path.slice(0, slash) || "/";
    let entries = directories.get(parent);
    if (!entries) {
      directories.set(parent, (entries = new Map()));
      add(parent, "directory");
    }
    const name = path.slice(slash + 1);
    entries.set(name, { name, kind });
  };
  files.forEach((file, path) => add(path, kindOf(file)));
  return directories;
}

/** `base`, with some files replaced or added, and those that map to undefined taken away. */
export function overlay(base: Tree, changes: ReadonlyMap<string, Content | undefined>): Tree {
  const added = directoriesOf(changes, (content) => content && "file");
  return {
    status(path) {
      const content = changes.get(path);
      if (content) return { kind: "file", size: content.bytes.length, executable: content.executable };
      if (added.has(path)) return DIRECTORY;
      return changes.has(path) ? undefined : base.status(path);
    },
    list(directory) {
      const extra = added.get(directory);
      const beneath = extra && !base.status(directory) ? [] : base.list(directory);
      const entries = new Map(extra);
      for (const entry of beneath) {
        const path = below(directory, entry.name);
        if (changes.get(path) || !changes.has(path)) entries.set(entry.name, entry);
      }
      return [...entries.values()];
    },
    read: (path, limit) =>
      changes.get(path)?.bytes ?? (changes.has(path) ? emptyTree : base).read(path, limit),
    isLink: (path) => !changes.has(path) && base.isLink(path),
    realPath: (path) => base.realPath(path),
  };
}

/** `base`, with symbolic links added. `links` gives what each holds. */
export function withLinks(base: Tree, links: ReadonlyMap<string, string>): Tree {
  if (links.size === 0) return base;
  const added = directoriesOf(links, () => "link");
  const follow = (path: string, hops = 0): string => {
    const link = ancestors(path).find((above) => links.has(above));
    if (link === undefined || hops > 40) return path;
    return follow(resolve(dirname(link), links.get(link) ?? "") + path.slice(link.length), hops + 1);
  };
  return {
    status: (path) => base.status(follow(path)) ?? (added.has(path) ? DIRECTORY : undefined),
    list(directory) {
      const beneath = added.has(directory) && !base.status(directory) ? [] : base.list(follow(directory));
      const entries = new Map(
        [...beneath, ...(added.get(directory)?.values() ?? [])].map((entry) => [entry.name, entry]),
      );
      return [...entries.values()];
    },
    read: (path, limit) => base.read(follow(path), limit),
    isLink: (path) => links.has(path) || base.isLink(path),
    realPath: (path) => base.realPath(follow(path)),
  };
}
