import { join } from "node:path";
import { readText, type Tree } from "../source/tree.js";

const EXTENSIONS = ["json", "yaml", "yml", "js", "mjs", "cjs"];

/** In order of precedence. */
export const CONFIG_NAMES: readonly string[] = [
  ".bashlintrc",
  ...EXTENSIONS.map((extension) => `.bashlintrc.${extension}`),
  ...EXTENSIONS.map((extension) => `bashlint.config.${extension}`),
  "package.json",
];

/** The configuration file in a directory. `names` are its entries, if they are known already. */
export function configIn(tree: Tree, directory: string, names?: readonly string[]): string | undefined {
  for (const name of CONFIG_NAMES) {
    if (names && !names.includes(name)) continue;
    const path = join(directory, name);
    const status = tree.status(path);
    // A link that leads nowhere is for the loader to complain about: without it, other rules would apply.
    if (status ? status.kind !== "file" : !tree.isLink(path)) continue;
    if (name !== "package.json" || hasOwnKey(readText(tree, path) ?? "")) return path;
  }
  return undefined;
}

function hasOwnKey(packageJson: string): boolean {
  if (!packageJson.includes('"bashlint"')) return false;
  try {
    return Object.hasOwn(JSON.parse(packageJson) as object, "bashlint");
  } catch {
    // Broken JSON that seems to configure bashlint is for the loader to complain about.
    return /"bashlint"\s*:\s*\{/.test(packageJson);
  }
}
