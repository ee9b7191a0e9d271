import { memoize } from "../../analysis/memo.js";
import type { Config } from "../../config/config.js";
import { type Bash, checkSyntax, type SyntaxVerdict } from "../../external/bash.js";
import { Batcher } from "../../external/batch.js";
import {
  followedSourcesHash,
  followsSources,
  rcFinder,
  type ShellCheck,
} from "../../external/shellcheck-setup.js";
import {
  endingOf,
  memoryNeeded,
  runShellCheck,
  type Script,
  type ShellCheckResult,
} from "../../external/shellcheck.js";
import { digest } from "../../source/hash.js";
import { BUILD_ID } from "../../source/installation.js";
import type { Tree } from "../../source/tree.js";
import { capacityFor } from "../cache/cache.js";
import type { Shelf } from "../cache/shelf.js";
import type { ProjectFile } from "../discover/project-file.js";
import type { Session } from "../session.js";

/** Takes files for one outside program, answers from the cache where it can, and batches the rest. */
export interface Queue<Result> {
  /** Data after `codeEnd` is left out. */
  check(file: ProjectFile, codeEnd?: number): Promise<Result>;
  /** No more files are coming, so no batch need wait to be filled. */
  flush(): void;
}

export interface QueueContext {
  project: { root: string; tree: Tree; config: Config; files: readonly ProjectFile[] };
  session: Session;
  /** The files that will be handed in. */
  expected: readonly ProjectFile[];
  signal?: AbortSignal;
}

/** A whole project can be waiting, so a job holds no text until its turn comes. */
interface Job {
  file: ProjectFile;
  codeEnd: number | undefined;
}

function scriptOf({ file, codeEnd }: Job): Script {
  return { path: file.absolutePath, text: file.source.text.slice(0, codeEnd) };
}

/** What is being computed for each shelf, so that the same question is never put twice at once. */
const underWay = new WeakMap<object, Map<string, Promise<unknown>>>();

function cached<Result>(
  shelf: Shelf<Result>,
  key: string,
  compute: () => Promise<Result>,
  lasts: (result: Result) => boolean,
): Promise<Result> {
  const known = shelf.get(key);
  if (known) return Promise.resolve(known);
  const pending = underWay.get(shelf) ?? new Map<string, Promise<unknown>>();
  underWay.set(shelf, pending);
  const answer =
    pending.get(key) ??
    compute().then((result) => {
      if (lasts(result)) shelf.set(key, result);
      pending.delete(key);
      return result;
    });
  pending.set(key, answer);
  return answer as Promise<Result>;
}

export function queueForBash(bash: Bash, { project, session, expected }: QueueContext): Queue<SyntaxVerdict> {
  const { cache, scheduler } = session;
  const shelf = cache.shelf<SyntaxVerdict>(project.root, "bash", capacityFor(project.files));
  const limits = {
    items: Math.min(200, Math.max(20, Math.ceil(expected.length / scheduler.slots))),
    size: 4e6,
  };
  const batcher = new Batcher(limits, (jobs: Job[]) =>
    scheduler.run(0, () =>
      checkSyntax(
        bash,
        jobs.map(scriptOf).map(({ text }) => text),
      ),
    ),
  );
  return {
    check: (file, codeEnd) =>
      cached(
        shelf,
        digest([BUILD_ID, bash.version, file.hash, codeEnd]),
        () => batcher.add({ file, codeEnd }, codeEnd ?? file.length),
        ({ kind }) => kind !== "failed",
      ),
    flush: () => batcher.flush(),
  };
}

/** How ShellCheck runs on the files that share an rc file. */
interface Setup {
  rc: string | undefined;
  follows: boolean;
  hash: string;
}

/** Tells how ShellCheck is run on a file, and all that its result depends on beside the file's content. */
export function shellCheckInputs(
  tool: ShellCheck,
  tree: Tree,
  cwd: string,
): (file: ProjectFile) => { setup: Setup; inputs: string } {
  const rcFor = rcFinder(tree, tool, cwd);
  const setupWith = memoize((rc: string | undefined): Setup => ({
    rc,
    follows: followsSources(tool, rc),
    hash: digest([BUILD_ID, tool.version, tool.options, rc]),
  }));
  return (file) => {
    const path = file.absolutePath;
    const setup = setupWith(rcFor(path));
    const followed = setup.follows
      ? file.path +
        followedSourcesHash({ path, text: file.source.text }, `${setup.rc}\n${tool.options.join(" ")}`, cwd)
      : "";
    return { setup, inputs: `${setup.hash} ${endingOf(path)} ${followed}` };
  };
}

export function queueForShellCheck(
  tool: ShellCheck,
  { project, session, expected, signal }: QueueContext,
): Queue<ShellCheckResult> {
  const { root, tree, config } = project;
  const { cache, scheduler, cwd } = session;
  const shelf = cache.shelf<ShellCheckResult>(root, "shellcheck", capacityFor(project.files));
  const inputsOf = shellCheckInputs(tool, tree, cwd);
  // Batches stay small enough to keep every core busy to the end.
  const total = expected.reduce((sum, { length }) => sum + length, 0);
  const size = Math.min(32_000, total / (scheduler.slots * 8));
  const batchers: Batcher<Job, ShellCheckResult>[] = [];
  const batcherFor = memoize(({ rc, follows }: Setup) => {
    const run = { tool, rc, followsSources: follows, cwd, seconds: config.shellcheck.timeout, signal };
    const batcher = new Batcher({ items: follows ? 1 : 50, size }, (jobs: Job[]) =>
      scheduler.run(memoryNeeded(jobs.map(scriptOf)), () => runShellCheck(run, jobs.map(scriptOf))),
    );
    batchers.push(batcher);
    return batcher;
  });
  return {
    check(file, codeEnd) {
      const { setup, inputs } = inputsOf(file);
      const compute = (): Promise<ShellCheckResult> =>
        batcherFor(setup).add({ file, codeEnd }, codeEnd ?? file.length);
      const lasts = (result: ShellCheckResult): boolean => result.kind === "checked" && !result.reduced;
      return cached(shelf, digest([inputs, file.hash, codeEnd]), compute, lasts);
    },
    flush: () => batchers.forEach((batcher) => batcher.flush()),
  };
}
