/** A command as tree-sitter found it. */
export interface Block {
  kind: "leaf" | "group" | "subshell" | "if" | "while" | "for" | "case";
  start: number;
  /** The commands of each list inside it: a condition, a body, a case item and so on. */
  lists: Block[][];
  /** Set on the block that stands for an unreadable statement. */
  unreadableEnd?: number;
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
  ["variable_assignment", "leaf"],
  ["variable_assignments", "leaf"],
  ["declaration_command", "leaf"],
  ["unset_command", "leaf"],
  ["test_command", "leaf"],
  ["compound_statement", "group"],
  ["subshell", "subshell"],
  ["if_statement", "if"],
  ["while_statement", "while"],
  ["for_statement", "for"],
  ["c_style_for_statement", "for"],
  ["case_statement", "case"],
]);

/**
 * Nodes whose commands join the list around them. tree-sitter's grouping of these is not bash's:
 * a redirect wraps all of `a || b`, and what follows `<<END` hangs inside the here-document.
 */
const TRANSPARENT = new Set([
  "list",
  "pipeline",
  "negated_command",
  "redirected_statement",
  "heredoc_redirect",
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
export function outline(cursor: Cursor, text: string, offset: number): Block[] {
  const commands: Block[] = [];
  const outer: Block[][][] = [];
  let lists = [commands];
  let isFirstRedirected = false;
  if (!cursor.gotoFirstChild()) return commands;
  for (;;) {
    const type = cursor.nodeType;
    // Redirects with no command before them are a command.
    let kind = isFirstRedirected && type.endsWith("_redirect") ? "leaf" : KINDS.get(type);
    isFirstRedirected = type === "redirected_statement";
    let inner: Block[][] | undefined;
    if (kind) {
      const start = cursor.startIndex;
      // To tree-sitter, `(( … ))` is a kind of group.
      if (kind === "group" && text[start] === "(") kind = "leaf";
      if (kind !== "leaf") inner = [[]];
      lists.at(-1)?.push({ kind, start: offset + start, lists: inner ?? [] });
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
