import { basename, dirname } from "node:path";
import type { Entry, Tree } from "./tree.js";

export interface Content {
  bytes: Buffer;
  executable: boolean;
}

export const emptyTree: Tree = {
  status: () => undefined,
  list: () => [],
  read(path) {
    throw Object.assign(new Error(`no such file: ${path}`), { code: "ENOENT" });
  },
  realPath: (path) => path,
};

/** The entries of every directory above the given files. */
export function directoriesOf(files: Iterable<[string, Entry["kind"]]>): Map<string, Map<string, Entry>> {
  const directories = new Map<string, Map<string, Entry>>();
  const add = (path: string, kind: Entry["kind"]): void => {
    const parent = dirname(path);
    if (parent === path) return;
    let entries = directories.get(parent);
    if (!entries) {
      directories.set(parent, (entries = new Map()));
      add(parent, "directory");
    }
    const name = basename(path);
    entries.set(name, { name, kind });
  };
  for (const [path, kind] of files) add(path, kind);
  return directories;
}

/** `base`, with some files replaced or added, and those that map to undefined taken away. */
export function overlay(base: Tree, changes: ReadonlyMap<string, Content | undefined>): Tree {
  const added = directoriesOf([...changes].flatMap(([path, content]) => (content ? [[path, "file"]] : [])));
  return {
    status(path) {
      const content = changes.get(path);
      if (content) return { kind: "file", size: content.bytes.length, executable: content.executable };
      if (added.has(path)) return { kind: "directory", size: 0, executable: true };
      return changes.has(path) ? undefined : base.status(path);
    },
    list(directory) {
      const extra = added.get(directory);
      const below = extra && !base.status(directory) ? [] : base.list(directory);
      const entries = new Map(extra);
      for (const entry of below) {
        const path = `${directory === "/" ? "" : directory}/${entry.name}`;
        if (changes.get(path) || !changes.has(path)) entries.set(entry.name, entry);
      }
      return [...entries.values()];
    },
    read: (path, limit) =>
      changes.get(path)?.bytes ?? (changes.has(path) ? emptyTree : base).read(path, limit),
    realPath: (path) => base.realPath(path),
  };
}
