import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { adopt } from "../rules/public.js";
import { KINDS, type Rule } from "../rules/rule.js";
import { digest } from "../source/hash.js";
import { InputError, reasonOf } from "../source/input-error.js";
import { disk } from "../source/tree.js";
import { catalogWith } from "./built-in.js";
import { isKnownRule } from "./catalog.js";
import { runModule, type Trust } from "./code.js";
import type { Config, Loaded } from "./config.js";

interface Plugin {
  rules: Rule[];
  /** Covers the module and the modules that it imports by a relative path. */
  hash: string;
}

/** The built-in rules, `extra`, and the rules of the plugins that the files name. */
export async function loadPlugins(
  files: readonly Loaded[],
  extra: readonly Rule[],
  trust: Trust,
): Promise<Pick<Config, "catalog" | "pluginHashes">> {
  const catalog = new Map(catalogWith(extra));
  const pluginHashes: string[] = [];
  for (const { path, shownAs, values } of files) {
    for (const name of [values.plugins ?? []].flat()) {
      const plugin = await loadPlugin(name, path, shownAs, trust);
      if (pluginHashes.includes(plugin.hash)) continue;
      pluginHashes.push(plugin.hash);
      for (const rule of plugin.rules) {
        if (isKnownRule(rule.id, catalog)) {
          throw new InputError(
            `${shownAs}: plugins: '${name}' defines '${rule.id}', which is a rule already.`,
          );
        }
        catalog.set(rule.id, rule);
      }
    }
  }
  return { catalog, pluginHashes };
}

/** `name` is a path from the configuration file, or a package installed beside it. */
async function loadPlugin(name: string, configPath: string, shownAs: string, trust: Trust): Promise<Plugin> {
  try {
    const path = resolveModule(name, configPath);
    const hash = digest([...moduleTexts(path, new Map()).values()]);
    const module = await runModule(path, hash, trust);
    return { rules: rulesIn(module.default ?? module.rules), hash };
  } catch (error) {
    throw new InputError(`${shownAs}: plugins: cannot load '${name}': ${reasonOf(error)}`);
  }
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
    if (rule.kind !== undefined && !KINDS.includes(rule.kind))
      throw new Error(`the kind of rule '${rule.id}' must be one of ${KINDS.join(", ")}`);
  }
  return (rules as Rule[]).map(adopt);
}
