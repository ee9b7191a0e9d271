import type { Comment } from "../../syntax/nodes.js";
import type { ParsedFile } from "./file.js";

/** The comments above a file's first command, the shebang included. */
export function headerComments({ script }: ParsedFile): Comment[] {
  const first = script.body.statements[0]?.start ?? Infinity;
  return script.comments.filter(({ start }) => start < first);
}
