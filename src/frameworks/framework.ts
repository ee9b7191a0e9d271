import type { Host } from "../analysis/project/host.js";
import type { Idioms } from "../analysis/project/idioms.js";
import type { Role } from "../analysis/tree/roles.js";
import type { Level, Rule } from "../rules/rule.js";

export type RuleSetting = Level | [Level, Record<string, unknown>?];

export interface ShellFile {
  path: string;
  text: string;
}

/** What a framework may look at before any file is parsed. */
export interface Evidence extends Host {
  /** Here and below, shell files are those that are shell whatever the framework. */
  hasShellFiles: boolean;
  shellFilesAt(test: (path: string) => boolean): ShellFile[];
  /** Each text's answer is kept between runs under the name `question`, so that few files need be read. */
  shellFilesWhere(question: string, test: (text: string) => boolean): ShellFile[];
}

/** Everything that bashlint knows about one framework. */
export interface Framework {
  name: string;
  /** Its name in prose. */
  title: string;
  /** Says what gives the framework away, such as "it has ash_config.yaml". Runs on every project: keep it cheap. */
  detect(evidence: Evidence): string | undefined;
  /** Whether a file that is not shell by its name or shebang is bash here. Call `text` only when the path fits. */
  isShellFile?(path: string, text: () => string): boolean;
  /** Settles a file's role, where the framework's layout does. */
  roleOf?(path: string): Role | undefined;
  /** Tells, from the framework's own ignore list, which paths are not to be linted. */
  ignored?(host: Host): ((path: string) => boolean) | undefined;
  /** Tells which of the project's files are a copy of the framework, to be indexed and not linted. */
  vendored?(evidence: Evidence): (path: string) => boolean;
  /** The framework's own source, to be indexed with the project: absolute paths by the name to show. */
  bundledFiles?(evidence: Evidence): ReadonlyMap<string, string>;
  /** Whether the framework's own kind of comment, or one of its idioms, waives a finding on this line. */
  waives?(rule: string, line: string, text: string, path: string): boolean;
  /** Applied on top of `extends`, below the user's own. `shellcheck` stands for all of its codes. */
  settings?: Record<string, RuleSetting>;
  idioms?: Partial<Idioms>;
  /** Its own rules, with ids `name/rule`. They run only where the framework is in force. */
  rules?: Rule[];
}
