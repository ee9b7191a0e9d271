import { resolve } from "node:path";
import { InputError } from "../source/input-error.js";
import { overlay } from "../source/overlay.js";
import { disk, type Tree } from "../source/tree.js";
import { UNNAMED } from "./discover/project-file.js";
import { withoutLinks } from "./discover/targets.js";
import type { Session } from "./session.js";

/** The disk, as it would be with these bytes saved under this name. */
export function withText(
  bytes: Buffer,
  filename: string | undefined,
  { cwd }: Session,
): { path: string; tree: Tree } {
  const path = disk.realPath(withoutLinks(disk, resolve(cwd, filename ?? UNNAMED)));
  const status = disk.status(path);
  if (status?.kind === "directory")
    throw new InputError(`'${filename}' is a directory, so it cannot name the text to lint.`);
  // Text that is not saved yet has no mode to find fault with.
  return { path, tree: overlay(disk, new Map([[path, { bytes, executable: status?.executable ?? true }]])) };
}
