import { createRequire } from "node:module";
import type { Block, Cursor } from "./outline.js";
import { outline } from "./outline.js";
import { tuneV8 } from "./v8-tuning.js";

export type Backend = "native" | "wasm";

/**
 * Parses a text with tree-sitter and gives its commands. Undefined if tree-sitter finds an error
 * or, when `impatient`, falls behind.
 */
export type Outliner = (text: string, impatient: boolean) => Block[] | undefined;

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

// tree-sitter takes quadratic time on some valid code, such as many lines of `a | b | c`. These are
// several times its usual pace. Giving up never changes a tree: it only leads to masking.
const GRACE_MS = 50;
const MS_PER_BYTE = 0.002;

// The grammar's C scanner calls isdigit() on whole code points, which reads out of bounds.
const NOT_ASCII = /[^\t\n -~]/g;

/** `start` is given the one GiveUp that all parses share: the native binding never frees a callback. */
function outlinerOf(
  parser: { reset(): void },
  start: (giveUp: GiveUp) => (text: string) => Tree | null,
): Outliner {
  let deadline = Infinity;
  const parse = start(
    (bytesRead, hasError) => hasError || performance.now() > deadline + bytesRead * MS_PER_BYTE,
  );
  return (text, impatient) => {
    deadline = impatient ? performance.now() + GRACE_MS : Infinity;
    const tree = parse(text.replace(NOT_ASCII, "%"));
    if (!tree) {
      // Or the next parse would resume this one.
      parser.reset();
      return undefined;
    }
    const cursor = tree.walk();
    const blocks = tree.rootNode.hasError ? undefined : outline(cursor, text);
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
  parser.setLanguage(require("tree-sitter-bash"));
  return outlinerOf(parser, (progressCallback) => {
    const options = { bufferSize: 4096, progressCallback };
    return (text) => parser.parse(text, null, options);
  });
}

async function loadWasm(): Promise<Outliner> {
  const { Language, Parser } = await import("web-tree-sitter");

  await Parser.init();
  const parser = new Parser();
  parser.setLanguage(await Language.load(require.resolve("tree-sitter-bash/tree-sitter-bash.wasm")));
  return outlinerOf(parser, (giveUp) => (text) => {
    return parser.parse(text, null, {
      progressCallback: (state) => giveUp(state.currentOffset, state.hasError),
    });
  });
}

export async function loadOutliner(backend: Backend): Promise<Outliner> {
  tuneV8(backend);
  return backend === "native" ? loadNative() : loadWasm();
}
