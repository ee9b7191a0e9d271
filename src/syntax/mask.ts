import type { Block } from "./outline.js";
import type { Filler, Stretch } from "./skim.js";
import type { Outliner } from "./tree-sitter.js";

/**
 * Has tree-sitter outline `statements` with all but their keywords and operators masked: each run of
 * words becomes `x`, and comments, here-documents and function headers become blanks.
 */
export function outlineMasked(outliner: Outliner, statements: Stretch[]): Block[] | undefined {
  const origin = statements[0]?.start ?? 0;
  const commands = new Map<number, Pick<Block, "start" | "unreadableEnd">>();
  let masked = "";

  function write({ text, at }: Filler, unreadableEnd?: number): void {
    if (at !== undefined) {
      // A command keeps its offset, unless the filler before it needed more room, as in `((a);b)`.
      masked += " ".repeat(Math.max(at - origin - masked.length, 1));
      commands.set(masked.length, { start: at, unreadableEnd });
    }
    masked += at === undefined ? ` ${text}` : text;
  }

  function writeStatement({ start, end, pieces, unreadable }: Stretch): void {
    if (unreadable) write({ text: "x", at: start }, end);
    else for (const piece of pieces) ("pieces" in piece ? writeStatement : write)(piece as Stretch & Filler);
    masked += ";";
  }

  statements.forEach(writeStatement);
  const blocks = outliner(masked);
  if (blocks) forEachBlock(blocks, (block) => Object.assign(block, commands.get(block.start)));
  return blocks;
}

export function forEachBlock(blocks: Block[], visit: (block: Block) => void): void {
  const pending = [blocks];
  for (let list = pending.pop(); list; list = pending.pop()) {
    for (const block of list) {
      visit(block);
      for (const inner of block.lists) pending.push(inner);
    }
  }
}
