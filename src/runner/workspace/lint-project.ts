import { analyse, type AnalysedFile } from "../check/analyse.js";
import { pause } from "../check/pause.js";
import type { Problem } from "../check/problem.js";
import { linker } from "../check/project-phase.js";
import { type FoundTools, startTools } from "../check/tools.js";
import type { ProjectFile } from "../discover/project-file.js";
import type { Selection } from "../discover/select.js";
import { gatherProblems, UNCHECKED } from "../findings/gather.js";
import type { LintedFile, ProjectFindings } from "../findings/run.js";
import { scorer } from "../findings/scorer.js";
import { Settlement } from "../findings/settle.js";
import type { Session } from "../session.js";

/** One project, from its files to its findings. */
export async function lintProject(
  selection: Selection,
  found: FoundTools,
  session: Session,
  signal: AbortSignal | undefined,
): Promise<ProjectFindings> {
  const { layout } = selection;

  // Check each file by itself. The outside tools start on the first, and go on beside the next two steps.
  const tools = startTools(selection, found, session, signal);
  const analysis = await analyse(selection, session, { tools, signal });
  const analysed = (files: readonly ProjectFile[]): AnalysedFile[] =>
    files.flatMap(({ path }) => analysis.files.get(path) ?? []);

  // Link: the rules that need the whole project.
  const link = linker(layout, analysis);
  const linked = new Map<AnalysedFile, Problem[]>();
  for (const one of analysed(selection.files)) {
    linked.set(one, link(one));
    await pause(signal);
  }

  // In the other files, look for cross-file errors alone.
  const settlement = new Settlement(layout, analysis, session, scorer(layout, analysis, linked));
  const linkForErrors = linker(layout, analysis, { errorsOnly: true });
  const others: LintedFile[] = [];
  for (const one of analysed(selection.others)) {
    const problems = linkForErrors(one);
    if (problems.length > 0) others.push(settlement.settle(one, { problems, coverage: UNCHECKED }));
    await pause(signal);
  }

  // Settle the findings: levels, suppressions, fingerprints, the baseline and the first run.
  const files: LintedFile[] = [];
  for (const [one, problems] of linked) {
    const results = await tools.resultsOf(one.file);
    signal?.throwIfAborted();
    files.push(settlement.settle(one, await gatherProblems(one, problems, results, layout, analysis)));
  }

  const { scorecard, fixedEntries, isRepeatable } = settlement.conclude(files);
  const walked = new Set(layout.files.map(({ path }) => path));
  return {
    files,
    others,
    imported: [...analysis.files.keys()].filter((path) => !walked.has(path)),
    versions: { shellcheck: found.shellCheck?.version ?? null, bash: found.bash?.version ?? null },
    notices: found.notices,
    scorecard,
    fixedEntries,
    isRepeatable,
  };
}
