import type { Block } from "./outline.js";
import type { Stretch } from "./stretches.js";
import type { Outliner } from "./tree-sitter.js";

/**
 * The commands of `statements`. An unreadable statement counts as one command, and so does every inner
 * statement if `hollow` is set. Undefined if tree-sitter finds an error.
 */
export function outlineMasked(
  outliner: Outliner,
  statements: Stretch[],
  hollow = false,
): Block[] | undefined {
  /** Adds a statement's commands to a list. False on an error. */
  function add(list: Block[], statement: Stretch, hidden: boolean): boolean {
    const { start, end, pieces, unreadable } = statement;
    if (unreadable || hidden) list.push({ kind: "leaf", start, lists: [], unreadableEnd: end });
    else if (statement.hasCompound) return addCompounds(list, statement);
    else for (const piece of pieces) if ("kind" in piece) list.push(piece);
    return true;
  }

  /** tree-sitter is shown the statement's own keywords and operators, and an `x` for whatever stands between. */
  function addCompounds(list: Block[], { pieces }: Stretch): boolean {
    const originals: Originals = new Map();
    let masked = "";
    let inner: Block[] | undefined;
    for (const piece of pieces) {
      if ("pieces" in piece) {
        if (!inner) {
          originals.set(masked.length, (inner = []));
          masked += "x; ";
        }
        if (!add(inner, piece, hollow)) return false;
        continue;
      }
      inner = undefined;
      if ("kind" in piece) originals.set(masked.length, [piece]);
      else if (piece.at !== undefined) originals.set(masked.length, piece.at);
      masked += "kind" in piece ? "x " : `${piece.text} `;
    }
    const blocks = outliner(`${masked};`);
    if (blocks) unmask(list, blocks, originals);
    return blocks !== undefined;
  }

  const commands: Block[] = [];
  return statements.every((statement) => add(commands, statement, false)) ? commands : undefined;
}

/** By offset in a masked text: the commands that an `x` stands for, or where a compound command really starts. */
type Originals = Map<number, Block[] | number>;

function unmask(list: Block[], blocks: readonly Block[], originals: Originals): Block[] {
  for (const { kind, start, lists } of blocks) {
    // A command that is not in the text makes the conversion fail.
    const original = originals.get(start) ?? -1;
    if (typeof original !== "number") for (const command of original) list.push(command);
    else list.push({ kind, start: original, lists: lists.map((inner) => unmask([], inner, originals)) });
  }
  return list;
}
