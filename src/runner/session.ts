import { relative, resolve } from "node:path";
import { lazy, memoize } from "../analysis/memo.js";
import { type Bash, findBash } from "../external/bash.js";
import { usableCores, usableMemory } from "../external/machine.js";
import { Scheduler } from "../external/scheduler.js";
import { findShellCheck, type ShellCheck } from "../external/shellcheck-setup.js";
import type { Rule } from "../rules/rule.js";
import { disk } from "../source/tree.js";
import { defaultCacheFolder, Store } from "./cache/store.js";
import { checkOptions, type LintOptions } from "./options.js";

export interface Progress {
  /** More work has come to light, or some is done; in bytes of source for each pass over it. */
  expect(work: number): void;
  advance(work: number): void;
}

/** What does not depend on the files: the options, the outside tools and the cache. */
export interface Session {
  options: LintOptions;
  cwd: string;
  /** Rules beyond the built-in ones and those of plugins. */
  extraRules: readonly Rule[];
  /** False leaves out a configuration in code, plugins and `shellcheck.path`. */
  trusted?: boolean | undefined;
  /** ShellCheck is not started: a file has its findings only if they are in the store. */
  onlyRecallsShellCheck?: boolean | undefined;
  scheduler: Scheduler;
  store: Store;
  /** Its findings become a baseline, under which every rule is reported as written. */
  writesBaseline?: boolean | undefined;
  progress?: Progress | undefined;
  bash(): Promise<Bash | undefined>;
  shellCheck(name: string): Promise<ShellCheck | { problem: string }>;
}

export function openSession(options: LintOptions, extraRules: readonly Rule[] = []): Session {
  checkOptions(options);
  const cwd = disk.realPath(resolve(options.cwd ?? "."));
  const folder = options.cacheDir ? resolve(cwd, options.cacheDir) : defaultCacheFolder();
  return {
    options,
    cwd,
    extraRules,
    // The last quarter of memory is for this process and the rest of the machine.
    scheduler: new Scheduler(options.jobs ?? usableCores(), usableMemory() * 0.75),
    store: new Store(options.cache === false ? undefined : folder),
    bash: lazy(findBash),
    shellCheck: memoize((name: string) => findShellCheck(name)),
  };
}

/** The path as reports show it. */
export function shownPath(absolutePath: string, { cwd }: Pick<Session, "cwd">): string {
  return relative(cwd, absolutePath) || ".";
}
