import { createHash } from "node:crypto";
import { readlinkSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { lazy, memoize } from "../analysis/memo.js";
import { DIRECTORY, directoriesOf, emptyTree } from "../source/overlay.js";
import { ancestors, isWithin } from "../source/paths.js";
import { disk, type Status, type Tree } from "../source/tree.js";
import { type Blob, EXECUTABLE_MODE, LINK_MODE, type Repository, SUBMODULE_MODE } from "./git.js";

/** No more than this is read of a file that is far too large to be a script. */
const LARGE = 8 * 2 ** 20;

/**
 * The files as they are staged. What can never be in the index is read from the disk: all that
 * lies outside the repository or in a submodule, and the files that git ignores.
 */
export function indexTree(repository: Repository): Tree {
  const { root } = repository;
  const blobs = new Map<string, Blob>();
  const submodules: string[] = [];
  repository
    .index()
    .forEach((blob, path) => (blob.mode === SUBMODULE_MODE ? submodules.push(path) : blobs.set(path, blob)));
  const directories = directoriesOf(blobs, ({ mode }) => (mode === LINK_MODE ? "link" : "file"));
  const contents = new Map<string, Buffer>();

  const contentOf = (path: string, blob: Blob): Buffer => {
    const bytes = contents.get(blob.id) ?? unchangedOnDisk(path, blob) ?? repository.read(blob, LARGE);
    contents.set(blob.id, bytes);
    return bytes;
  };
  const follow = (path: string, hops: number): string => {
    if (hops > 40 || directories.has(path)) return path;
    const link = blobs.has(path) ? path : ancestors(path).find((above) => blobs.has(above));
    const blob = link === undefined ? undefined : blobs.get(link);
    if (link === undefined || blob?.mode !== LINK_MODE) return path;
    const target = contentOf(link, blob).toString();
    return follow(resolve(dirname(link), target) + path.slice(link.length), hops + 1);
  };
  const followed = memoize((path: string) => follow(path, 0));
  const realPath = (path: string): string =>
    (blobs.get(path)?.mode ?? LINK_MODE) === LINK_MODE ? followed(path) : path;
  const unstaged = lazy(() => repository.unstaged());
  const isIgnored = memoize((path: string) => repository.isIgnored(path));
  const elsewhere = (path: string): Tree => {
    const outside = !isWithin(root, path) || submodules.some((submodule) => isWithin(submodule, path));
    return outside || (disk.status(path) && isIgnored(path)) ? disk : emptyTree;
  };

  return {
    isLink: (path) => (isWithin(root, path) ? blobs.get(path)?.mode === LINK_MODE : disk.isLink(path)),
    realPath: (path) => realPath(isWithin(root, path) ? path : disk.realPath(path)),
    status(written) {
      const path = realPath(written);
      const blob = blobs.get(path);
      if (!blob) return directories.has(path) || path === root ? DIRECTORY : elsewhere(path).status(path);
      if (blob.mode === LINK_MODE) return undefined;
      return new FileStatus(blob.mode === EXECUTABLE_MODE, () => contentOf(path, blob));
    },
    list: (directory) =>
      isWithin(root, directory) ? [...(directories.get(directory)?.values() ?? [])] : disk.list(directory),
    read(written, limit) {
      const path = realPath(written);
      const blob = blobs.get(path);
      if (!blob || blob.mode === LINK_MODE) return elsewhere(path).read(path, limit);
      // Each file of no known type is asked for its first line, and is not worth reading whole for that.
      const headWillDo = limit !== undefined && !unstaged().has(path) && disk.status(path)?.kind === "file";
      return headWillDo ? disk.read(path, limit) : contentOf(path, blob);
    },
  };
}

/** The index does not tell a blob's size, so it is read only if that is asked for. */
class FileStatus implements Status {
  readonly kind = "file";
  readonly executable: boolean;
  readonly #read: () => Buffer;

  constructor(executable: boolean, read: () => Buffer) {
    this.executable = executable;
    this.#read = read;
  }

  get size(): number {
    return this.#read().length;
  }
}

/** Most files are as they were staged, and reading them is much quicker than asking git. */
function unchangedOnDisk(path: string, { id, mode }: Blob): Buffer | undefined {
  try {
    const status = mode === LINK_MODE ? undefined : disk.status(path);
    if (status && (status.kind !== "file" || status.size > LARGE)) return undefined;
    const bytes = status ? disk.read(path) : readlinkSync(path, "buffer");
    const hash = createHash(id.length === 40 ? "sha1" : "sha256")
      .update(`blob ${bytes.length}\0`)
      .update(bytes);
    return hash.digest("hex") === id ? bytes : undefined;
  } catch {
    return undefined;
  }
}
