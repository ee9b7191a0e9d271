import type { Fix } from "../rules/rule.js";
import { Lines } from "../source/lines.js";
import type { Span } from "../source/span.js";
import type { Analysis } from "./check/analyse.js";
import type { ProjectFile } from "./discover/project-file.js";
import type { Workspace } from "./discover/workspace.js";
import type { LintedFile, LintedProject } from "./lint-project.js";
import type { FileReport, Finding, FindingFix, Notice, Range } from "./report.js";
import { shownPath } from "./select.js";
import type { Session } from "./session.js";

/** A file's part of the report, warnings included whatever `quiet` says, and of its summary. */
export interface ReportedFile extends FileReport {
  suppressed: number;
  baselined: number;
  functions: { total: number; documented: number };
}

/** All that is shown of a linted project. It survives JSON. */
export interface ProjectReport {
  files: ReportedFile[];
  /** The paths of the files that were indexed because something imports them. */
  imported: string[];
  /** Null for a tool that did not run. */
  versions: { shellcheck: string | null; bash: string | null };
  notices: Notice[];
  fixedEntries: number;
}

export interface ReportedProject extends ProjectReport {
  workspace: Workspace;
}

export function reportOn(project: LintedProject<ReportedFile>): ReportedProject {
  const { workspace, analysis, files, tools, notices, fixedEntries } = project;
  const walked = new Set(workspace.files.map(({ path }) => path));
  return {
    workspace,
    files,
    imported: [...analysis.files.keys()].filter((path) => !walked.has(path)),
    versions: { shellcheck: tools.shellCheck?.version ?? null, bash: tools.bash?.version ?? null },
    notices,
    fixedEntries,
  };
}

export function reportOnFile(linted: LintedFile, analysis: Analysis, session: Session): ReportedFile {
  const known = new Map<ProjectFile, Lines>();
  const rangeIn = (file: ProjectFile, span: Span): Range => {
    const lines = known.get(file) ?? new Lines(file.source.text);
    known.set(file, lines);
    const [start, end] = [lines.position(span.start), lines.position(span.end)];
    return { line: start.line, column: start.column, endLine: end.line, endColumn: end.column };
  };
  const fixReport = (fix: Fix): FindingFix => {
    if (!("edits" in fix)) return { safe: fix.safe, action: fix.action };
    const edits = fix.edits.map((edit) => {
      const file = (edit.path === undefined ? undefined : analysis.files.get(edit.path)?.file) ?? linted.file;
      const elsewhere = file === linted.file ? {} : { path: shownPath(file.absolutePath, session) };
      return Object.assign(rangeIn(file, edit), { text: edit.text }, elsewhere);
    });
    return { safe: fix.safe, edits };
  };
  const findings = linted.findings.map((verdict): Finding => {
    const { rule, severity, message, fingerprint, shellcheckLevel, fix } = verdict;
    const { line, column, endLine, endColumn } = rangeIn(linted.file, verdict);
    const finding: Finding = { rule, severity, message, line, column, endLine, endColumn, fingerprint };
    if (shellcheckLevel) finding.shellcheckLevel = shellcheckLevel;
    if (fix) finding.fix = fixReport(fix);
    return finding;
  });
  const { file, result, suppressed, baselined } = linted;
  const functions = result.facts.functions.filter(({ nested }) => !nested);
  return {
    path: shownPath(file.absolutePath, session),
    role: result.facts.role,
    findings,
    suppressed,
    baselined,
    functions: {
      total: functions.length,
      documented: functions.filter(({ usage }) => usage?.summary).length,
    },
  };
}
