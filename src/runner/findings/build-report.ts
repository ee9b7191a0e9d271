import { memoize } from "../../analysis/memo.js";
import type { Fix, Kind } from "../../rules/rule.js";
import { shortDigest } from "../../source/hash.js";
import { VERSION } from "../../source/installation.js";
import { Lines } from "../../source/lines.js";
import { compareText } from "../../source/prose.js";
import type { Span } from "../../source/span.js";
import type { Layout } from "../discover/layout.js";
import type { FileReport, Finding, FindingFix, Range, Report } from "../report.js";
import { type Session, shownPath } from "../session.js";
import type { LintedFile, Run, SettledFinding } from "./run.js";
import { scorecardNotice, scorecardOf } from "./scorecard.js";

/** The findings of a file that the user is to see. */
export function shownFindings({ findings }: LintedFile, { options }: Session): SettledFinding[] {
  return options.quiet ? findings.filter(({ severity }) => severity === "error") : findings;
}

/** ShellCheck's warnings include much that is harmless, such as an unused variable. */
export function kindOf({ rule, shellcheckLevel }: SettledFinding, { config }: Layout): Kind {
  return config.catalog.get(rule)?.kind ?? (shellcheckLevel === "error" ? "defect" : "advice");
}

export function buildReport({ projects, notices }: Run, session: Session): Report {
  const linted = projects.flatMap((project) => project.files);
  const files = projects
    .flatMap((project) => project.files.map((file) => fileReport(file, project.layout, session)))
    .sort((a, b) => compareText(a.path, b.path));
  const findings = files.flatMap((file) => file.findings);
  if (projects.length > 1) makeFingerprintsUnique(files);

  const byRule = new Map<string, number>();
  for (const { rule } of findings) byRule.set(rule, (byRule.get(rule) ?? 0) + 1);
  const sum = (count: (file: LintedFile) => number): number =>
    linted.reduce((total, file) => total + count(file), 0);
  const errors = findings.filter(({ severity }) => severity === "error").length;
  const versionOf = (tool: "bash" | "shellcheck"): string | null =>
    projects.find(({ versions }) => versions[tool])?.versions[tool] ?? null;
  const scorecard = scorecardOf(projects);
  const remarks = [...notices, ...scorecard.map(scorecardNotice)];
  return {
    schemaVersion: 1,
    tool: {
      name: "bashlint",
      version: VERSION,
      shellcheck: versionOf("shellcheck"),
      bash: versionOf("bash"),
    },
    summary: {
      files: files.length,
      errors,
      warnings: findings.length - errors,
      defects: findings.filter(({ kind }) => kind === "defect").length,
      fixable: findings.filter(({ fix }) => fix?.safe).length,
      suppressed: sum((file) => file.suppressed),
      baselined: sum((file) => file.baselined),
      functions: sum((file) => file.functions.total),
      documentedFunctions: sum((file) => file.functions.documented),
      byRule: Object.fromEntries([...byRule].sort(([a], [b]) => compareText(a, b))),
    },
    files,
    scorecard,
    notices: [...new Map(remarks.map((notice) => [notice.message, notice])).values()],
  };
}

/** Offsets become lines and columns, and paths start at the working directory. */
function fileReport(linted: LintedFile, layout: Layout, session: Session): FileReport {
  const shown = (path: string): string => shownPath(layout.fileAt(path).absolutePath, session);
  const linesOf = memoize((path: string) => new Lines(layout.fileAt(path).source.text));
  const rangeOf = (span: Span, path = linted.path): Range => {
    const [start, end] = [linesOf(path).position(span.start), linesOf(path).position(span.end)];
    return { line: start.line, column: start.column, endLine: end.line, endColumn: end.column };
  };
  const fixReport = (fix: Fix): FindingFix => {
    if (!("edits" in fix)) return { safe: fix.safe, action: fix.action };
    const edits = fix.edits.map(({ path = linted.path, ...edit }) => ({
      ...rangeOf(edit, path),
      text: edit.text,
      ...(path !== linted.path && { path: shown(path) }),
    }));
    return { safe: fix.safe, edits };
  };
  const findings = shownFindings(linted, session).map((settled): Finding => {
    const { rule, severity, message, fingerprint, shellcheckLevel, fix } = settled;
    const kind = kindOf(settled, layout);
    const finding: Finding = { rule, kind, severity, message, ...rangeOf(settled), fingerprint };
    if (shellcheckLevel) finding.shellcheckLevel = shellcheckLevel;
    if (fix) finding.fix = fixReport(fix);
    if (settled.related?.length)
      finding.related = settled.related.map(({ path = linted.path, message, ...span }) => ({
        path: shown(path),
        ...rangeOf(span, path),
        message,
      }));
    return finding;
  });
  return { path: shown(linted.path), role: linted.role, findings };
}

/** Fingerprints are unique within a project; two projects can hold the same file at the same place. */
function makeFingerprintsUnique(files: FileReport[]): void {
  const seen = new Set<string>();
  for (const { path, findings } of files) {
    for (const finding of findings) {
      if (seen.has(finding.fingerprint)) finding.fingerprint = shortDigest([path, finding.fingerprint]);
      seen.add(finding.fingerprint);
    }
  }
}
