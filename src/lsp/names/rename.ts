import { relative } from "node:path";
import { LSPErrorCodes, type Range, ResponseError, type WorkspaceEdit } from "vscode-languageserver/node";
import { isVariableName } from "../../analysis/tree/variables/reads.js";
import { outsideMentions } from "../../runner/modes/fix/outside-mentions.js";
import type { Edit } from "../../source/edit.js";
import { definitionsOf } from "./functions.js";
import { type Name, nameAt } from "./name-at.js";
import { variableRenameEdits } from "./rename-variable.js";
import { localUses } from "./variables.js";
import type { View } from "./view.js";

type Renamable = Extract<Name, { name: string }>;

const FUNCTION_NAME = /^(?!\d+$)[\w:.@][\w:.@+-]*$/;

function refusal(message: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, message);
}

function renamableAt(view: View, offset: number): Renamable {
  const found = nameAt(view, offset);
  if (!found || found.kind === "files") throw refusal("Only a function or a variable can be renamed.");
  return found;
}

/** It refuses before the user has typed a name, where no name would do. */
export function prepareRename(view: View, offset: number): { range: Range; placeholder: string } {
  const found = renamableAt(view, offset);
  editsFor(view, found, `${found.name}_renamed`);
  return { range: view.places.positions.range(found), placeholder: found.name };
}

export function rename(view: View, offset: number, newName: string): WorkspaceEdit {
  const found = renamableAt(view, offset);
  if (!(found.kind === "variable" ? isVariableName(newName) : FUNCTION_NAME.test(newName)))
    throw refusal(`'${newName}' cannot be the name of a ${found.kind}.`);
  return view.places.workspaceEdit(newName === found.name ? [] : editsFor(view, found, newName));
}

function editsFor(view: View, { kind, name, start }: Renamable, newName: string): Edit[] {
  const { project, facts, indexed } = view;
  const { layout } = indexed;
  const decline = (reason: string): ResponseError => refusal(`Cannot rename '${name}': ${reason}.`);
  if (!project.file(facts.path)) throw decline("this file is ignored");
  if (kind === "function" && definitionsOf(view, name).length === 0)
    throw decline("it is no function that this file can call");
  const edits =
    kind === "function"
      ? project.renameEdits(name, newName)
      : variableRenameEdits(view, name, start, newName);
  if ("declined" in edits) throw decline(edits.declined);
  const foreign = edits.find(({ path = facts.path }) => !indexed.analysis.files.get(path)?.file.lintable);
  if (foreign) throw decline(`${foreign.path} uses it, and is not the project's to change`);
  const isLocal = kind === "variable" && localUses(view, name, start).length > 0;
  const mention = isLocal ? undefined : outsideMentions()(name, indexed);
  if (mention) throw decline(`${relative(layout.root, mention)} mentions it, and is not linted with it`);
  return edits;
}
