import type { Role } from "../analysis/tree/roles.js";
import type { RuleSetting } from "../frameworks/framework.js";
import type { Catalog } from "./catalog.js";
import type { PathTest } from "./globs.js";
import type { Preset } from "./levels.js";
import type { ConfigFile } from "./schema.js";

/** Settings from one place. */
export interface Layer {
  /** Where they come from, for `bashlint config`. */
  origin: string;
  rules: ReadonlyMap<string, RuleSetting>;
  /** All files unless given. */
  appliesTo?: PathTest;
  role?: Role;
}

export interface ShellCheckSettings {
  mode: "auto" | "required" | "off";
  path: string;
  /** Seconds for one file. */
  timeout: number;
}

/** One file's checked values. */
export interface Loaded {
  path: string;
  shownAs: string;
  values: ConfigFile;
  /** What was left out of it, as code that is not trusted. */
  leftOut?: string[];
  /** That code may define rules. */
  mayLackRules?: boolean;
}

/** A project's configuration, with all that it extends folded in. */
export interface Config {
  /** As it is shown to the user; undefined where there is none. */
  file: string | undefined;
  frameworks: "auto" | string[];
  isIncluded: PathTest;
  isIgnored: PathTest;
  /** Whether an ignored folder is ignored whole, with no `!glob` to bring a file back. */
  ignoresWholeFolders: boolean;
  libraryPath: string[];
  knownCommands: string[];
  bashVersion: string | undefined;
  shellcheck: ShellCheckSettings;
  catalog: Catalog;
  pluginHashes: string[];
  /** What was not used because the project is not trusted, such as "plugins in .bashlintrc". */
  leftOut: string[];
  /** What `extends` brings, in order. A framework's settings go between these and `own`. */
  inherited: (Preset | Layer)[];
  own: Layer[];
}
