import type { Leaf } from "./leaves.js";

/** A command as tree-sitter found it. */
export interface Block {
  kind: "leaf" | "group" | "subshell" | "if" | "while" | "for" | "case";
  start: number;
  /** The commands of each list inside it: a condition, a body, a case item and so on. */
  lists: Block[][];
  /** Set on the filler that stands for an unreadable statement. */
  unreadableEnd?: number;
  /** The command itself, where the skim's reading of it can be kept. */
  leaf?: Leaf | undefined;
}

/** What the native and the WebAssembly tree cursors have in common. */
export interface Cursor {
  readonly nodeType: string;
  readonly startIndex: number;
  gotoFirstChild(): boolean;
  gotoNextSibling(): boolean;
  gotoParent(): boolean;
}

const KINDS = new Map<string, Block["kind"]>([
  ["command", "leaf"],
  ["compound_statement", "group"],
  ["subshell", "subshell"],
  ["if_statement", "if"],
  ["while_statement", "while"],
  ["for_statement", "for"],
  ["case_statement", "case"],
]);

/** Nodes whose commands join the list around them. The invalid `a b() { c; }` is masked into a function. */
const TRANSPARENT = new Set([
  "list",
  "function_definition",
  "do_group",
  "elif_clause",
  "else_clause",
  "case_item",
]);

const STARTS_LIST = new Set(["then", "elif_clause", "else_clause", "do_group", "case_item"]);

/**
 * The commands of a tree, in one walk that never enters a word: each step of the cursor crosses into
 * the binding. It does not recurse, as a chain of `&&` is a tree as deep as the chain is long.
 */
export function outline(cursor: Cursor): Block[] {
  const commands: Block[] = [];
  const outer: Block[][][] = [];
  let lists = [commands];
  if (!cursor.gotoFirstChild()) return commands;
  for (;;) {
    const type = cursor.nodeType;
    const kind = KINDS.get(type);
    let inner: Block[][] | undefined;
    if (kind) {
      if (kind !== "leaf") inner = [[]];
      lists.at(-1)?.push({ kind, start: cursor.startIndex, lists: inner ?? [] });
    } else {
      if (STARTS_LIST.has(type)) lists.push([]);
      if (TRANSPARENT.has(type)) inner = lists;
    }
    if (inner && cursor.gotoFirstChild()) {
      outer.push(lists);
      lists = inner;
      continue;
    }
    while (!cursor.gotoNextSibling()) {
      const parent = outer.pop();
      if (!parent) return commands;
      lists = parent;
      cursor.gotoParent();
    }
  }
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
