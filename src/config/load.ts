import { dirname, relative, resolve } from "node:path";
import { didYouMean, nearestName } from "../analysis/intent/nearest.js";
import { InputError } from "../source/input-error.js";
import type { Tree } from "../source/tree.js";
import type { Basics } from "./config.js";
import { pathMatcher } from "./globs.js";
import { isPreset, type Preset, PRESETS } from "./levels.js";
import type { ConfigMemory } from "./memory.js";
import { readConfig } from "./read.js";
import type { ConfigFile } from "./schema.js";

export interface LoadOptions {
  tree: Tree;
  cwd: string;
  /** Replaces `extends`. */
  preset: Preset | undefined;
  memory: ConfigMemory;
}

export interface Loaded {
  path: string;
  shownAs: string;
  values: ConfigFile;
}

/** A configuration as far as it can be read before the rules are loaded. */
export interface Draft {
  basics: Basics;
  top: Loaded | undefined;
  /** What it extends, furthest first. */
  inherited: (Preset | Loaded)[];
  /** The files among both. */
  files: Loaded[];
}

/** `from` is a file's absolute path, the values themselves, or undefined for the defaults. */
export async function loadDraft(from: string | object | undefined, options: LoadOptions): Promise<Draft> {
  const top =
    typeof from === "string" ? await loadFile(from, options) : from && (await adoptValues(from, options));
  const inherited =
    top && !options.preset ? await ancestry(top, [top.path], options) : [options.preset ?? "recommended"];
  const files = [...inherited, top].filter((item) => typeof item === "object");
  const joined = (key: "include" | "ignore" | "libraryPath" | "knownCommands"): string[] =>
    files.flatMap(({ values }) => values[key] ?? []);
  const basics: Basics = {
    file: top?.shownAs,
    frameworks: "auto",
    isIncluded: pathMatcher(joined("include")),
    isIgnored: pathMatcher(joined("ignore")),
    ignoresWholeFolders: !joined("ignore").some((glob) => glob.startsWith("!")),
    libraryPath: joined("libraryPath"),
    knownCommands: joined("knownCommands"),
    bashVersion: undefined,
    shellcheck: { mode: "auto", path: "shellcheck", timeout: 120 },
  };
  for (const file of files) applyScalars(basics, file);
  return { basics, top, inherited, files };
}

async function adoptValues(values: object, { cwd }: LoadOptions): Promise<Loaded> {
  const { validateConfig } = await import("./validate.js");
  return { path: resolve(cwd, "settings"), shownAs: "settings", values: validateConfig(values, "settings") };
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

function applyScalars(config: Basics, { path, values }: Loaded): void {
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
