import { createHash } from "node:crypto";
import { readlinkSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { directoriesOf, emptyTree } from "../source/overlay.js";
import { ancestors, isWithin } from "../source/paths.js";
import { disk, type Tree } from "../source/tree.js";
import { type Blob, EXECUTABLE_MODE, LINK_MODE, type Repository, SUBMODULE_MODE } from "./git.js";

/** Larger files are not read just to learn that they are not scripts. */
const LARGE = 8 * 2 ** 20;

/**
 * The files as they are staged. What can never be in the index is read from the disk: all that
 * lies outside the repository or in a submodule, and the files that git ignores.
 */
export function indexTree(repository: Repository): Tree {
  const { root } = repository;
  const blobs = repository.index();
  const submodules = [...blobs].filter(([, { mode }]) => mode === SUBMODULE_MODE).map(([path]) => path);
  for (const path of submodules) blobs.delete(path);
  const directories = directoriesOf(
    [...blobs].map(([path, { mode }]) => [path, mode === LINK_MODE ? "link" : "file"]),
  );
  const contents = new Map<Blob, Buffer>();

  const contentOf = (path: string, blob: Blob): Buffer => {
    const bytes = contents.get(blob) ?? unchangedOnDisk(path, blob) ?? repository.read(blob);
    contents.set(blob, bytes);
    return bytes;
  };
  const realPath = (path: string, hops = 0): string => {
    if (hops > 40 || directories.has(path)) return path;
    const link = blobs.has(path) ? path : ancestors(path).find((above) => blobs.has(above));
    const blob = link === undefined ? undefined : blobs.get(link);
    if (link === undefined || blob?.mode !== LINK_MODE) return path;
    return realPath(
      resolve(dirname(link), contentOf(link, blob).toString()) + path.slice(link.length),
      hops + 1,
    );
  };
  const elsewhere = (path: string): Tree => {
    const outside = !isWithin(root, path) || submodules.some((submodule) => isWithin(submodule, path));
    return outside || (disk.status(path) && repository.isIgnored(path)) ? disk : emptyTree;
  };

  return {
    realPath: (path) => realPath(isWithin(root, path) ? path : disk.realPath(path)),
    status(written) {
      const path = realPath(written);
      const blob = blobs.get(path);
      if (directories.has(path) || path === root) return { kind: "directory", size: 0, executable: true };
      if (!blob) return elsewhere(path).status(path);
      if (blob.mode === LINK_MODE) return undefined;
      return { kind: "file", size: contentOf(path, blob).length, executable: blob.mode === EXECUTABLE_MODE };
    },
    list: (directory) =>
      isWithin(root, directory) ? [...(directories.get(directory)?.values() ?? [])] : disk.list(directory),
    read(written, limit) {
      const path = realPath(written);
      const blob = blobs.get(path);
      return blob && blob.mode !== LINK_MODE ? contentOf(path, blob) : elsewhere(path).read(path, limit);
    },
  };
}

/** Most files are as they were staged, and reading them is much quicker than asking git. */
function unchangedOnDisk(path: string, { id, mode }: Blob): Buffer | undefined {
  try {
    const status = mode === LINK_MODE ? undefined : disk.status(path);
    if (status && status.kind !== "file") return undefined;
    if (status && status.size > LARGE) return disk.read(path, LARGE);
    const bytes = status ? disk.read(path) : readlinkSync(path, "buffer");
    const hash = createHash(id.length === 40 ? "sha1" : "sha256")
      .update(`blob ${bytes.length}\0`)
      .update(bytes);
    return hash.digest("hex") === id ? bytes : undefined;
  } catch {
    return undefined;
  }
}
