import { type Connection, MessageType, ShowMessageNotification } from "vscode-languageserver/node";
import type { Run } from "../runner/findings/run.js";
import { InputError, reasonOf } from "../source/input-error.js";
import { printable } from "../source/printable.js";

/** These mean that something goes unchecked until the user acts. Other notices go to the log. */
const SHOWN_NOTICES = new Set(["shellcheck-missing", "bash-missing", "config-not-read"]);

/** Tells the user each thing once, however many keystrokes run into it. */
export class Messages {
  readonly #connection: Connection;
  readonly #told = new Set<string>();
  /** The failures that stand, by what they have stopped. */
  readonly #failures = new Map<string, string>();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  warn(message: string): void {
    if (this.#isNews(message)) this.show(message, MessageType.Warning);
  }

  about({ projects, notices }: Run): void {
    for (const { config } of projects.map(({ layout }) => layout)) {
      if (config.leftOut.length === 0) continue;
      this.warn(`This workspace is not trusted, so its code is not run: ${config.leftOut.join(", ")}.`);
    }
    for (const { code, message } of notices) {
      if (SHOWN_NOTICES.has(code)) this.warn(message);
      else if (this.#isNews(message)) this.#connection.console.info(printable(message));
    }
  }

  /** It is told again only if it comes back after `recovered`. */
  failed(subject: string, error: unknown): void {
    const isBug = !(error instanceof InputError);
    const message = isBug ? `internal error: ${reasonOf(error)}` : error.message;
    if (![...this.#failures.values()].includes(message)) {
      this.show(message, MessageType.Error);
      if (isBug && error instanceof Error) this.#connection.console.error(error.stack ?? message);
    }
    this.#failures.set(subject, message);
  }

  recovered(subject: string): void {
    this.#failures.delete(subject);
  }

  show(message: string, type: MessageType): void {
    // VS Code would make a link of `[text](command:…)`, and a message may quote a project's files.
    const text = `bashlint: ${printable(message).replaceAll("](", "] (")}`;
    void this.#connection.sendNotification(ShowMessageNotification.type, { type, message: text });
  }

  #isNews(message: string): boolean {
    return this.#told.size < this.#told.add(message).size;
  }
}
