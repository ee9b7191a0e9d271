import { createRequire } from "node:module";
import type { Block, Cursor } from "./outline.js";
import { outline } from "./outline.js";

export type Backend = "native" | "wasm";

/** Parses a text with tree-sitter. Gives its commands, or undefined if tree-sitter finds an error. */
export type Outliner = (text: string) => Block[] | undefined;

interface Tree {
  rootNode: { hasError: boolean };
  walk(): Cursor & { delete?(): void };
  delete?(): void;
}

interface NativeParser {
  setLanguage(language: unknown): void;
  parse(text: string): Tree | null;
}

const require = createRequire(import.meta.url);

function outlineOf(tree: Tree | null, text: string): Block[] | undefined {
  if (!tree) return undefined;
  const cursor = tree.walk();
  const blocks = tree.rootNode.hasError ? undefined : outline(cursor, text);
  // WebAssembly memory is not garbage collected.
  cursor.delete?.();
  tree.delete?.();
  return blocks;
}

function loadNative(): Outliner {
  const Parser = require("tree-sitter") as new () => NativeParser;
  const parser = new Parser();
  parser.setLanguage(require("tree-sitter-bash"));
  return (text) => outlineOf(parser.parse(text), text);
}

async function loadWasm(): Promise<Outliner> {
  const { Language, Parser } = await import("web-tree-sitter");
  await Parser.init();
  const parser = new Parser();
  parser.setLanguage(await Language.load(require.resolve("tree-sitter-bash/tree-sitter-bash.wasm")));
  return (text) => outlineOf(parser.parse(text), text);
}

export async function loadOutliner(backend: Backend): Promise<Outliner> {
  return backend === "native" ? loadNative() : loadWasm();
}
