import { isShellCheckId } from "../../config/catalog.js";
import { levelOf, needsShellCheck } from "../../config/settings.js";
import type { Bash, SyntaxVerdict } from "../../external/bash.js";
import type { ShellCheck } from "../../external/shellcheck-setup.js";
import type { ShellCheckResult } from "../../external/shellcheck.js";
import { syntax } from "../../rules/run/index.js";
import { InputError } from "../../source/input-error.js";
import type { ProjectFile } from "../discover/project-file.js";
import type { Workspace } from "../discover/workspace.js";
import { allowsShellCheck } from "../options.js";
import type { Notice } from "../report.js";
import type { Session } from "../session.js";
import type { AnalysedFile } from "./analyse.js";
import { queueForBash, queueForShellCheck } from "./tool-queues.js";

/** What the outside programs said of a file; undefined where one did not run. */
export interface ToolResults {
  syntax: SyntaxVerdict | undefined;
  shellCheck: ShellCheckResult | undefined;
}

/** The outside programs that a project's files need and that are installed. */
export interface FoundTools {
  bash: Bash | undefined;
  shellCheck: ShellCheck | undefined;
  notices: Notice[];
}

/** Runs `bash -n` and ShellCheck on a project's files as they are handed in, through the cache. */
export interface Tools extends FoundTools {
  check(analysed: AnalysedFile): Promise<ToolResults>;
  /** No more files are coming, so no batch need wait to be filled. */
  flush(): void;
}

const INSTALL_HINT =
  "Install it with your package manager, such as 'apt install shellcheck' or 'brew install shellcheck'";

function isForBash({ path }: ProjectFile, workspace: Workspace): boolean {
  return levelOf(workspace.settingsFor(path), syntax.id) !== "off";
}

function isForShellCheck(
  { path }: ProjectFile,
  { config, settingsFor }: Workspace,
  { options }: Session,
): boolean {
  return allowsShellCheck(config, options) && needsShellCheck(settingsFor(path));
}

export async function findTools(
  workspace: Workspace,
  session: Session,
  files: readonly ProjectFile[],
): Promise<FoundTools> {
  const { mode, path } = workspace.config.shellcheck;
  const needsBash = files.some((file) => isForBash(file, workspace));
  if (session.options.only?.every(isShellCheckId) && !allowsShellCheck(workspace.config, session.options)) {
    throw new InputError("--only names just ShellCheck's codes, and ShellCheck is switched off.");
  }
  const [bash, found] = await Promise.all([
    needsBash ? session.bash() : undefined,
    files.some((file) => isForShellCheck(file, workspace, session)) ? session.shellCheck(path) : undefined,
  ]);

  const notices: Notice[] = [];
  if (!bash && needsBash) {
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
  return { bash, shellCheck: found && "version" in found ? found : undefined, notices };
}

export async function startTools(
  workspace: Workspace,
  session: Session,
  files: readonly ProjectFile[],
): Promise<Tools> {
  const { bash, shellCheck, notices } = await findTools(workspace, session, files);
  const context = { project: workspace, session, expected: files };
  const syntaxQueue = bash && queueForBash(bash, context);
  const shellCheckQueue = shellCheck && queueForShellCheck(shellCheck, context);
  // ShellCheck takes most of the time, so it gets most of the progress bar.
  const work = (file: ProjectFile): number => (shellCheck ? 20 : 1) * file.length;
  for (const file of files) session.progress?.expect(work(file));

  return {
    bash,
    shellCheck,
    notices,
    async check({ file, result: { failure, own } }) {
      const { codeEnd } = own;
      const [shellCheckResult, verdict] = await Promise.all([
        !failure && isForShellCheck(file, workspace, session)
          ? shellCheckQueue?.check(file, codeEnd)
          : undefined,
        !failure && isForBash(file, workspace) ? syntaxQueue?.check(file, codeEnd) : undefined,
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
