import { resolve } from "node:path";
import { InputError } from "../../source/input-error.js";
import { UNNAMED } from "../discover/project-file.js";
import { withoutLinks } from "../discover/targets.js";
import type { Workspace } from "../workspace/workspace.js";

/** Puts text into a workspace as if it were saved under this name, and gives its path. */
export function addText(workspace: Workspace, text: string | Buffer, filename: string | undefined): string {
  const { tree, session } = workspace;
  const path = tree.realPath(withoutLinks(tree, resolve(session.cwd, filename ?? UNNAMED)));
  if (tree.status(path)?.kind === "directory")
    throw new InputError(`'${filename}' is a directory, so it cannot name the text to lint.`);
  workspace.update(path, text);
  return path;
}
