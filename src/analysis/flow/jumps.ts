import type { Span } from "../../source/span.js";
import type { SimpleCommand, Word } from "../../syntax/nodes.js";
import { literalValue, soleExpansion } from "../tree/words.js";
import { either, type GraphWriter, type Loose, nowhere, type Outcome } from "./graph-writer.js";

export interface Loop {
  breaks: Loose[];
  continues: Loose[];
}

/** Where `break`, `continue`, `return` and `exit` lead in one function, file or subshell. */
export class Jumps {
  /** Those around the current command; innermost last. */
  readonly loops: Loop[] = [];
  /** The edges by which `return`, and in a subshell `exit`, leave. */
  left: Outcome = nowhere();
  readonly #graph: GraphWriter;
  readonly #isSubshell: boolean;

  constructor(graph: GraphWriter, isSubshell: boolean) {
    this.#graph = graph;
    this.#isSubshell = isSubshell;
  }

  /** Adds a choice between going on and the edges that it gives. */
  mayLeave(span: Span): Loose[] {
    const { succeeded, failed } = this.#graph.split({ effect: "branch" }, span);
    this.#graph.loose = succeeded;
    return failed;
  }

  /** Adds a command after which the next one does not run, if this is one. */
  add(command: SimpleCommand, name: string, args: Word[]): boolean {
    const graph = this.#graph;
    const [first] = args;
    if (name === "break" || name === "continue") {
      const levels = Number(literalValue(first) ?? 1) || 1;
      const loop = this.loops.at(-Math.min(levels, this.loops.length));
      if (!loop) return false;
      const { succeeded } = graph.split({ effect: "builtin", name }, command, "succeeds");
      (name === "break" ? loop.breaks : loop.continues).push(...succeeded);
      return true;
    }
    const replacesShell = name === "exec" && args.some((word) => !literalValue(word)?.startsWith("-"));
    if (name !== "return" && name !== "exit" && !replacesShell) return false;
    const given = replacesShell ? undefined : first ? literalValue(first) : "last";
    const passesOn = given === "last" || soleExpansion(first)?.name === "?";
    const status = passesOn ? "last" : /^\d+$/.test(given ?? "") ? Number(given) % 256 : undefined;
    const only = typeof status !== "number" ? undefined : status === 0 ? "succeeds" : "fails";
    const effect = name === "return" ? name : "exit";
    const outcome = graph.split({ effect, status, ...(replacesShell && { byExec: true }) }, command, only);
    if (name === "return" || this.#isSubshell) this.left = either(this.left, outcome);
    return true;
  }
}
