import { setImmediate as nextTurn } from "node:timers/promises";
import { memoize } from "../analysis/memo.js";
import { isShellCheckId } from "../config/catalog.js";
import { levelOf, shellCheckLevel } from "../config/settings.js";
import { compareText } from "../source/prose.js";
import { type BaselineEntry, baselineInForce } from "./baseline.js";
import { type BystanderRequest, linkBystanders, type LinkedFile } from "./bystanders.js";
import { analyse, type AnalysedFile, type Analysis } from "./check/analyse.js";
import { notChecked, type Problem } from "./check/problem.js";
import { linker } from "./check/project-phase.js";
import { startTools, type ToolResults, type Tools } from "./check/tools.js";
import type { ProjectFile } from "./discover/project-file.js";
import type { Workspace } from "./discover/workspace.js";
import { firstRunLeniency } from "./judge/first-run.js";
import { encodingProblems, shellCheckProblems, unreadableProblems } from "./judge/gather.js";
import { type Court, type Coverage, judge, type Verdict } from "./judge/judge.js";
import { Suppressions } from "./judge/suppress.js";
import { judgeSyntax } from "./judge/syntax-problems.js";
import type { Notice } from "./report.js";
import type { Session } from "./session.js";

export interface LintedFile extends AnalysedFile {
  findings: Verdict[];
  suppressed: number;
  baselined: number;
}

export interface LintedProject<File = LintedFile> {
  workspace: Workspace;
  analysis: Analysis;
  files: File[];
  tools: Pick<Tools, "bash" | "shellCheck">;
  notices: Notice[];
  /** Whether this run had a chance to see a baseline's finding again. */
  wasTested: (entry: BaselineEntry) => boolean;
  /** How many of the tested entries match no finding any more. */
  fixedEntries: number;
  /** False after a crash or a timeout, which another run might not have. */
  isRepeatable: boolean;
}

export interface ProjectRequest {
  files: readonly ProjectFile[];
  bystanders?: BystanderRequest | undefined;
}

const NOTHING: Coverage = { rules: false, shellCheck: false };

export function lintProject(
  workspace: Workspace,
  session: Session,
  request: ProjectRequest,
): Promise<LintedProject> {
  return lintProjectInto((file) => file, workspace, session, request);
}

/** `keep` is given each file as soon as it is judged, and says what is to stay in memory. */
export async function lintProjectInto<File>(
  keep: (file: LintedFile, analysis: Analysis) => File,
  workspace: Workspace,
  session: Session,
  request: ProjectRequest,
): Promise<LintedProject<File>> {
  const { options } = session;
  const baseline = baselineInForce(workspace, session);
  const tools = await startTools(workspace, session, request.files);
  const pending = new Map<ProjectFile, Promise<ToolResults>>();
  const analysis = await analyse(workspace, session, {
    urgent: request.files,
    onResult: (analysed) => pending.set(analysed.file, tools.check(analysed)),
    onUrgentDone: tools.flush,
  });

  session.cache.trim(workspace.root);

  const notices = new Set<Notice>();
  const court: Court = {
    workspace,
    analysis,
    leniency: firstRunLeniency(workspace, analysis.project, options),
    notices,
    shared: memoize((text: string) => text),
  };
  const accepted = new Set(baseline.map(({ fingerprint }) => fingerprint));
  const matched = new Set<string>();
  let isRepeatable = ![...analysis.files.values()].some(({ result }) => result.crashed);
  const conclude = (
    analysed: AnalysedFile,
    problems: Problem[],
    coverage: Coverage,
    where = court,
  ): LintedFile => {
    if (problems.some(({ isMishap }) => isMishap)) isRepeatable = false;
    const { findings, suppressed } = judge(analysed, problems, coverage, where);
    const fresh = findings.filter(
      ({ fingerprint }) => !(accepted.has(fingerprint) && matched.add(fingerprint)),
    );
    return { ...analysed, findings: fresh, suppressed, baselined: findings.length - fresh.length };
  };

  // The project phase runs while the outside tools are still busy.
  const link = linker(workspace, analysis, ["warn", "error"]);
  const coverages = new Map<string, Coverage>();
  const linked: LinkedFile[] = [];
  let turn = Promise.resolve();
  const lintFile = async (analysed: AnalysedFile): Promise<File> => {
    // A turn for each lets finished programs be collected, and the next ones started.
    await (turn = turn.then(() => nextTurn()));
    const fromProject = link(analysed);
    if (request.bystanders) linked.push({ file: analysed.file, problems: fromProject });
    const results = await pending.get(analysed.file);
    // What the tools said is let go as soon as the file is judged.
    pending.delete(analysed.file);
    const { problems, coverage } = await allProblems(analysed, fromProject, results, tools, court);
    coverages.set(analysed.file.path, coverage);
    session.cache.trim(workspace.root);
    return keep(conclude(analysed, problems, coverage), analysis);
  };
  const reviewOthers = async ({ includes, review }: BystanderRequest): Promise<File[]> => {
    const others = [...analysis.files.values()].filter(({ file }) => !pending.has(file) && includes(file));
    // Which of them are judged depends on the cache, so they must add no notice.
    const aside = { ...court, notices: new Set<Notice>() };
    const bystanders = linkBystanders(others, workspace, analysis, (file, problems) =>
      conclude(file, problems, NOTHING, aside),
    );
    // By the last turn, every file that was asked for is linked.
    await turn;
    isRepeatable &&= ![...linked, ...bystanders].some(({ problems }) =>
      problems.some(({ isMishap }) => isMishap),
    );
    const flawed = await review({
      workspace,
      leniency: court.leniency,
      asked: linked,
      bystanders,
      isRepeatable,
    });
    return flawed.map((file) => keep(file, analysis));
  };
  const asked = [...analysis.files.values()].filter(({ file }) => pending.has(file));
  const [files, others] = await Promise.all([
    Promise.all(asked.map(lintFile)),
    request.bystanders ? reviewOthers(request.bystanders) : [],
  ]);

  const listed = new Set(workspace.host.paths());
  const wasTested = ({ path, rule }: BaselineEntry): boolean => {
    const coverage = coverages.get(path);
    // An entry is moot once its file is gone or ignored. A file that is linted only when named is neither.
    if (!coverage) return !workspace.host.kindOf(path) || (!workspace.target.lone && !listed.has(path));
    const settings = workspace.settingsFor(path);
    if (isShellCheckId(rule)) return coverage.shellCheck && shellCheckLevel(settings, rule, "warn") !== "off";
    return coverage.rules && levelOf(settings, rule) !== "off";
  };
  return {
    workspace,
    analysis,
    files: [...files, ...others],
    tools,
    notices: [...tools.notices, ...[...notices].sort((a, b) => compareText(a.code, b.code))],
    wasTested,
    isRepeatable,
    fixedEntries: baseline.filter((entry) => !matched.has(entry.fingerprint) && wasTested(entry)).length,
  };
}

async function allProblems(
  analysed: AnalysedFile,
  fromProject: Problem[],
  results: ToolResults | undefined,
  { bash }: Tools,
  { workspace, analysis }: Court,
): Promise<{ problems: Problem[]; coverage: Coverage }> {
  const { file, result } = analysed;
  const { failure, own } = result;
  if (failure) return { problems: [notChecked(`This file was not checked: ${failure}.`)], coverage: NOTHING };

  const verdict = results?.syntax;
  const syntax =
    verdict &&
    bash &&
    (await judgeSyntax(verdict, { file, version: bash.version, projectFiles: workspace.files }));
  const aboutFile = [...(await encodingProblems(file.source)), ...(syntax ? [syntax.problem] : [])];
  // Whoever suppresses the syntax error wants the rest of the file checked, not passed over.
  if (syntax?.fatal && !new Suppressions(own.directives).suppresses(syntax.problem))
    return { problems: aboutFile, coverage: NOTHING };

  const fromRules = [...unreadableProblems(analysed), ...own.problems, ...fromProject];
  const shellCheck = results?.shellCheck;
  const fromShellCheck = shellCheck ? shellCheckProblems(shellCheck, analysed, analysis) : [];
  return {
    problems: [...aboutFile, ...fromRules, ...fromShellCheck],
    coverage: { rules: true, shellCheck: shellCheck?.kind === "checked" },
  };
}
