import { choiceHint } from "../config/catalog.js";
import type { Config } from "../config/config.js";
import { isPreset, PRESETS } from "../config/levels.js";
import { InputError } from "../source/input-error.js";

/** How to lint. Each option is the flag of the same name. */
export interface LintOptions {
  /** Where relative paths start. The process's working directory unless given. */
  cwd?: string;
  /** A configuration file's path, the settings themselves, or false for none. Searched for unless given. */
  config?: string | object | false;
  preset?: "recommended" | "strict";
  /** Replaces `frameworks`; empty for none. */
  frameworks?: readonly string[];
  /** Levels by rule id. */
  rules?: Record<string, string | number>;
  only?: readonly string[];
  /** Globs of files not to lint, from `cwd`: one for each `--ignore-pattern`. */
  ignorePatterns?: readonly string[];
  /** False leaves ShellCheck out. */
  shellcheck?: boolean;
  /** Report errors only. */
  quiet?: boolean;
  /** False reports the findings that the baseline holds too. */
  baseline?: boolean;
  /** False neither reads nor writes the cache. */
  cache?: boolean;
  cacheDir?: string;
  jobs?: number;
}

/** A program can pass what the command line would have refused. */
export function checkOptions({ preset, only, jobs }: LintOptions): void {
  if (preset !== undefined && !isPreset(preset))
    throw new InputError(`unknown preset '${preset}'.${choiceHint(preset, PRESETS)}`);
  if (only?.length === 0) throw new InputError("'only' names no rule, so nothing would be checked.");
  if (jobs !== undefined && !(jobs >= 1)) throw new InputError("'jobs' must be 1 or more.");
}

/** False where the configuration's `mode` or the options switch ShellCheck off for the whole project. */
export function allowsShellCheck({ shellcheck }: Config, options: LintOptions): boolean {
  return shellcheck.mode !== "off" && options.shellcheck !== false;
}
