import { isShellCheckId } from "../../config/catalog.js";
import { levelOf, needsShellCheck } from "../../config/settings.js";
import type { Bash, SyntaxVerdict } from "../../external/bash.js";
import type { ShellCheck } from "../../external/shellcheck-setup.js";
import type { ShellCheckResult } from "../../external/shellcheck.js";
import { syntax } from "../../rules/run/index.js";
import { unusedShellCheckDirective } from "../../rules/run/unused-shellcheck-directive.js";
import { InputError } from "../../source/input-error.js";
import type { ProjectFile } from "../discover/project-file.js";
import type { Layout } from "../discover/layout.js";
import type { Selection } from "../discover/select.js";
import { allowsShellCheck } from "../options.js";
import type { Notice } from "../report.js";
import type { Session } from "../session.js";
import type { AnalysedFile } from "./analyse.js";
import { shellCheckDirectives, withEveryCheck, withoutDirectives } from "./shellcheck-directives.js";
import { queueForBash, queueForShellCheck } from "./tool-queues.js";

/** What the outside programs said of a file; undefined where one did not run. */
export interface ToolResults {
  syntax: { verdict: SyntaxVerdict; version: string } | undefined;
  shellCheck: ShellCheckResult | undefined;
  /** ShellCheck again, with the file's own directives made harmless. */
  undirected: { result: ShellCheckResult; version: string } | undefined;
}

/** The outside programs that a project's files need and that are installed. */
export interface FoundTools {
  bash: Bash | undefined;
  shellCheck: ShellCheck | undefined;
  notices: Notice[];
}

/** Runs `bash -n` and ShellCheck on a project's files as they are handed in, through the cache. */
export interface Tools {
  start(analysed: AnalysedFile): void;
  /** No more files are coming, so no batch need wait to be filled. */
  flush(): void;
  resultsOf(file: ProjectFile): Promise<ToolResults> | undefined;
}

const INSTALL_HINT =
  "Install it with your package manager, such as 'apt install shellcheck' or 'brew install shellcheck'";

function isForBash({ path }: ProjectFile, layout: Layout): boolean {
  return levelOf(layout.settingsFor(path), syntax.id) !== "off";
}

function isForShellCheck(
  { path }: ProjectFile,
  { config, settingsFor }: Layout,
  { options }: Session,
): boolean {
  return allowsShellCheck(config, options) && needsShellCheck(settingsFor(path));
}

function isForDirectives(
  { path }: ProjectFile,
  { config, settingsFor }: Layout,
  { options }: Session,
): boolean {
  return (
    allowsShellCheck(config, options) && levelOf(settingsFor(path), unusedShellCheckDirective.id) !== "off"
  );
}

export async function findTools({ layout, files }: Selection, session: Session): Promise<FoundTools> {
  const { mode, path } = layout.config.shellcheck;
  const takesShellCheck = (id: string): boolean => isShellCheckId(id) || id === unusedShellCheckDirective.id;
  const needsBash = files.some((file) => isForBash(file, layout));
  if (session.options.only?.every(takesShellCheck) && !allowsShellCheck(layout.config, session.options)) {
    throw new InputError("--only names just rules that need ShellCheck, and ShellCheck is switched off.");
  }
  const [bash, found] = await Promise.all([
    needsBash ? session.bash() : undefined,
    files.some((file) => isForShellCheck(file, layout, session) || isForDirectives(file, layout, session))
      ? session.shellCheck(path)
      : undefined,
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

export function startTools(
  selection: Selection,
  { bash, shellCheck }: FoundTools,
  session: Session,
  signal: AbortSignal | undefined,
): Tools {
  const { layout, files } = selection;
  const syntaxQueue = bash && queueForBash(bash, selection, session);
  const shellCheckQueue = shellCheck && queueForShellCheck(shellCheck, selection, session, signal);
  const undirectedQueue =
    shellCheck && queueForShellCheck(withEveryCheck(shellCheck), selection, session, signal);
  // ShellCheck takes most of the time, so it gets most of the progress bar.
  const work = ({ source }: ProjectFile): number => (shellCheck ? 20 : 1) * source.text.length;
  for (const file of files) session.progress?.expect(work(file));

  const check = async (analysed: AnalysedFile): Promise<ToolResults> => {
    const { file } = analysed;
    const { failure, own } = analysed.result;
    const [said, verdict, undirected] = await Promise.all([
      !failure && isForShellCheck(file, layout, session)
        ? shellCheckQueue?.check(file, own.codeEnd)
        : undefined,
      !failure && isForBash(file, layout) ? syntaxQueue?.check(file, own.codeEnd) : undefined,
      isForDirectives(file, layout, session) && shellCheckDirectives(analysed).length > 0
        ? undirectedQueue?.check(withoutDirectives(analysed), own.codeEnd)
        : undefined,
    ]);
    session.progress?.advance(work(file));
    return {
      syntax: verdict && bash && { verdict, version: bash.version },
      shellCheck: said,
      undirected: undirected && shellCheck && { result: undirected, version: shellCheck.version },
    };
  };
  const pending = new Map<ProjectFile, Promise<ToolResults>>();
  return {
    start(analysed) {
      const results = check(analysed);
      // A failure is heard of through `resultsOf`, which a cancelled run never asks.
      results.catch(() => undefined);
      pending.set(analysed.file, results);
    },
    flush() {
      shellCheckQueue?.flush();
      undirectedQueue?.flush();
      syntaxQueue?.flush();
    },
    resultsOf: (file) => pending.get(file),
  };
}
