import type { Block } from "./outline.js";
import type { Stretch } from "./stretches.js";
import type { Outliner } from "./tree-sitter.js";

/** Gives a masked statement's commands, given a way to find those of each statement inside it. */
type Unmask = (commandsOf: (inner: Stretch) => Block[]) => Block[];

/**
 * Shows tree-sitter a statement's own keywords and operators, and an `x` for whatever stands between
 * them: `if x; then x; fi`. Undefined if it finds an error even so.
 */
export function outlineMasked(outliner: Outliner, { pieces }: Stretch): Unmask | undefined {
  // By offset in the mask: where a command really starts, or the run of statements that an `x` stands for.
  const originals = new Map<number, number | Stretch[]>();
  let mask = "";
  let run: Stretch[] | undefined;
  for (const piece of pieces) {
    if ("text" in piece) {
      run = undefined;
      if (piece.at !== undefined) originals.set(mask.length, piece.at);
      mask += `${piece.text} `;
    } else if (run) run.push(piece);
    else {
      originals.set(mask.length, (run = [piece]));
      mask += "x; ";
    }
  }
  const outline = outliner.masked(`${mask};`);
  if (!outline) return undefined;
  return (commandsOf) => {
    const unmask = (blocks: Block[]): Block[] =>
      blocks.flatMap(({ kind, start, lists }) => {
        // A command that is not in the text makes the conversion fail.
        const original = originals.get(start) ?? -1;
        if (typeof original !== "number") return original.flatMap(commandsOf);
        return { kind, start: original, lists: lists.map(unmask) };
      });
    return unmask(outline);
  };
}
