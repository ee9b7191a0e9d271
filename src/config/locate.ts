import { basename, dirname, join } from "node:path";
import { getDefaultSearchPlaces } from "cosmiconfig";
import { distance } from "fastest-levenshtein";
import { readText, type Tree } from "../source/tree.js";

const ENDINGS = ["json", "yaml", "yml", "js", "mjs", "cjs"];

/** These outrank cosmiconfig's order, which starts with package.json, and add `bashlint.config` as data. */
const FIRST_PLACES = [
  ".bashlintrc",
  ...ENDINGS.map((ending) => `.bashlintrc.${ending}`),
  ...ENDINGS.map((ending) => `bashlint.config.${ending}`),
  "package.json",
];

/**
 * Paths from a project's root, in order of precedence. cosmiconfig's own explorer cannot try them: it reads only
 * the disk, not git's index, and first runs any `.config/config.js`, even in a project that is not trusted.
 */
export const CONFIG_PLACES: readonly string[] = [
  ...new Set([...FIRST_PLACES, ...getDefaultSearchPlaces("bashlint")]),
];

const FOLDER = ".config";

/** The configuration file of a directory. `names` are its entries, if they are known already. */
export function configIn(tree: Tree, directory: string, names?: readonly string[]): string | undefined {
  for (const place of CONFIG_PLACES) {
    if (names && !names.includes(place.startsWith(`${FOLDER}/`) ? FOLDER : place)) continue;
    const path = join(directory, place);
    const status = tree.status(path);
    // A link that leads nowhere is for the loader to complain about: without it, other rules would apply.
    if (status ? status.kind !== "file" : !tree.isLink(path)) continue;
    if (place !== "package.json" || hasOwnKey(readText(tree, path) ?? "")) return path;
  }
  return undefined;
}

export function isConfigPlace(path: string): boolean {
  return CONFIG_PLACES.some((place) => path.endsWith(`/${place}`));
}

/** The directory that a configuration file is for. */
export function rootOfConfig(path: string): string {
  const folder = dirname(path);
  return basename(folder) === FOLDER && basename(path).startsWith("bashlintrc") ? dirname(folder) : folder;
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

/** A sentence for each file that seems meant to configure a directory that has no configuration. */
export function misnamedConfigs(tree: Tree, directory: string, show: (path: string) => string): string[] {
  const names = namesIn(tree, directory);
  const inFolder = names.includes(FOLDER) ? namesIn(tree, join(directory, FOLDER)) : [];
  const places = [...names, ...inFolder.map((name) => `${FOLDER}/${name}`)].filter(
    (place) => isNearMiss(place) && tree.status(join(directory, place))?.kind === "file",
  );
  if (places.length === 0 || configIn(tree, directory, names)) return [];
  return places.map((place) => {
    const ending = /\.([cm]?js|ts)$/.exec(place)?.[0] ?? "";
    const form = /\.(toml|ini)$/.test(place) ? ", in YAML or JSON" : "";
    return `${show(join(directory, place))} is not read. If it configures bashlint, name it ${show(join(directory, `.bashlintrc${ending}`))}${form}.`;
  });
}

function namesIn(tree: Tree, directory: string): string[] {
  try {
    return tree.list(directory).map(({ name }) => name);
  } catch {
    return [];
  }
}

const SETTINGS_ENDING = /\.(json[c5]?|ya?ml|[cm]?[jt]s|toml|ini|cfg|conf|txt)$/;

function isNearMiss(place: string): boolean {
  const name = basename(place).toLowerCase();
  const stem = name.replace(SETTINGS_ENDING, "").replace(/[-_.]/g, "");
  if (!stem.startsWith("ba")) return false;
  if (["bashlintrc", "bashlintconfig"].some((right) => distance(stem, right) <= 1)) return true;
  // A plain `bashlint` may be a script, and `bashlint.json` a report.
  const isHidden = place.startsWith(".");
  return stem === "bashlint" && (isHidden || /\.(ya?ml|toml|ini|cfg|conf)$/.test(name));
}
