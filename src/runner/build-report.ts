import { shortDigest } from "../source/hash.js";
import { VERSION } from "../source/installation.js";
import { compareText } from "../source/prose.js";
import type { ReportedFile, ReportedProject } from "./project-report.js";
import type { FileReport, Report, Severity } from "./report.js";
import type { Run } from "./run.js";
import type { Session } from "./session.js";

/** The findings of a file that the user is to see. */
export function shownFindings<Found extends { severity: Severity }>(
  { findings }: { findings: Found[] },
  { options }: Session,
): Found[] {
  return options.quiet ? findings.filter(({ severity }) => severity === "error") : findings;
}

export function buildReport({ projects, notices }: Run<ReportedProject>, session: Session): Report {
  const reported = projects.flatMap((project) => project.files);
  const files = reported
    .map((file): FileReport => ({ path: file.path, role: file.role, findings: shownFindings(file, session) }))
    .sort((a, b) => compareText(a.path, b.path));
  const findings = files.flatMap((file) => file.findings);
  if (projects.length > 1) makeFingerprintsUnique(files);

  const byRule = new Map<string, number>();
  for (const { rule } of findings) byRule.set(rule, (byRule.get(rule) ?? 0) + 1);
  const sum = (count: (file: ReportedFile) => number): number =>
    reported.reduce((total, file) => total + count(file), 0);
  const errors = findings.filter(({ severity }) => severity === "error").length;
  const versionOf = (tool: "bash" | "shellcheck"): string | null =>
    projects.find(({ versions }) => versions[tool])?.versions[tool] ?? null;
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
      fixable: findings.filter(({ fix }) => fix?.safe).length,
      suppressed: sum((file) => file.suppressed),
      baselined: sum((file) => file.baselined),
      functions: sum((file) => file.functions.total),
      documentedFunctions: sum((file) => file.functions.documented),
      byRule: Object.fromEntries([...byRule].sort(([a], [b]) => compareText(a, b))),
    },
    files,
    notices: [...new Map(notices.map((notice) => [notice.message, notice])).values()],
  };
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
