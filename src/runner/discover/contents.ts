import { decode } from "../../source/decode.js";
import { digest } from "../../source/hash.js";
import type { Tree } from "../../source/tree.js";
import type { Cache } from "../cache/cache.js";
import type { Row, Table } from "../cache/table.js";

/** What a file holds. Where the tree can name that without reading it, it is read only on demand. */
export interface Content {
  id: string;
  row: Row;
  read(): Buffer;
}

/** A project's files, with what earlier runs learnt of them. */
export interface Contents {
  tree: Tree;
  table: Table;
}

/** Git's ids and the hashes of files on disk never meet, so each has a table of its own. */
export function contentsOf(tree: Tree, root: string, cache: Cache): Contents {
  return { tree, table: cache.table(root, tree.idOf ? "blobs" : "texts") };
}

/** Throws if the file has to be read, and cannot be. */
export function contentAt({ tree, table }: Contents, path: string): Content {
  const known = tree.idOf?.(path);
  if (known !== undefined) return { id: known, read: () => tree.read(path), row: table.row(known) };
  // These very bytes are kept, since the file may have changed by the time that they are needed.
  const bytes = tree.read(path);
  const id = digest(bytes);
  return { id, read: () => bytes, row: table.row(id) };
}

/** The content of a regular file; undefined if there is none to read. */
export function readableContentAt(contents: Contents, path: string): Content | undefined {
  try {
    return contents.tree.status(path)?.kind === "file" ? contentAt(contents, path) : undefined;
  } catch {
    return undefined;
  }
}

export function textOf(content: Content): string {
  return decode(content.read()).text;
}
