import { createRequire } from "node:module";
import type { Block, Cursor } from "./outline.js";
import { outline } from "./outline.js";
import { tuneV8 } from "./v8-tuning.js";

export type Backend = "native" | "wasm";

/** Has tree-sitter parse a text, and gives its commands. Undefined if tree-sitter finds an error. */
export interface Outliner {
  /** For real text, which starts at `offset` in its file. Also undefined if tree-sitter falls far behind. */
  asWritten(text: string, offset: number): Block[] | undefined;
  masked(mask: string): Block[] | undefined;
}

interface Tree {
  rootNode: { hasError: boolean };
  walk(): Cursor & { delete?(): void };
  delete?(): void;
}

/** Asked now and then during a parse, with the number of bytes of UTF-16 read. True ends the parse. */
type GiveUp = (bytesRead: number, hasError: boolean) => boolean;

interface NativeParser {
  setLanguage(language: unknown): void;
  parse(text: string, old: null, options: { bufferSize: number; progressCallback: GiveUp }): Tree | null;
  reset(): void;
}

// tree-sitter takes quadratic time on some valid code, such as a here-document's long line of expansions.
// These allow many times its usual pace. Giving up never changes a tree: it only leads to masking.
const GRACE_MS = 50;
const MS_PER_BYTE = 0.002;

// The grammar's C scanner calls isdigit() on whole code points, which reads out of bounds.
const NOT_ASCII = /[^\t\n -~]/g;

function outlinerOf(
  parser: { reset(): void },
  parse: (text: string, giveUp: GiveUp) => Tree | null,
): Outliner {
  let deadline = Infinity;
  // One for all parses, as the native binding never frees a callback. It stops at the first error, as
  // tree-sitter's recovery is slow and is never used.
  const giveUp: GiveUp = (bytesRead, hasError) =>
    hasError || performance.now() > deadline + bytesRead * MS_PER_BYTE;

  function read(text: string, offset: number, graceMs: number): Block[] | undefined {
    deadline = performance.now() + graceMs;
    const tree = parse(text.replace(NOT_ASCII, "%"), giveUp);
    if (!tree) {
      // Or the next parse would resume this one.
      parser.reset();
      return undefined;
    }
    const cursor = tree.walk();
    const blocks = tree.rootNode.hasError ? undefined : outline(cursor, text, offset);
    // WebAssembly memory is not garbage collected.
    cursor.delete?.();
    tree.delete?.();
    return blocks;
  }

  return {
    asWritten: (text, offset) => read(text, offset, GRACE_MS),
    masked: (mask) => read(mask, 0, Infinity),
  };
}

const require = createRequire(import.meta.url);

function loadNative(): Outliner {
  const Parser = require("tree-sitter") as new () => NativeParser;
  const parser = new Parser();
  // Given the grammar's `nodeTypeInfo` too, the binding would compile a class for each type of node.
  parser.setLanguage({ language: (require("tree-sitter-bash") as { language: unknown }).language });
  return outlinerOf(parser, (text, giveUp) =>
    parser.parse(text, null, { bufferSize: 4096, progressCallback: giveUp }),
  );
}

async function loadWasm(): Promise<Outliner> {
  const { Language, Parser } = await import("web-tree-sitter");

  await Parser.init();
  const parser = new Parser();
  parser.setLanguage(await Language.load(require.resolve("tree-sitter-bash/tree-sitter-bash.wasm")));
  return outlinerOf(parser, (text, giveUp) =>
    parser.parse(text, null, { progressCallback: (state) => giveUp(state.currentOffset, state.hasError) }),
  );
}

export async function loadOutliner(backend: Backend): Promise<Outliner> {
  tuneV8(backend);
  return backend === "native" ? loadNative() : loadWasm();
}
