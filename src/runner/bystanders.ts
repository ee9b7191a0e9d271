import type { AnalysedFile, Analysis } from "./check/analyse.js";
import type { Problem } from "./check/problem.js";
import { linker } from "./check/project-phase.js";
import type { ProjectFile } from "./discover/project-file.js";
import type { Workspace } from "./discover/workspace.js";
import type { Leniency } from "./judge/first-run.js";
import type { LintedFile } from "./lint-project.js";

/** A file with its problems from the project phase. */
export interface LinkedFile {
  file: ProjectFile;
  problems: readonly Problem[];
}

/** A file that was not asked for. */
export interface Bystander extends LinkedFile {
  /** This has to read the file. */
  judge: () => LintedFile;
}

/** A project after its project phase. The outside tools may still be running. */
export interface LinkedProject {
  workspace: Workspace;
  leniency: Leniency;
  asked: LinkedFile[];
  /** Only those that have errors. */
  bystanders: Bystander[];
  /** False after a crash. */
  isRepeatable: boolean;
}

/** Gives those of the bystanders that are to be reported. */
export type Review = (project: LinkedProject) => Promise<LintedFile[]>;

/** Which of a project's other files to look at for cross-file errors, and what to do with those. */
export interface BystanderRequest {
  includes: (file: ProjectFile) => boolean;
  review: Review;
}

/** Those of the files that have cross-file errors. They are not fixed, and renames are costly to work out. */
export function linkBystanders(
  files: readonly AnalysedFile[],
  workspace: Workspace,
  analysis: Analysis,
  judge: (file: AnalysedFile, problems: Problem[]) => LintedFile,
): Bystander[] {
  const withoutRenames = { ...analysis, project: { ...analysis.project, renameEdits: () => [] } };
  const link = linker(workspace, withoutRenames, ["error"]);
  const found: Bystander[] = [];
  for (const analysed of files) {
    const problems = link(analysed);
    for (const problem of problems) problem.fix = undefined;
    if (problems.length > 0)
      found.push({ file: analysed.file, problems, judge: () => judge(analysed, problems) });
  }
  return found;
}
