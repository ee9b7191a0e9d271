import type { ClientCapabilities, Connection, Diagnostic } from "vscode-languageserver";
import type { Document } from "../files/document.js";
import { type Checked, diagnosticOf } from "./checked.js";

export function diagnosticsOf(checked: Checked | undefined): Diagnostic[] {
  return checked?.findings.map((finding) => diagnosticOf(finding, checked)) ?? [];
}

/** A client that cannot be told to ask again would miss ShellCheck's findings, and those that another file causes. */
export function pullsDiagnostics({ textDocument, workspace }: ClientCapabilities): boolean {
  return textDocument?.diagnostic !== undefined && workspace?.diagnostics?.refreshSupport === true;
}

/** Tells the client of findings that it has not seen: it is sent them, or asked to pull. */
export class Publisher {
  readonly #connection: Connection;
  readonly #pulls: boolean;
  readonly #sent = new Map<string, { version: number; json: string }>();

  constructor(connection: Connection, pulls: boolean) {
    this.#connection = connection;
    this.#pulls = pulls;
  }

  publish({ uri, version }: Document, checked: Checked | undefined): void {
    const diagnostics = diagnosticsOf(checked);
    const [sent, json] = [this.#sent.get(uri), JSON.stringify(diagnostics)];
    this.#sent.set(uri, { version, json });
    if (sent?.version === version && sent.json === json) return;
    if (!this.#pulls) void this.#connection.sendDiagnostics({ uri, version, diagnostics });
    // A client asks about a new version by itself.
    else if (sent?.version === version)
      this.#connection.languages.diagnostics.refresh().catch(() => undefined);
  }

  clear(uri: string): void {
    if (this.#sent.delete(uri) && !this.#pulls)
      void this.#connection.sendDiagnostics({ uri, diagnostics: [] });
  }
}
