import { Writable } from "node:stream";
import {
  CodeActionKind,
  type Connection,
  createConnection,
  type InitializeParams,
  type ServerCapabilities,
  TextDocuments,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { isCode } from "../config/code.js";
import type { LintOptions } from "../runner/options.js";
import { openSession, type Session } from "../runner/session.js";
import { VERSION } from "../source/installation.js";
import { pathOf } from "./files/document.js";
import { OpenFiles } from "./files/open-files.js";
import { Watcher } from "./files/watcher.js";
import { Checker } from "./findings/checker.js";
import { FIX_ALL } from "./findings/code-actions.js";
import { FIX_FILE } from "./findings/file-fixes.js";
import { Publisher, pullsDiagnostics } from "./findings/publisher.js";
import { Messages } from "./messages.js";
import { serveFindings } from "./serve-findings.js";
import { serveNames } from "./serve-names.js";

/** A checkout or a save changes files in several steps. */
const SETTLE_MS = 50;

/** Speaks the Language Server Protocol on standard input and output. The connection ends the process. */
export function serve(options: LintOptions): Promise<never> {
  const session = openSession(options);
  const connection = createConnection(process.stdin, takeStandardOutput());
  const messages = new Messages(connection);
  // What a plugin throws from a timer would end a run of the command line. An editor's server must go on.
  process.removeAllListeners("uncaughtException");
  process.on("uncaughtException", (error) => messages.failed("", error));

  connection.onInitialize((params) => {
    session.trusted = (params.initializationOptions as { trusted?: unknown } | null)?.trusted === true;
    start(connection, session, messages, params);
    return { capabilities: capabilitiesFor(params), serverInfo: { name: "bashlint", version: VERSION } };
  });
  connection.listen();
  return new Promise(() => undefined);
}

/** Whatever else writes there, such as a plugin's `console.log`, goes to standard error and spoils no message. */
function takeStandardOutput(): Writable {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  return new Writable({ write: (chunk: Buffer, _, done) => void write(chunk, () => done()) });
}

function start(connection: Connection, session: Session, messages: Messages, params: InitializeParams): void {
  const { capabilities: client, workspaceFolders, rootUri } = params;
  const changed = new Set<string>();
  const watcher = new Watcher(
    (path) => {
      if (changed.size === 0) setTimeout(() => (heed([...changed]), changed.clear()), SETTLE_MS);
      changed.add(path);
    },
    (reason) => messages.warn(`Some changes on disk will be missed until a file is saved: ${reason}.`),
  );
  const files = new OpenFiles(session, watcher);
  const publisher = new Publisher(connection, pullsDiagnostics(client));
  const checker = new Checker(files, messages, (document, checked) => publisher.publish(document, checked));
  const heed = (paths: readonly string[]): void => {
    if (paths.some((path) => files.isStale(path))) files.refresh();
    // A plugin is read anew for every run.
    else if (!session.trusted || !paths.some(isCode)) return;
    checker.restart();
  };
  files.changeFolders(workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []), []);

  const texts = new TextDocuments(TextDocument);
  texts.onDidChangeContent(({ document }) => {
    files.put(document);
    checker.restart(document.uri);
  });
  texts.onDidSave(({ document }) => {
    files.refresh();
    checker.restart(document.uri);
  });
  texts.onDidClose(({ document: { uri } }) => {
    files.close(uri);
    publisher.clear(uri);
    checker.restart();
  });
  texts.listen(connection);
  connection.onDidChangeWatchedFiles(({ changes }) => heed(changes.flatMap(({ uri }) => pathOf(uri) ?? [])));
  connection.onShutdown(() => {
    checker.stop();
    watcher.reset();
  });
  connection.onInitialized(() => {
    if (!client.workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      files.changeFolders(
        added.map(({ uri }) => uri),
        removed.map(({ uri }) => uri),
      );
      checker.restart();
    });
  });

  serveFindings(connection, client, { files, checker, messages });
  serveNames(connection, client, files);
}

function capabilitiesFor({ capabilities: client }: InitializeParams): ServerCapabilities {
  return {
    positionEncoding: "utf-16",
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    ...(pullsDiagnostics(client) && {
      diagnosticProvider: {
        identifier: "bashlint",
        interFileDependencies: true,
        workspaceDiagnostics: false,
      },
    }),
    codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL], resolveProvider: true },
    executeCommandProvider: { commands: [FIX_FILE] },
    definitionProvider: true,
    referencesProvider: true,
    renameProvider: client.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
    hoverProvider: true,
    completionProvider: { triggerCharacters: [":", "-"] },
    signatureHelpProvider: { triggerCharacters: [" "] },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}
