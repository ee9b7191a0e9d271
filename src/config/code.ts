// The only place where a project's own code runs: a JavaScript or TypeScript configuration, and plugins.

import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { defaultLoadersSync } from "cosmiconfig";
import stripJsonComments from "strip-json-comments";
import { decode } from "../source/decode.js";
import { digest } from "../source/hash.js";
import { errorCode } from "../source/input-error.js";
import { PACKAGE_ROOT } from "../source/installation.js";

export type Exports = Record<string, unknown>;

export interface Trust {
  /** False leaves out all that would run a project's code. True unless given. */
  trusted?: boolean | undefined;
}

const NOT_TRUSTED = "it is code, and this project is not trusted";

export function isCode(path: string): boolean {
  return /\.([cm]?js|ts)$/.test(path);
}

/** `version` tells a module's texts apart: Node keeps a module for good, and `--watch` must see it change. */
export async function runModule(path: string, version: string, { trusted = true }: Trust): Promise<Exports> {
  if (!trusted) throw new Error(NOT_TRUSTED);
  lendOwnPackage(path);
  Reflect.deleteProperty(createRequire(path).cache, path);
  const url = `${pathToFileURL(path).href}?${version}`;
  return import(url) as Promise<Exports>;
}

/** The settings that a configuration in code exports. */
export async function runConfig(path: string, bytes: Buffer, trust: Trust): Promise<unknown> {
  const exports = path.endsWith(".ts")
    ? await runTypeScript(path, bytes, trust)
    : await runModule(path, digest(bytes), trust);
  if (exports.default === undefined && stripJsonComments(decode(bytes).text).trim() !== "")
    throw new Error("it has no default export. Write 'export default { rules: { … } }'.");
  return exports.default;
}

async function runTypeScript(path: string, bytes: Buffer, trust: Trust): Promise<Exports> {
  if (trust.trusted === false) throw new Error(NOT_TRUSTED);
  if (canResolve("typescript", import.meta.url)) {
    lendOwnPackage(path);
    // It compiles to a file beside the source. Done synchronously, that is gone before `--watch` can see it.
    return { default: defaultLoadersSync[".ts"](path, decode(bytes).text) };
  }
  if ((process.features as { typescript?: unknown }).typescript) return runModule(path, digest(bytes), trust);
  throw new Error(
    "TypeScript needs Node 22.18 or later, or the package 'typescript' installed beside bashlint.",
  );
}

function canResolve(name: string, from: string): boolean {
  try {
    createRequire(from).resolve(name);
    return true;
  } catch (error) {
    return errorCode(error) !== "MODULE_NOT_FOUND";
  }
}

type Resolve = (name: string, context: unknown, next: (name: string, context: unknown) => unknown) => unknown;

/** What Node has beyond the types of its oldest supported version. */
interface Loader {
  registerHooks?: (hooks: { resolve: Resolve }) => void;
  register: (url: string) => void;
  _resolveFilename: (name: string, ...rest: unknown[]) => string;
}

let isLent = false;

/** Node looks for "bashlint" only above the module that imports it, where a global install is not. */
function lendOwnPackage(importer: string): void {
  if (isLent || canResolve("bashlint", importer)) return;
  isLent = true;
  const loader = process.getBuiltinModule("node:module") as unknown as Loader;
  const path = join(PACKAGE_ROOT, "dist/index.js");
  const own = { url: pathToFileURL(path).href, shortCircuit: true };
  if (loader.registerHooks) {
    loader.registerHooks({
      resolve: (name, context, next) => (name === "bashlint" ? own : next(name, context)),
    });
    return;
  }
  // Before Node 22.15, a hook is a module of its own, and `require` does not ask it.
  const hook = `export const resolve = (name, context, next) => name === "bashlint" ? ${JSON.stringify(own)} : next(name, context);`;
  loader.register(`data:text/javascript,${encodeURIComponent(hook)}`);
  const usual = loader._resolveFilename.bind(loader);
  loader._resolveFilename = (name, ...rest) => (name === "bashlint" ? path : usual(name, ...rest));
}
