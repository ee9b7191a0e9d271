import type { WorkspaceEdit } from "vscode-languageserver";
import { differences } from "../../fix/differences.js";
import { planFixes } from "../../runner/modes/fix/plan.js";
import { Workspace } from "../../runner/workspace/workspace.js";
import { decode } from "../../source/decode.js";
import type { Edit } from "../../source/edit.js";
import type { Group } from "../files/open-files.js";
import type { Checked } from "./checked.js";

/** What `--fix` would make of the document's text, pass after pass, with the result checked by bash. */
export async function fixAll(
  { workspace, scope }: Group,
  { file, places }: Checked,
  signal: AbortSignal,
): Promise<WorkspaceEdit> {
  const copy = new Workspace(workspace.session, workspace.tree);
  const plan = await planFixes(copy, () => copy.lint(scope, signal), { unsafe: false, confined: true });
  const after = plan.groups.flat().find(({ path }) => path === file.absolutePath)?.after;
  return places.workspaceEdit(after ? lineEdits(file.source.text, decode(after.bytes).text) : []);
}

/** Small edits leave the cursor and the folds where they are. */
function lineEdits(before: string, after: string): Edit[] {
  const [old, next] = [before.split(/(?<=\n)/), after.split(/(?<=\n)/)];
  const starts = [0];
  for (const line of old) starts.push((starts.at(-1) ?? 0) + line.length);
  return differences(old, next).map(({ removed, added }) => ({
    start: starts[removed.start] ?? before.length,
    end: starts[removed.end] ?? before.length,
    text: next.slice(added.start, added.end).join(""),
  }));
}
