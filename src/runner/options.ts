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
