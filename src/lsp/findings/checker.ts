import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import type { Document } from "../files/document.js";
import type { Group, OpenFiles } from "../files/open-files.js";
import type { Messages } from "../messages.js";
import { carriedOver, type Checked, checkedIn } from "./checked.js";

/** ShellCheck is not started between the keys of a word. */
const TYPING_PAUSE_MS = 150;

/** A pass over the open documents. Each promise settles early if the round is cancelled. */
interface Round {
  control: AbortController;
  edited: string | undefined;
  /** bashlint's own findings are there for the edited document, and then for the others. */
  first: Promise<void>;
  own: Promise<void>;
  all: Promise<void>;
}

/** Keeps the findings of the open documents up to date: bashlint's own first, then ShellCheck's. */
export class Checker {
  readonly #files: OpenFiles;
  readonly #messages: Messages;
  readonly #onChecked: (document: Document, checked: Checked | undefined) => void;
  readonly #latest = new Map<string, Checked | undefined>();
  #round: Round | undefined;

  constructor(
    files: OpenFiles,
    messages: Messages,
    onChecked: (document: Document, checked: Checked | undefined) => void,
  ) {
    this.#files = files;
    this.#messages = messages;
    this.#onChecked = onChecked;
  }

  /** Cancels the work in hand and starts anew, with the document that has been edited. */
  restart(edited?: string): void {
    this.stop();
    for (const uri of this.#latest.keys()) {
      if (this.#files.get(uri)) continue;
      this.#latest.delete(uri);
      this.#messages.recovered(uri);
    }
    const control = new AbortController();
    const { signal } = control;
    const quietly = (error: unknown): void => void (signal.aborted || this.#messages.failed("", error));
    const { documents } = this.#files;
    const [typedIn, others] = [
      documents.filter(({ uri }) => uri === edited),
      documents.filter(({ uri }) => uri !== edited),
    ];
    // Edits that have piled up by the next turn are taken together.
    const first = nextTurn()
      .then(() => this.#checkOwn(typedIn, signal))
      .catch(quietly);
    const own = first.then(() => this.#checkOwn(others, signal)).catch(quietly);
    const all = own.then(() => this.#checkRest([...typedIn, ...others], signal)).catch(quietly);
    this.#round = { control, edited, first, own, all };
  }

  stop(): void {
    this.#round?.control.abort();
  }

  /** A document's findings as it is now, once that much has been checked. */
  async findingsOf(uri: string, stage: "own" | "all"): Promise<Checked | undefined> {
    for (let round; round !== this.#round;) {
      round = this.#round;
      await (round?.edited === uri ? round.first : round?.own);
      if (stage === "all" && this.#latest.get(uri)?.awaitsShellCheck) await round?.all;
    }
    return this.#latest.get(uri);
  }

  async #checkOwn(documents: Document[], signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    for (const group of this.#files.groups(documents)) await this.#check(group, "own", signal);
  }

  /** One document at a time, so that a large one holds up no other's answer for longer than it must. */
  async #checkRest(documents: Document[], signal: AbortSignal): Promise<void> {
    const waiting = documents.filter(({ uri }) => this.#latest.get(uri)?.awaitsShellCheck);
    if (waiting.some(({ isSaved }) => !isSaved)) await sleep(TYPING_PAUSE_MS, undefined, { signal });
    for (const document of waiting) await this.#check(this.#files.groupOf(document), "all", signal);
  }

  async #check(group: Group, stage: "own" | "all", signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const { workspace, scope, documents } = group;
    try {
      const run = await (stage === "own"
        ? workspace.lintQuickly(scope, signal)
        : workspace.lint(scope, signal));
      signal.throwIfAborted();
      this.#messages.about(run);
      for (const [document, checked] of checkedIn(run, group, this.#files)) {
        const before = this.#latest.get(document.uri);
        if (checked && stage === "all") checked.awaitsShellCheck = false;
        if (checked?.awaitsShellCheck && before)
          checked.findings = [...checked.findings, ...carriedOver(before, checked)];
        if (!checked?.awaitsShellCheck) this.#messages.recovered(document.uri);
        this.#keep(document, checked);
      }
    } catch (error) {
      signal.throwIfAborted();
      for (const document of documents.values()) {
        this.#messages.failed(document.uri, error);
        if (stage === "own") this.#keep(document, undefined);
      }
    }
  }

  #keep(document: Document, checked: Checked | undefined): void {
    this.#latest.set(document.uri, checked);
    this.#onChecked(document, checked);
  }
}
