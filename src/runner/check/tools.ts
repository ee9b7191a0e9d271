import { levelOf, needsShellCheck } from "../../config/settings.js";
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
import { syntax } from "../../rules/run/index.js";
import { digest } from "../../source/hash.js";
import { InputError } from "../../source/input-error.js";
import { BUILD_ID } from "../../source/installation.js";
import type { Shelf } from "../cache/cache.js";
import type { ProjectFile } from "../discover/project-file.js";
import type { Workspace } from "../discover/workspace.js";
import type { Notice } from "../report.js";
import type { Session } from "../session.js";
import type { OwnResult } from "./file-phase.js";

/** What the outside programs said of a file; undefined where one did not run. */
export interface ToolResults {
  syntax: SyntaxVerdict | undefined;
  shellCheck: ShellCheckResult | undefined;
}

/** Runs `bash -n` and ShellCheck on a project's files as they are handed in, through the cache. */
export interface Tools {
  bash: Bash | undefined;
  shellCheck: ShellCheck | undefined;
  notices: Notice[];
  check(file: ProjectFile, own: OwnResult): Promise<ToolResults>;
  /** No more files are coming, so no batch need wait to be filled. */
  flush(): void;
}

const INSTALL_HINT =
  "Install it with your package manager, such as 'apt install shellcheck' or 'brew install shellcheck'";

export async function startTools(
  workspace: Workspace,
  session: Session,
  files: readonly ProjectFile[],
): Promise<Tools> {
  const { mode, path } = workspace.config.shellcheck;
  const wantsBash = (file: ProjectFile): boolean =>
    levelOf(workspace.settingsFor(file.path), syntax.id) !== "off";
  const wantsShellCheck = (file: ProjectFile): boolean =>
    mode !== "off" &&
    session.options.shellcheck !== false &&
    needsShellCheck(workspace.settingsFor(file.path));
  const [bash, found] = await Promise.all([
    files.some(wantsBash) ? session.bash() : undefined,
    files.some(wantsShellCheck) ? session.shellCheck(path) : undefined,
  ]);

  const notices: Notice[] = [];
  if (!bash && files.some(wantsBash)) {
    notices.push({
      code: "bash-missing",
      message: "bash is not installed, so syntax was not checked with 'bash -n'.",
    });
  }
  if (found && "problem" in found) {
    if (mode === "required")
      throw new InputError(`${found.problem}, and shellcheck.mode is 'required'. ${INSTALL_HINT}.`);
    notices.push({
      code: "shellcheck-missing",
      message: `${found.problem}, so its checks did not run. ${INSTALL_HINT}.`,
    });
  }
  const shellCheck = found && "version" in found ? found : undefined;
  const syntaxQueue = bash && queueForBash(bash, workspace, session, files.length);
  const shellCheckQueue = shellCheck && queueForShellCheck(shellCheck, workspace, session, files);
  // ShellCheck takes most of the time, so it gets most of the progress bar.
  const work = (file: ProjectFile): number => (shellCheck ? 20 : 1) * file.source.text.length;
  for (const file of files) session.progress?.expect(work(file));

  return {
    bash,
    shellCheck,
    notices,
    async check(file, { failure, codeEnd }) {
      const script = { path: file.absolutePath, text: file.source.text.slice(0, codeEnd), hash: file.hash };
      const [shellCheckResult, verdict] = await Promise.all([
        !failure && wantsShellCheck(file) ? shellCheckQueue?.check(script) : undefined,
        !failure && wantsBash(file) ? syntaxQueue?.check(script) : undefined,
      ]);
      session.progress?.advance(work(file));
      return { syntax: verdict, shellCheck: shellCheckResult };
    },
    flush() {
      shellCheckQueue?.flush();
      syntaxQueue?.flush();
    },
  };
}

interface Queue<Result> {
  check(script: Script & { hash: string }): Promise<Result>;
  flush(): void;
}

async function cached<Result>(
  shelf: Shelf<Result>,
  key: string,
  compute: () => Promise<Result>,
  lasts: (result: Result) => boolean,
): Promise<Result> {
  const known = shelf.get(key);
  if (known) return known;
  const result = await compute();
  if (lasts(result)) shelf.set(key, result);
  return result;
}

function queueForBash(
  bash: Bash,
  workspace: Workspace,
  { cache, scheduler }: Session,
  count: number,
): Queue<SyntaxVerdict> {
  const shelf = cache.shelf<SyntaxVerdict>(workspace.root, "bash", workspace.files.length);
  const limits = { items: Math.min(200, Math.max(20, Math.ceil(count / scheduler.slots))), size: 4e6 };
  const batcher = new Batcher(limits, (texts: string[]) => scheduler.run(0, () => checkSyntax(bash, texts)));
  return {
    check: ({ text, hash }) =>
      cached(
        shelf,
        digest([BUILD_ID, bash.version, hash]),
        () => batcher.add(text, text.length),
        ({ kind }) => kind !== "failed",
      ),
    flush: () => batcher.flush(),
  };
}

function queueForShellCheck(
  tool: ShellCheck,
  workspace: Workspace,
  session: Session,
  files: readonly ProjectFile[],
): Queue<ShellCheckResult> {
  const { root, tree, config } = workspace;
  const { cache, scheduler, cwd } = session;
  const shelf = cache.shelf<ShellCheckResult>(root, "shellcheck", workspace.files.length);
  const rcFor = rcFinder(tree, tool, cwd);
  // Batches stay small enough to keep every core busy to the end.
  const total = files.reduce((sum, { source }) => sum + source.text.length, 0);
  const size = Math.min(32_000, total / (scheduler.slots * 8));
  const groups = new Map<
    string | undefined,
    { batcher: Batcher<Script, ShellCheckResult>; follows: boolean; hash: string }
  >();

  return {
    check(script) {
      const rc = rcFor(script.path);
      let group = groups.get(rc);
      if (!group) {
        const follows = followsSources(tool, rc);
        const run = { tool, rc, followsSources: follows, cwd, seconds: config.shellcheck.timeout };
        const batcher = new Batcher({ items: follows ? 1 : 50, size }, (scripts: Script[]) =>
          scheduler.run(memoryNeeded(scripts), () => runShellCheck(run, scripts)),
        );
        groups.set(
          rc,
          (group = { batcher, follows, hash: digest([BUILD_ID, tool.version, tool.options, rc]) }),
        );
      }
      const { batcher, follows, hash } = group;

      const followed = follows && followedSourcesHash(tree, script, `${rc}\n${tool.options.join(" ")}`, cwd);
      const key = digest([hash, script.hash, endingOf(script.path), followed]);
      const lasts = (result: ShellCheckResult): boolean => result.kind === "checked" && !result.reduced;
      return cached(shelf, key, () => batcher.add(script, script.text.length), lasts);
    },
    flush() {
      for (const { batcher } of groups.values()) batcher.flush();
    },
  };
}
