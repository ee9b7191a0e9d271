import { memoize } from "../../analysis/memo.js";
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
import type { Address, Store } from "../cache/store.js";
import type { Selection } from "../discover/select.js";
import { isBatsFile, type ProjectFile } from "../discover/project-file.js";
import type { Session } from "../session.js";

/** Takes files for one outside program, answers from the cache where it can, and batches the rest. */
export interface Queue<Result> {
  /** Data after `codeEnd` is left out. */
  check(file: ProjectFile, codeEnd?: number): Promise<Result>;
  /** No more files are coming, so no batch need wait to be filled. */
  flush(): void;
}

interface Job {
  file: ProjectFile;
  codeEnd: number | undefined;
}

function scriptOf({ file, codeEnd }: Job): Script {
  return { path: file.absolutePath, text: file.source.text.slice(0, codeEnd) };
}

/** Bats turns each test into a function before bash sees it. */
function textForBash(job: Job): string {
  const { text } = scriptOf(job);
  return isBatsFile(job.file) ? text.replace(/^[ \t]*@test[ \t].*[ \t]\{/gm, "test() { :;") : text;
}

/** Answers from the store where it can. Files that hold the same text are checked once. */
function recalling<Result>(
  store: Store,
  lasts: (result: Result) => boolean,
): (address: Address, compute: () => Promise<Result>) => Promise<Result> {
  const asked = new Map<string, Promise<Result>>();
  return async (address, compute) => {
    const stored = store.get<Result>(address);
    if (stored) return stored;
    const answer = asked.get(address.key) ?? compute();
    asked.set(address.key, answer);
    const result = await answer;
    if (lasts(result)) store.set(address, result);
    return result;
  };
}

export function queueForBash(bash: Bash, { files }: Selection, session: Session): Queue<SyntaxVerdict> {
  const { store, scheduler } = session;
  const recall = recalling<SyntaxVerdict>(store, ({ kind }) => kind !== "failed");
  const limits = {
    items: Math.min(200, Math.max(20, Math.ceil(files.length / scheduler.slots))),
    size: 4e6,
  };
  const batcher = new Batcher(limits, (jobs: Job[]) =>
    scheduler.run(0, () => checkSyntax(bash, jobs.map(textForBash))),
  );
  return {
    check: (file, codeEnd) =>
      recall(
        {
          kind: "bash",
          key: digest([BUILD_ID, bash.version, file.hash, codeEnd, isBatsFile(file)]),
          about: file.absolutePath,
        },
        () => batcher.add({ file, codeEnd }, codeEnd ?? file.source.text.length),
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
  { layout: { tree, config }, files }: Selection,
  { store, scheduler, cwd, onlyRecallsShellCheck }: Session,
  signal: AbortSignal | undefined,
): Queue<ShellCheckResult | undefined> {
  const recall = recalling<ShellCheckResult>(store, (result) => result.kind === "checked" && !result.reduced);
  const inputsOf = shellCheckInputs(tool, tree, cwd);
  // Batches stay small enough to keep every core busy to the end.
  const total = files.reduce((sum, { source }) => sum + source.text.length, 0);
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
      const key = digest([inputs, file.hash, codeEnd]);
      const address: Address = {
        kind: "shellcheck",
        key,
        about: [file.absolutePath, ...tool.options].join("\0"),
      };
      if (onlyRecallsShellCheck) return Promise.resolve(store.get<ShellCheckResult>(address));
      return recall(address, () =>
        batcherFor(setup).add({ file, codeEnd }, codeEnd ?? file.source.text.length),
      );
    },
    flush: () => batchers.forEach((batcher) => batcher.flush()),
  };
}
