import type { CommandSubstitution, Node, ProcessSubstitution, Word } from "../../syntax/nodes.js";
import { traverse } from "../../syntax/walk.js";
import type { Idioms } from "../project/idioms.js";
import { writesOf } from "../tree/variables/writes.js";
import * as effects from "./effects.js";
import type { GraphWriter } from "./graph-writer.js";
import type { StepOf } from "./graph.js";

/** Adds the steps of a substitution's commands. */
type Substitute = (
  kind: "substitution" | "process",
  node: CommandSubstitution | ProcessSubstitution,
) => StepOf<"fork">;

/** Adds the steps that come before a command's own: its words are expanded, and its variables written. */
export class WordSteps {
  readonly #graph: GraphWriter;
  readonly #idioms: Idioms;
  readonly #substitute: Substitute;

  constructor(graph: GraphWriter, idioms: Idioms, substitute: Substitute) {
    this.#graph = graph;
    this.#idioms = idioms;
    this.#substitute = substitute;
  }

  /** Adds what expanding a word does. Gives its last command substitution. */
  expand(root: Node): StepOf<"fork"> | undefined {
    let last: StepOf<"fork"> | undefined;
    traverse(root, (node) => {
      switch (node.type) {
        case "CommandSubstitution":
          last = this.#substitute("substitution", node);
          return false;
        case "ProcessSubstitution":
          this.#substitute("process", node);
          return false;
        case "ArithmeticExpansion":
          last = this.arithmetic(node, node.expression) ?? last;
          return false;
        case "Redirect":
          this.add(effects.descriptorEffects(node));
          return true;
        case "Assignment":
          if (node.subscript) this.add(effects.mentionsIn(node.subscript));
          return true;
        case "ParameterExpansion": {
          this.add(effects.expansionEffects(node));
          const { subscript, operand } = node;
          if (!operand || !effects.allowsForAbsence(node)) return true;
          if (subscript) this.expand(subscript);
          last = this.#graph.within({ conditional: true }, () => this.expand(operand)) ?? last;
          this.write(node);
          return false;
        }
        default:
          return true;
      }
    });
    return last;
  }

  arithmetic(owner: Node, expression: Word, writesOnly = false): StepOf<"fork"> | undefined {
    const last = this.expand(expression);
    if (!writesOnly) this.add(effects.arithmeticReads(expression));
    this.write(owner);
    return last;
  }

  write(node: Node): void {
    for (const write of writesOf(node, this.#idioms)) this.add(effects.writeEffects(write));
  }

  add(placed: readonly effects.Placed[]): void {
    for (const [effect, where] of placed) this.#graph.add(effect, where);
  }
}
