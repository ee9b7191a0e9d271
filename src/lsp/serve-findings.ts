import {
  type CancellationToken,
  type ClientCapabilities,
  type CodeAction,
  CodeActionKind,
  type Connection,
  DocumentDiagnosticReportKind,
  LSPErrorCodes,
  MessageType,
  ResponseError,
} from "vscode-languageserver/node";
import { reasonOf } from "../source/input-error.js";
import type { OpenFiles } from "./files/open-files.js";
import type { Checker } from "./findings/checker.js";
import { findingsAt, FIX_ALL, mayFixAll, quickFixes } from "./findings/code-actions.js";
import { fixFile } from "./findings/file-fixes.js";
import { fixAll } from "./findings/fix-all.js";
import { diagnosticsOf, pullsDiagnostics } from "./findings/publisher.js";
import type { Messages } from "./messages.js";

/** Answers the requests for diagnostics and for code actions. */
export function serveFindings(
  connection: Connection,
  client: ClientCapabilities,
  { files, checker, messages }: { files: OpenFiles; checker: Checker; messages: Messages },
): void {
  connection.languages.diagnostics.on(async ({ textDocument: { uri } }) => ({
    kind: DocumentDiagnosticReportKind.Full,
    items: diagnosticsOf(await checker.findingsOf(uri, pullsDiagnostics(client) ? "own" : "all")),
  }));

  const withEdit = async (action: CodeAction, token: CancellationToken): Promise<CodeAction> => {
    const { uri, version } = action.data as { uri: string; version: number };
    const control = new AbortController();
    token.onCancellationRequested(() =>
      control.abort(new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.")),
    );
    const checked = await checker.findingsOf(uri, "all");
    const document = files.get(uri);
    const edit = document && checked && (await fixAll(files.groupOf(document), checked, control.signal));
    if (files.get(uri)?.version !== version)
      throw new ResponseError(LSPErrorCodes.ContentModified, "The text has changed.");
    return { ...action, edit: edit ?? { changes: {} } };
  };
  const resolvesEdits = client.textDocument?.codeAction?.resolveSupport?.properties.includes("edit");

  connection.onCodeAction(async ({ textDocument: { uri }, range, context: { only } }, token) => {
    const isWanted = (kind: string): boolean =>
      only?.some((some) => `${kind}.`.startsWith(`${some}.`)) ?? true;
    const version = files.get(uri)?.version;
    let checked = await checker.findingsOf(uri, "own");
    if (checked && findingsAt(checked, range).some(({ shellcheckLevel }) => shellcheckLevel))
      checked = await checker.findingsOf(uri, "all");
    const document = files.get(uri);
    if (!checked || !document || document.version !== version) return [];
    const actions = isWanted(CodeActionKind.QuickFix) ? await quickFixes(checked, document, range) : [];
    if (!isWanted(FIX_ALL) || !mayFixAll(checked)) return actions;
    const all = { title: "Apply all of bashlint's safe fixes", kind: FIX_ALL, data: { uri, version } };
    // It takes several runs, so it is put off until it is chosen, unless it was asked for by name.
    return [...actions, resolvesEdits && !only ? all : await withEdit(all, token)];
  });
  connection.onCodeActionResolve((action, token) =>
    action.kind === FIX_ALL && !action.edit ? withEdit(action, token) : action,
  );

  connection.onExecuteCommand(({ arguments: [uri, action] = [] }) => {
    try {
      fixFile(files.get(String(uri)), action);
    } catch (error) {
      messages.show(reasonOf(error), MessageType.Error);
    }
    files.refresh();
    checker.restart();
    return null;
  });
}
