import { createRequire } from "node:module";
import type { Block, Cursor } from "./outline.js";
import { outline } from "./outline.js";
import { tuneV8 } from "./v8-tuning.js";

export type Backend = "native" | "wasm";

/** Parses a masked text with tree-sitter and gives its commands. Undefined if tree-sitter finds an error. */
export type Outliner = (masked: string) => readonly Block[] | undefined;

interface Tree {
  rootNode: { hasError: boolean };
  walk(): Cursor & { delete?(): void };
  delete?(): void;
}

interface NativeParser {
  setLanguage(language: unknown): void;
  parse(text: string, old: null, options: object): Tree | null;
  reset(): void;
}

/** `parse` gives up at the first error, as tree-sitter's recovery is slow and is never used. */
function outlinerOf(parser: { reset(): void }, parse: (masked: string) => Tree | null): Outliner {
  return (masked) => {
    const tree = parse(masked);
    if (!tree) {
      // Or the next parse would resume this one.
      parser.reset();
      return undefined;
    }
    const cursor = tree.walk();
    const blocks = tree.rootNode.hasError ? undefined : outline(cursor);
    // WebAssembly memory is not garbage collected.
    cursor.delete?.();
    tree.delete?.();
    return blocks;
  };
}

const require = createRequire(import.meta.url);

function loadNative(): Outliner {
  const Parser = require("tree-sitter") as new () => NativeParser;
  const parser = new Parser();
  // Given the grammar's `nodeTypeInfo` too, the binding would compile a class for each type of node.
  parser.setLanguage({ language: (require("tree-sitter-bash") as { language: unknown }).language });
  // All parses share one callback: the binding never frees it.
  const options = { bufferSize: 4096, progressCallback: (_: number, hasError: boolean) => hasError };
  return outlinerOf(parser, (masked) => parser.parse(masked, null, options));
}

async function loadWasm(): Promise<Outliner> {
  const { Language, Parser } = await import("web-tree-sitter");

  await Parser.init();
  const parser = new Parser();
  parser.setLanguage(await Language.load(require.resolve("tree-sitter-bash/tree-sitter-bash.wasm")));
  return outlinerOf(parser, (masked) =>
    parser.parse(masked, null, { progressCallback: (state) => state.hasError }),
  );
}

const MAX_REMEMBERED = 2000;
const MAX_REMEMBERED_LENGTH = 500;

/** Once masked, most statements are one of a few texts, such as `if x; then x; fi`. */
function remembering(outliner: Outliner): Outliner {
  const known = new Map<string, readonly Block[] | undefined>();
  return (masked) => {
    if (masked.length > MAX_REMEMBERED_LENGTH) return outliner(masked);
    if (!known.has(masked)) {
      if (known.size === MAX_REMEMBERED) known.clear();
      known.set(masked, outliner(masked));
    }
    return known.get(masked);
  };
}

export async function loadOutliner(backend: Backend): Promise<Outliner> {
  tuneV8(backend);
  return remembering(backend === "native" ? loadNative() : await loadWasm());
}
