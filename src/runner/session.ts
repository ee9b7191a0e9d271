import { resolve } from "node:path";
import { type Bash, findBash } from "../external/bash.js";
import { usableCores, usableMemory } from "../external/machine.js";
import { Scheduler } from "../external/scheduler.js";
import { findShellCheck, type ShellCheck } from "../external/shellcheck-setup.js";
import type { VersionMemory } from "../external/version.js";
import type { Rule } from "../rules/rule.js";
import { disk } from "../source/tree.js";
import { Cache } from "./cache/cache.js";
import { defaultCacheFolder } from "./cache/folder.js";
import { checkOptions, type LintOptions } from "./options.js";

export interface Progress {
  /** More work has come to light, or some is done; in bytes of source for each pass over it. */
  expect(work: number): void;
  advance(work: number): void;
}

/** What lasts from one pass over the files to the next: the tools, the cache and the options. */
export interface Session {
  options: LintOptions;
  cwd: string;
  /** Rules beyond the built-in ones and those of plugins. */
  extraRules: readonly Rule[];
  scheduler: Scheduler;
  cache: Cache;
  progress: Progress | undefined;
  bash(): Promise<Bash | undefined>;
  shellCheck(name: string): Promise<ShellCheck | { problem: string }>;
}

const VERSIONS_KEPT = 50;

export function openSession(
  options: LintOptions,
  extras: Partial<Pick<Session, "extraRules" | "progress">> = {},
): Session {
  checkOptions(options);
  const cwd = disk.realPath(resolve(options.cwd ?? "."));
  const shellChecks = new Map<string, ReturnType<typeof findShellCheck>>();
  let bash: ReturnType<typeof findBash> | undefined;
  const folder = options.cacheDir ? resolve(cwd, options.cacheDir) : defaultCacheFolder();
  const cache = new Cache(options.cache === false ? undefined : folder);
  const versions = (): VersionMemory | undefined =>
    options.cache === false ? undefined : cache.commonShelf("versions", VERSIONS_KEPT);
  return {
    options,
    cwd,
    extraRules: extras.extraRules ?? [],
    progress: extras.progress,
    // The last quarter of memory is for this process and the rest of the machine.
    scheduler: new Scheduler(options.jobs ?? usableCores(), usableMemory() * 0.75),
    cache,
    bash: () => (bash ??= findBash(versions())),
    shellCheck(name) {
      const found = shellChecks.get(name) ?? findShellCheck(name, versions());
      shellChecks.set(name, found);
      return found;
    },
  };
}
