import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { onTestFinished } from "vitest";
import { until } from "../support/project.js";

export const QUICK = ["--no-shellcheck"];

export const CAPABILITIES = {
  textDocument: {
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    rename: { prepareSupport: true },
    codeAction: { resolveSupport: { properties: ["edit"] } },
  },
  workspace: { workspaceFolders: true },
};

/** The built server, started in a test project and spoken to as an editor does. Files go by their names in the project. */
export async function editor(p, { flags = QUICK, folders = ["."], env = {}, ...initialize } = {}) {
  const child = p.start(["--lsp", "--stdio", ...flags], { env });
  const connection = createMessageConnection(child.stdout, child.stdin);
  onTestFinished(async () => {
    // Its answer shows that all that was sent has been written.
    if (child.exitCode === null) await connection.sendRequest("shutdown");
    child.kill();
  });
  const uri = (name) => (name.startsWith("untitled:") ? name : pathToFileURL(p.path(name)).href);
  const nameOf = (address) => decodeURIComponent(address.replace(`${uri(".")}/`, ""));
  const documents = new Map();
  const published = [];
  const messages = [];
  const asked = [];
  connection.onNotification("textDocument/publishDiagnostics", (params) => void published.push(params));
  connection.onNotification("window/showMessage", ({ message }) => void messages.push(message));
  connection.onRequest((method) => (asked.push(method), null));
  connection.listen();

  const textOf = (name) => documents.get(name) ?? TextDocument.create(uri(name), "", 0, p.read(name));
  const self = {
    child,
    uri,
    published,
    messages,
    asked,
    request: (method, params) => connection.sendRequest(method, params),
    notify: (method, params) => void connection.sendNotification(method, params),
    text: (name) => textOf(name).getText(),
    open(name, text = p.read(name), languageId = "shellscript") {
      documents.set(name, TextDocument.create(uri(name), languageId, 1, text));
      self.notify("textDocument/didOpen", { textDocument: { uri: uri(name), languageId, version: 1, text } });
    },
    /** Replaces the first `old` with `text`. */
    edit(name, old, text) {
      const document = documents.get(name);
      const start = document.getText().indexOf(old);
      if (start === -1) throw new Error(`${name} has no '${old}'`);
      const range = { start: document.positionAt(start), end: document.positionAt(start + old.length) };
      const [contentChanges, version] = [[{ range, text }], document.version + 1];
      TextDocument.update(document, contentChanges, version);
      self.notify("textDocument/didChange", { textDocument: { uri: uri(name), version }, contentChanges });
    },
    close(name) {
      documents.delete(name);
      self.notify("textDocument/didClose", { textDocument: { uri: uri(name) } });
    },
    /** All the diagnostics of the text as it is now. */
    diagnostics: async (name) =>
      (await self.request("textDocument/diagnostic", { textDocument: { uri: uri(name) } })).items,
    rules: async (name) => (await self.diagnostics(name)).map(({ code }) => code),
    /** The rules of the diagnostics that were last pushed. */
    pushed: (name) => published.findLast((one) => one.uri === uri(name))?.diagnostics.map(({ code }) => code),
    untilPushed: (name, rules) => until(() => self.pushed(name)?.join() === rules.join()),
    /** A request at the `|` in a piece of the file's text. */
    at(name, marked, method, more = {}) {
      const start = self.text(name).indexOf(marked.replace("|", ""));
      if (start === -1) throw new Error(`${name} has no '${marked}'`);
      const position = textOf(name).positionAt(start + marked.indexOf("|"));
      const where = { textDocument: { uri: uri(name) }, position, range: { start: position, end: position } };
      return self.request(`textDocument/${method}`, { ...where, ...more });
    },
    actions: (name, marked, only = undefined) =>
      self.at(name, marked, "codeAction", { context: { diagnostics: [], only } }),
    /** A location as "name:line text". */
    shown: ({ uri: address, range }) =>
      `${nameOf(address)}:${range.start.line + 1} ${textOf(nameOf(address)).getText(range)}`.trim(),
    /** The texts that a workspace edit would leave. */
    applied: ({ changes }) =>
      Object.fromEntries(
        Object.entries(changes).map(([address, edits]) => [
          nameOf(address),
          TextDocument.applyEdits(textOf(nameOf(address)), edits),
        ]),
      ),
  };
  const { capabilities } = await self.request("initialize", {
    processId: process.pid,
    rootUri: null,
    workspaceFolders: folders.map((name) => ({ uri: uri(name), name })),
    capabilities: CAPABILITIES,
    ...initialize,
  });
  self.notify("initialized", {});
  return { ...self, capabilities };
}
