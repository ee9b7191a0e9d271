import type { Fix } from "../rules/rule.js";
import { digest } from "../source/hash.js";
import { VERSION } from "../source/installation.js";
import { Lines } from "../source/lines.js";
import { compareText } from "../source/prose.js";
import type { Span } from "../source/span.js";
import type { Analysis } from "./check/analyse.js";
import type { ProjectFile } from "./discover/project-file.js";
import type { Verdict } from "./judge/judge.js";
import type { LintedFile } from "./lint-project.js";
import type { FileReport, Finding, FindingFix, Range, Report } from "./report.js";
import type { Run } from "./run.js";
import { shownPath } from "./select.js";
import type { Session } from "./session.js";

/** The findings of a file that the user is to see. */
export function shownFindings({ findings }: LintedFile, { options }: Session): Verdict[] {
  return options.quiet ? findings.filter(({ severity }) => severity === "error") : findings;
}

export function functionCounts({ shared }: LintedFile): { total: number; documented: number } {
  const functions = shared.facts.functions.filter(({ nested }) => !nested);
  return { total: functions.length, documented: functions.filter(({ usage }) => usage?.summary).length };
}

export function buildReport({ projects, notices }: Run, session: Session): Report {
  const linted = projects.flatMap((project) => project.files);
  const files = projects
    .flatMap(({ files, analysis }) => files.map((file) => fileReport(file, analysis, session)))
    .sort((a, b) => compareText(a.path, b.path));
  const findings = files.flatMap((file) => file.findings);
  if (projects.length > 1) makeFingerprintsUnique(files);

  const byRule = new Map<string, number>();
  for (const { rule } of findings) byRule.set(rule, (byRule.get(rule) ?? 0) + 1);
  const sum = (count: (file: LintedFile) => number): number =>
    linted.reduce((total, file) => total + count(file), 0);
  const errors = findings.filter(({ severity }) => severity === "error").length;
  const versionOf = (tool: "bash" | "shellCheck"): string | null =>
    projects.find(({ tools }) => tools[tool])?.tools[tool]?.version ?? null;
  return {
    schemaVersion: 1,
    tool: {
      name: "bashlint",
      version: VERSION,
      shellcheck: versionOf("shellCheck"),
      bash: versionOf("bash"),
    },
    summary: {
      files: files.length,
      errors,
      warnings: findings.length - errors,
      fixable: findings.filter(({ fix }) => fix?.safe).length,
      suppressed: sum((file) => file.suppressed),
      baselined: sum((file) => file.baselined),
      functions: sum((file) => functionCounts(file).total),
      documentedFunctions: sum((file) => functionCounts(file).documented),
      byRule: Object.fromEntries([...byRule].sort(([a], [b]) => compareText(a, b))),
    },
    files,
    notices: [...new Map(notices.map((notice) => [notice.message, notice])).values()],
  };
}

function fileReport(linted: LintedFile, analysis: Analysis, session: Session): FileReport {
  const known = new Map<ProjectFile, Lines>();
  const rangeIn = (file: ProjectFile, span: Span): Range => {
    const lines = known.get(file) ?? new Lines(file.source.text);
    known.set(file, lines);
    const end = lines.position(span.end);
    return { ...lines.position(span.start), endLine: end.line, endColumn: end.column };
  };
  const fixReport = (fix: Fix): FindingFix => {
    if (!("edits" in fix)) return { safe: fix.safe, action: fix.action };
    const edits = fix.edits.map((edit) => {
      const file = (edit.path === undefined ? undefined : analysis.files.get(edit.path)?.file) ?? linted.file;
      const elsewhere = file === linted.file ? {} : { path: shownPath(file.absolutePath, session) };
      return { ...rangeIn(file, edit), text: edit.text, ...elsewhere };
    });
    return { safe: fix.safe, edits };
  };
  const findings = shownFindings(linted, session).map(
    ({ rule, severity, message, fingerprint, shellcheckLevel, fix, ...span }): Finding => ({
      rule,
      severity,
      message,
      ...rangeIn(linted.file, span),
      fingerprint,
      ...(shellcheckLevel && { shellcheckLevel }),
      ...(fix && { fix: fixReport(fix) }),
    }),
  );
  return { path: shownPath(linted.file.absolutePath, session), role: linted.shared.facts.role, findings };
}

/** Fingerprints are unique within a project; two projects can hold the same file at the same place. */
function makeFingerprintsUnique(files: FileReport[]): void {
  const seen = new Set<string>();
  for (const { path, findings } of files) {
    for (const finding of findings) {
      if (seen.has(finding.fingerprint))
        finding.fingerprint = digest([path, finding.fingerprint]).slice(0, 16);
      seen.add(finding.fingerprint);
    }
  }
}
