import type { Block } from "./outline.js";
import type { Stretch } from "./stretches.js";
import type { Outliner } from "./tree-sitter.js";

/** What may stand between two commands of one run. */
const JOINERS = new Set([";", " &&", " ||"]);

/**
 * Has tree-sitter outline `statements` with all but their keywords and operators masked, as its time goes by the
 * token. Each run of commands that hold only words becomes one `x`; comments, here-documents and function headers
 * are left out. An unreadable statement counts as such a command, and so does every inner statement if `hollow` is set.
 */
export function outlineMasked(
  outliner: Outliner,
  statements: Stretch[],
  hollow = false,
): Block[] | undefined {
  /** By offset in the masked text: the commands of a run, or where a compound command really starts. */
  const originals = new Map<number, Block[] | number>();
  let masked = "";
  let run: Block[] | undefined;
  let sinceRun = "";

  function writeLeaf(leaf: Block): void {
    if (run && JOINERS.has(sinceRun)) run.push(leaf);
    else {
      masked += sinceRun;
      originals.set(masked.length + 1, (run = [leaf]));
      masked += " x";
    }
    sinceRun = "";
  }

  function writeStatement({ start, end, pieces, unreadable }: Stretch, hidden: boolean): void {
    if (unreadable || hidden) writeLeaf({ kind: "leaf", start, lists: [], unreadableEnd: end });
    else {
      for (const piece of pieces) {
        if ("pieces" in piece) writeStatement(piece, hollow);
        else if ("kind" in piece) writeLeaf(piece);
        else {
          if (piece.at !== undefined) originals.set(masked.length + sinceRun.length + 1, piece.at);
          sinceRun += ` ${piece.text}`;
        }
      }
    }
    sinceRun += ";";
  }

  function unmask(blocks: readonly Block[]): Block[] {
    const unmasked: Block[] = [];
    for (const { kind, start, lists } of blocks) {
      // A command that is not in the text makes the conversion fail.
      const original = originals.get(start) ?? -1;
      if (typeof original === "number") unmasked.push({ kind, start: original, lists: lists.map(unmask) });
      else for (const leaf of original) unmasked.push(leaf);
    }
    return unmasked;
  }

  for (const statement of statements) writeStatement(statement, false);
  masked += sinceRun;
  if (masked === " x;") return run;
  const blocks = outliner(masked);
  return blocks && unmask(blocks);
}
