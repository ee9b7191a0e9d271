import type { ClientCapabilities, Connection, TextDocumentPositionParams } from "vscode-languageserver";
import { memoize } from "../analysis/memo.js";
import { InputError } from "../source/input-error.js";
import type { OpenFiles } from "./files/open-files.js";
import { completionsAt } from "./help/completion.js";
import { hoverAt } from "./help/hover.js";
import { signatureAt } from "./help/signature.js";
import { definitionsAt, referencesAt } from "./names/navigation.js";
import { prepareRename, rename } from "./names/rename.js";
import { documentSymbols, flattened, workspaceSymbols } from "./names/symbols.js";
import { indexOf, type View, viewFrom } from "./names/view.js";

/** Answers the requests that the index serves: navigation, renaming, symbols, and help from usage comments. */
export function serveNames(connection: Connection, client: ClientCapabilities, files: OpenFiles): void {
  // One keystroke brings several requests, which share a view.
  const viewsAt = memoize<number, (uri: string) => Promise<View | undefined>>(
    () =>
      memoize(async (uri: string) => {
        const document = files.get(uri);
        return document && viewFrom(document, files);
      }, 1),
    1,
  );
  const viewOf = (uri: string): Promise<View | undefined> => viewsAt(files.revision)(uri);
  const atCursor =
    <Params extends TextDocumentPositionParams, Answer>(
      answer: (view: View, offset: number, params: Params) => Answer,
    ) =>
    async (params: Params): Promise<Answer | null> => {
      const view = await viewOf(params.textDocument.uri);
      return view ? answer(view, view.places.positions.offset(params.position), params) : null;
    };

  connection.onDefinition(atCursor(definitionsAt));
  connection.onReferences(
    atCursor((view, offset, { context }) => referencesAt(view, offset, context.includeDeclaration)),
  );
  connection.onPrepareRename(atCursor(prepareRename));
  connection.onRenameRequest(atCursor((view, offset, { newName }) => rename(view, offset, newName)));
  connection.onHover(atCursor(hoverAt));
  connection.onCompletion(atCursor(completionsAt));
  connection.onSignatureHelp(atCursor(signatureAt));

  connection.onDocumentSymbol(async ({ textDocument: { uri } }) => {
    const view = await viewOf(uri);
    const symbols = view ? documentSymbols(view) : [];
    return client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport
      ? symbols
      : flattened(symbols, uri);
  });
  connection.onWorkspaceSymbol(async ({ query }) => {
    const projects = [];
    for (const part of files.everything()) projects.push(...(await indexOf(part).catch(noneIfEmpty)));
    return workspaceSymbols(projects, query, files);
  });
}

/** A folder need not hold a shell file. */
function noneIfEmpty(error: unknown): [] {
  if (error instanceof InputError) return [];
  throw error;
}
