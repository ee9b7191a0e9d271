import type { Block } from "./outline.js";
import { forEachBlock } from "./outline.js";
import type { Filler, Stretch } from "./stretches.js";
import type { Outliner } from "./tree-sitter.js";

/**
 * Has tree-sitter outline `statements` with all but their keywords and operators masked: each run of
 * words becomes `x`, and comments, here-documents and function headers become blanks. An unreadable
 * statement becomes one `x`, and so does every inner statement if `hollow` is set.
 */
export function outlineMasked(
  outliner: Outliner,
  statements: Stretch[],
  hollow = false,
): Block[] | undefined {
  const origin = statements[0]?.start ?? 0;
  const commands = new Map<number, Pick<Block, "start" | "unreadableEnd">>();
  let masked = "";

  function write({ text, at }: Filler, unreadableEnd?: number): void {
    // A command keeps its offset, unless the filler before it needed more room, as in `((a);b)`.
    masked += " ".repeat(at === undefined ? 1 : Math.max(at - origin - masked.length, masked ? 1 : 0));
    if (at !== undefined) commands.set(masked.length, { start: at, unreadableEnd });
    masked += text;
  }

  function writeStatement({ start, end, pieces, unreadable }: Stretch, hidden: boolean): void {
    if (unreadable || hidden) write({ text: "x", at: start }, end);
    else {
      for (const piece of pieces) {
        if ("pieces" in piece) writeStatement(piece, hollow);
        else write(piece);
      }
    }
    masked += ";";
  }

  for (const statement of statements) writeStatement(statement, false);
  const blocks: Block[] | undefined =
    masked === "x;" ? [{ kind: "leaf", start: 0, lists: [] }] : outliner(masked, false);
  if (blocks) forEachBlock(blocks, (block) => Object.assign(block, commands.get(block.start)));
  return blocks;
}
