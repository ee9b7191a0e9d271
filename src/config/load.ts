import { dirname, relative, resolve } from "node:path";
import { didYouMean, nearestName } from "../analysis/nearest.js";
import type { Rule } from "../rules/rule.js";
import { InputError } from "../source/input-error.js";
import type { Tree } from "../source/tree.js";
import { type Catalog, catalogWith, isKnownRule } from "./catalog.js";
import { type Config, defaultConfig, type Layer } from "./config.js";
import { pathMatcher } from "./globs.js";
import { isPreset, type Preset, PRESETS } from "./levels.js";
import { loadPlugin } from "./plugins.js";
import type { ConfigFile } from "./schema.js";
import { validateConfig, validateRules } from "./validate.js";

export interface LoadOptions {
  tree: Tree;
  cwd: string;
  /** Replaces `extends`. */
  preset: Preset | undefined;
  /** Rules beyond the built-in ones and those of plugins. */
  extraRules: readonly Rule[];
}

interface Loaded {
  path: string;
  shownAs: string;
  values: ConfigFile;
}

/** `from` is a file's absolute path, or the values themselves. */
export async function loadConfig(from: string | object, options: LoadOptions): Promise<Config> {
  const top =
    typeof from === "string"
      ? await loadFile(from, options)
      : {
          path: resolve(options.cwd, "settings"),
          shownAs: "settings",
          values: validateConfig(from, "settings"),
        };
  const inherited = options.preset ? [options.preset] : await ancestry(top, [top.path], options);
  const files = [...inherited.filter((item) => typeof item !== "string"), top];
  const { catalog, pluginHashes } = await loadPlugins(files, options.extraRules);

  const config = defaultConfig(catalog);
  for (const file of files) applyScalars(config, file);
  const joined = (key: "include" | "ignore" | "libraryPath" | "knownCommands"): string[] =>
    files.flatMap(({ values }) => values[key] ?? []);
  return {
    ...config,
    file: top.shownAs,
    pluginHashes,
    inherited: inherited.flatMap<Preset | Layer>((item) =>
      typeof item === "string" ? item : layersOf(item, catalog),
    ),
    own: layersOf(top, catalog),
    isIncluded: pathMatcher(joined("include")),
    isIgnored: pathMatcher(joined("ignore")),
    ignoresWholeFolders: !joined("ignore").some((glob) => glob.startsWith("!")),
    libraryPath: joined("libraryPath"),
    knownCommands: joined("knownCommands"),
  };
}

async function loadFile(path: string, { tree, cwd }: LoadOptions): Promise<Loaded> {
  const shownAs = relative(cwd, path);
  const { readConfig } = await import("./read.js");
  return { path, shownAs, values: validateConfig(await readConfig(tree, path, shownAs), shownAs) };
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
  }
  return found;
}

async function loadPlugins(
  files: Loaded[],
  extra: readonly Rule[],
): Promise<Pick<Config, "catalog" | "pluginHashes">> {
  const catalog = new Map(catalogWith(extra));
  const pluginHashes: string[] = [];
  for (const { path, shownAs, values } of files) {
    for (const name of [values.plugins ?? []].flat()) {
      const plugin = await loadPlugin(name, path, shownAs);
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

function layersOf({ shownAs, values }: Loaded, catalog: Catalog): Layer[] {
  const overrides = (values.overrides ?? []).map(({ files, role, rules }, index): Layer => ({
    origin: `${shownAs}, override ${index + 1}`,
    rules: validateRules(rules, catalog, shownAs, ["overrides", index, "rules"]),
    appliesTo: pathMatcher([files].flat()),
    role,
  }));
  return [{ origin: shownAs, rules: validateRules(values.rules, catalog, shownAs, ["rules"]) }, ...overrides];
}
