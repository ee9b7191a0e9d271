import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { adopt } from "../rules/public.js";
import type { Rule } from "../rules/rule.js";
import { digest } from "../source/hash.js";
import { InputError, reasonOf } from "../source/input-error.js";
import { disk } from "../source/tree.js";

/** The command line's bundle is given this in place of `import()`. */
declare const IMPORT_MODULE: ((url: string) => Promise<object>) | undefined;

export interface Plugin {
  rules: Rule[];
  /** Covers the module and the modules that it imports by a relative path. */
  hash: string;
}

/** `name` is a path from the configuration file, or a package installed beside it. */
export async function loadPlugin(name: string, configPath: string, shownAs: string): Promise<Plugin> {
  try {
    const path = resolveModule(name, configPath);
    const hash = digest([...moduleTexts(path, new Map()).values()]);
    const module = await importAnew(path, hash);
    return { rules: rulesIn(module.default ?? module.rules), hash };
  } catch (error) {
    throw new InputError(`${shownAs}: plugins: cannot load '${name}': ${reasonOf(error)}`);
  }
}

/** Node keeps a module for good, and `--watch` must see it change. `version` tells its texts apart. */
export function importAnew(path: string, version: string): Promise<{ default?: unknown; rules?: unknown }> {
  Reflect.deleteProperty(createRequire(path).cache, path);
  const url = `${pathToFileURL(path).href}?${version}`;
  return typeof IMPORT_MODULE === "function" ? IMPORT_MODULE(url) : import(url);
}

function resolveModule(name: string, from: string): string {
  const beside = resolve(dirname(from), name);
  return disk.status(beside)?.kind === "file" ? beside : createRequire(from).resolve(name);
}

function moduleTexts(path: string, texts: Map<string, string>): Map<string, string> {
  if (texts.has(path)) return texts;
  const text = readFileSync(path, "utf8");
  texts.set(path, text);
  for (const [, name = ""] of text.matchAll(/\b(?:from|import|require)\s*\(?\s*["'](\.[^"'\n]*)["']/g)) {
    try {
      moduleTexts(resolveModule(name, path), texts);
    } catch {
      // Not an import after all, or one that loading the plugin will complain about.
    }
  }
  return texts;
}

function rulesIn(exported: unknown): Rule[] {
  const rules = [(exported as { rules?: unknown } | undefined)?.rules ?? exported].flat() as (
    Partial<Rule> | undefined
  )[];
  for (const rule of rules) {
    if (typeof rule?.id !== "string" || !/^[\w@][\w@./-]*$/.test(rule.id)) {
      throw new Error(
        "its default export must be a rule, or a list of rules, each with an id such as 'acme/no-sudo'",
      );
    }
    if (typeof rule.summary !== "string" || !["off", "warn", "error"].includes(rule.level ?? "")) {
      throw new Error(`rule '${rule.id}' needs a summary, and a level of off, warn or error`);
    }
  }
  return (rules as Rule[]).map(adopt);
}
