import { type Diagnostic, DiagnosticSeverity } from "vscode-languageserver/node";
import { ruleHelp } from "../../report/rule-help.js";
import type { ProjectFile } from "../../runner/discover/project-file.js";
import { shownFindings } from "../../runner/findings/build-report.js";
import type { LintedProject, Run, SettledFinding } from "../../runner/findings/run.js";
import type { Document } from "../files/document.js";
import type { Group, OpenFiles } from "../files/open-files.js";
import { type Places, placesIn } from "../files/places.js";

/** What a run found in a document. */
export interface Checked {
  project: LintedProject;
  file: ProjectFile;
  places: Places;
  findings: SettledFinding[];
  /** ShellCheck has yet to answer for this text. */
  awaitsShellCheck: boolean;
}

/** For each document of the group; undefined for one that the run passed over, as it does an ignored file. */
export function checkedIn(run: Run, group: Group, files: OpenFiles): [Document, Checked | undefined][] {
  const found = new Map<Document, Checked>();
  for (const project of run.projects) {
    for (const linted of project.files) {
      const file = project.layout.fileAt(linted.path);
      const document = group.documents.get(file.absolutePath);
      if (!document) continue;
      const { rules, shellCheck } = linted.coverage;
      found.set(document, {
        project,
        file,
        places: placesIn(project.layout, file, document, files),
        findings: shownFindings(linted, group.workspace.session),
        awaitsShellCheck: project.versions.shellcheck !== null && rules && !shellCheck,
      });
    }
  }
  return Array.from(group.documents.values(), (document) => [document, found.get(document)]);
}

export function diagnosticOf(finding: SettledFinding, { project, places }: Checked): Diagnostic {
  const { rule, severity, message, related = [] } = finding;
  const { url } = ruleHelp(rule, project.layout.config.catalog);
  return {
    range: places.positions.range(finding),
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code: rule,
    ...(url && { codeDescription: { href: url } }),
    source: "bashlint",
    message,
    ...(related.length > 0 && {
      relatedInformation: related.map((place) => ({
        location: places.location(place),
        message: place.message,
      })),
    }),
  };
}

/** ShellCheck's earlier findings on the lines that an edit has left alone. Without them, each key would make all blink. */
export function carriedOver(before: Checked, now: Checked): SettledFinding[] {
  const [old, text] = [before.file.source.text, now.file.source.text];
  const shorter = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === text[head]) head++;
  while (tail < shorter - head && old[old.length - 1 - tail] === text[text.length - 1 - tail]) tail++;
  const shift = text.length - old.length;
  const lineStart = (within: string, at: number): number => within.slice(0, at).lastIndexOf("\n") + 1;
  const firstChanged = lineStart(old, head);
  return before.findings.flatMap((finding) => {
    const { start, end, shellcheckLevel } = finding;
    if (!shellcheckLevel) return [];
    if (end < firstChanged || old === text) return { ...finding, fix: undefined };
    const isAfter = lineStart(old, start) >= old.length - tail;
    const keepsItsLine = lineStart(text, start + shift) === lineStart(old, start) + shift;
    return isAfter && keepsItsLine
      ? { ...finding, start: start + shift, end: end + shift, fix: undefined }
      : [];
  });
}
