import { dirname, relative, resolve } from "node:path";
import { didYouMean, nearestName } from "../analysis/intent/nearest.js";
import type { Rule } from "../rules/rule.js";
import { InputError } from "../source/input-error.js";
import type { Tree } from "../source/tree.js";
import type { Catalog } from "./catalog.js";
import { isCode, type Trust } from "./code.js";
import type { Config, Layer, Loaded } from "./config.js";
import { pathMatcher } from "./globs.js";
import { isPreset, type Preset, PRESETS } from "./levels.js";
import { loadPlugins } from "./plugins.js";
import { readConfig } from "./read.js";
import { knownRulesOnly, withoutCode } from "./untrusted.js";
import { validateConfig, validateRules } from "./validate.js";

export interface LoadOptions extends Trust {
  tree: Tree;
  cwd: string;
  /** Replaces `extends`. */
  preset?: Preset | undefined;
  /** Rules beyond the built-in ones and those of plugins. */
  extraRules?: readonly Rule[] | undefined;
}

/** Files that each extend the next one twice would otherwise double the work at every step. */
const MAX_EXTENDED = 200;

/** `from` is a file's absolute path, the values themselves, or undefined for the defaults. */
export async function loadConfig(from: string | object | undefined, options: LoadOptions): Promise<Config> {
  const top = typeof from === "string" ? await loadFile(from, options) : from && adoptValues(from, options);
  const inherited =
    top && !options.preset ? await ancestry(top, [top.path], options) : [options.preset ?? "recommended"];
  const files = [...inherited, top].filter((item) => typeof item === "object");
  const { catalog, pluginHashes } = await loadPlugins(files, options.extraRules ?? [], options);
  const joined = (key: "include" | "ignore" | "libraryPath" | "knownCommands"): string[] =>
    files.flatMap(({ values }) => values[key] ?? []);
  const leftOut = files.flatMap((file) => file.leftOut ?? []);
  const layers = (file: Loaded): Layer[] =>
    layersOf(files.some(({ mayLackRules }) => mayLackRules) ? knownRulesOnly(file, catalog) : file, catalog);
  const config: Config = {
    file: top && !leftOut.includes(top.shownAs) ? top.shownAs : undefined,
    frameworks: "auto",
    isIncluded: pathMatcher(joined("include")),
    isIgnored: pathMatcher(joined("ignore")),
    ignoresWholeFolders: !joined("ignore").some((glob) => glob.startsWith("!")),
    libraryPath: joined("libraryPath"),
    knownCommands: joined("knownCommands"),
    bashVersion: undefined,
    shellcheck: { mode: "auto", path: "shellcheck", timeout: 120 },
    catalog,
    pluginHashes,
    leftOut,
    inherited: inherited.flatMap<Preset | Layer>((item) => (typeof item === "string" ? item : layers(item))),
    own: top ? layers(top) : [],
  };
  for (const file of files) applyScalars(config, file);
  return config;
}

function adoptValues(values: object, { cwd }: LoadOptions): Loaded {
  return { path: resolve(cwd, "settings"), shownAs: "settings", values: validateConfig(values, "settings") };
}

async function loadFile(path: string, options: LoadOptions): Promise<Loaded> {
  const shownAs = relative(options.cwd, path);
  const { trusted = true } = options;
  if (!trusted && isCode(path)) return { path, shownAs, values: {}, leftOut: [shownAs], mayLackRules: true };
  const values = validateConfig(await readConfig(options.tree, path, shownAs, options), shownAs);
  return trusted ? { path, shownAs, values } : withoutCode({ path, shownAs, values });
}

/** All that a file extends, furthest first. */
async function ancestry(file: Loaded, trail: string[], options: LoadOptions): Promise<(Preset | Loaded)[]> {
  const found: (Preset | Loaded)[] = [];
  for (const name of [file.values.extends ?? "recommended"].flat()) {
    if (isPreset(name)) {
      found.push(name);
      continue;
    }
    const path = resolve(dirname(file.path), name);
    if (trail.includes(path))
      throw new InputError(`${file.shownAs}: extends: '${name}' extends this file in turn.`);
    if (!options.tree.status(path)) {
      const hint = didYouMean(nearestName(name, PRESETS));
      throw new InputError(`${file.shownAs}: extends: '${name}' is neither a preset nor a file.${hint}`);
    }
    const parent = await loadFile(path, options);
    // A file's implied `recommended` is only a floor: it must not undo what was extended before it.
    const implied = parent.values.extends === undefined && found.length > 0;
    found.push(...(implied ? [] : await ancestry(parent, [...trail, path], options)), parent);
    if (found.length > MAX_EXTENDED)
      throw new InputError(
        `${file.shownAs}: extends: it comes to more than ${MAX_EXTENDED} files and presets.`,
      );
  }
  return found;
}

function layersOf({ shownAs, values }: Loaded, catalog: Catalog): Layer[] {
  const overrides = (values.overrides ?? []).map(({ files, role, rules }, index) => ({
    origin: `${shownAs}, override ${index + 1}`,
    rules: validateRules(rules, catalog, shownAs, ["overrides", index, "rules"]),
    appliesTo: pathMatcher([files].flat()),
    role,
  }));
  return [{ origin: shownAs, rules: validateRules(values.rules, catalog, shownAs, ["rules"]) }, ...overrides];
}

function applyScalars(config: Config, { path, values }: Loaded): void {
  const { frameworks, bashVersion, shellcheck } = values;
  if (frameworks !== undefined) {
    config.frameworks =
      frameworks === "auto" ? "auto" : [frameworks].flat().filter((name) => name !== "none");
  }
  if (bashVersion !== undefined) {
    const [major, minor = "0"] = String(bashVersion).split(".");
    config.bashVersion = `${major}.${minor}`;
  }
  if (shellcheck?.mode !== undefined) config.shellcheck.mode = shellcheck.mode || "off";
  if (shellcheck?.timeout !== undefined) config.shellcheck.timeout = shellcheck.timeout;
  if (shellcheck?.path !== undefined) {
    config.shellcheck.path = shellcheck.path.includes("/")
      ? resolve(dirname(path), shellcheck.path)
      : shellcheck.path;
  }
}
