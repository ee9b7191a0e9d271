import { InputError } from "../source/input-error.js";
import type { Script } from "./nodes.js";
import type { ParseOptions } from "./scan.js";
import { readScript } from "./script.js";
import type { Backend } from "./tree-sitter.js";
import { loadOutliner } from "./tree-sitter.js";

export interface Parser {
  backend: Backend;
  /** Takes any text with LF line ends. Throws only NestingError. */
  parse(text: string, options?: ParseOptions): Script;
}

const parsers = new Map<Backend | undefined, Promise<Parser>>();

async function load(backend: Backend | undefined): Promise<Parser> {
  if (!backend) return loadParser("native").catch(() => loadParser("wasm"));
  const outliner = await loadOutliner(backend);
  return { backend, parse: (text, options) => readScript(outliner, text, options) };
}

/** Without a `backend`: the one that BASHLINT_PARSER names, else native if it loads, else WebAssembly. */
export async function loadParser(backend?: Backend): Promise<Parser> {
  const name = backend ?? (process.env.BASHLINT_PARSER || undefined);
  if (name !== undefined && name !== "native" && name !== "wasm") {
    throw new InputError(`BASHLINT_PARSER must be "native" or "wasm", not ${JSON.stringify(name)}.`);
  }
  const parser = parsers.get(name) ?? load(name);
  parsers.set(name, parser);
  return parser;
}
