import * as fs from "node:fs";
import { basename, dirname } from "node:path";
import { decode } from "./decode.js";

export interface Entry {
  name: string;
  kind: "file" | "directory" | "link" | "other";
}

export interface Status {
  kind: "file" | "directory" | "other";
  size: number;
  executable: boolean;
}

/** Files by absolute path: the disk, git's index, or either with some files replaced. */
export interface Tree {
  /** Follows links. Undefined if nothing is there, or it cannot be reached. */
  status(path: string): Status | undefined;
  /** Throws if the directory cannot be read. */
  list(directory: string): Entry[];
  /** Throws if the file cannot be read. With `limit`, it may stop after that many bytes. */
  read(path: string, limit?: number): Buffer;
  /** Whether the path itself is a link, wherever that leads. */
  isLink(path: string): boolean;
  /** Where a link leads; the path itself if it is not one, or leads nowhere. */
  realPath(path: string): string;
}

export const disk: Tree = {
  status(path) {
    try {
      const stats = fs.statSync(path, { throwIfNoEntry: false });
      if (!stats) return undefined;
      const kind = stats.isFile() ? "file" : stats.isDirectory() ? "directory" : "other";
      return { kind, size: stats.size, executable: (stats.mode & 0o111) !== 0 };
    } catch {
      return undefined;
    }
  },
  list(directory) {
    // Without leave to search it, its files would be listed and then seem not to exist.
    fs.accessSync(directory, fs.constants.X_OK);
    return fs.readdirSync(directory, { withFileTypes: true }).map((entry) => ({
      name: entry.name,
      kind: entry.isFile()
        ? "file"
        : entry.isDirectory()
          ? "directory"
          : entry.isSymbolicLink()
            ? "link"
            : "other",
    }));
  },
  read(path, limit) {
    return limit === undefined ? fs.readFileSync(path) : readHead(path, limit);
  },
  isLink(path) {
    try {
      return fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
    } catch {
      return false;
    }
  },
  realPath(path) {
    try {
      return fs.realpathSync.native(path);
    } catch {
      return path;
    }
  },
};

/** The text of a regular file, however it was saved; undefined if there is none to read. */
export function readText(tree: Tree, path: string): string | undefined {
  try {
    return tree.status(path)?.kind === "file" ? decode(tree.read(path)).text : undefined;
  } catch {
    return undefined;
  }
}

function readHead(path: fs.PathLike, limit: number): Buffer {
  const descriptor = fs.openSync(path, "r");
  try {
    const head = Buffer.allocUnsafe(limit);
    // A copy, since heads are kept and most files are far shorter than the limit.
    return Buffer.from(head.subarray(0, fs.readSync(descriptor, head)));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A name that is not UTF-8 is listed with U+FFFD in it, and then opens nothing. This reads the files that it may stand for. */
export function headsOfMisnamed(path: string, limit: number): Buffer[] {
  const folder = Buffer.from(`${dirname(path)}/`);
  return fs
    .readdirSync(folder, "buffer")
    .filter((name) => name.toString() === basename(path))
    .map((name) => Buffer.concat([folder, name]))
    .filter((real) => fs.statSync(real).isFile())
    .map((real) => readHead(real, limit));
}
