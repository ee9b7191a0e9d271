import { dirname, relative, resolve } from "node:path";
import { didYouMean, nearestName } from "../analysis/nearest.js";
import type { RuleSetting } from "../frameworks/framework.js";
import type { Rule } from "../rules/rule.js";
import { InputError } from "../source/input-error.js";
import type { Tree } from "../source/tree.js";
import { type Catalog, catalogWith, isKnownRule } from "./catalog.js";
import { type Config, defaultConfig, type Layer } from "./config.js";
import { pathMatcher } from "./globs.js";
import { isPreset, type Preset, PRESETS } from "./levels.js";
import { type ConfigMemory, recallChecked } from "./memory.js";
import { loadPlugin } from "./plugins.js";
import { readConfig } from "./read.js";
import type { ConfigFile } from "./schema.js";

export interface LoadOptions {
  tree: Tree;
  cwd: string;
  /** Replaces `extends`. */
  preset: Preset | undefined;
  /** Rules beyond the built-in ones and those of plugins. */
  extraRules: readonly Rule[];
  memory: ConfigMemory;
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
          values: (await import("./validate.js")).validateConfig(from, "settings"),
        };
  const inherited = options.preset ? [options.preset] : await ancestry(top, [top.path], options);
  const files = [...inherited.filter((item) => typeof item !== "string"), top];
  const { catalog, pluginHashes } = await loadPlugins(files, options.extraRules);

  const config = defaultConfig(catalog);
  for (const file of files) applyScalars(config, file);
  const joined = (key: "include" | "ignore" | "libraryPath" | "knownCommands"): string[] =>
    files.flatMap(({ values }) => values[key] ?? []);
  const layers = new Map<Loaded, Layer[]>();
  for (const file of files) layers.set(file, await layersOf(file, catalog, options.memory));
  return {
    ...config,
    file: top.shownAs,
    pluginHashes,
    inherited: inherited.flatMap<Preset | Layer>((item) =>
      typeof item === "string" ? item : (layers.get(item) ?? []),
    ),
    own: layers.get(top) ?? [],
    isIncluded: pathMatcher(joined("include")),
    isIgnored: pathMatcher(joined("ignore")),
    ignoresWholeFolders: !joined("ignore").some((glob) => glob.startsWith("!")),
    libraryPath: joined("libraryPath"),
    knownCommands: joined("knownCommands"),
  };
}

async function loadFile(path: string, { tree, cwd, memory }: LoadOptions): Promise<Loaded> {
  const shownAs = relative(cwd, path);
  return { path, shownAs, values: await readConfig(tree, path, shownAs, memory) };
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

async function layersOf(
  { shownAs, values }: Loaded,
  catalog: Catalog,
  memory: ConfigMemory,
): Promise<Layer[]> {
  const checked = async (
    rules: Record<string, unknown> = {},
    ...at: PropertyKey[]
  ): Promise<Layer["rules"]> => {
    const specs = Object.keys(rules).map((id) => (catalog.has(id) ? (catalog.get(id)?.options ?? {}) : null));
    const check = async (): Promise<[string, RuleSetting][]> => [
      ...(await import("./validate.js")).validateRules(rules, catalog, shownAs, at),
    ];
    return new Map(await recallChecked(memory, ["rules", rules, specs], check));
  };
  const overrides: Layer[] = [];
  for (const [index, { files, role, rules }] of (values.overrides ?? []).entries()) {
    overrides.push({
      origin: `${shownAs}, override ${index + 1}`,
      rules: await checked(rules, "overrides", index, "rules"),
      appliesTo: pathMatcher([files].flat()),
      role,
    });
  }
  return [{ origin: shownAs, rules: await checked(values.rules, "rules") }, ...overrides];
}
