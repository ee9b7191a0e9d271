import type { FileReport, Finding, Report, Severity } from "../../runner/report.js";
import { Lines } from "../../source/lines.js";
import { printable } from "../../source/printable.js";
import type { FormatContext } from "../format.js";
import { ruleHelp, type RuleHelp } from "../rule-help.js";
import { excerpt, type ExcerptLine } from "./excerpt.js";
import { folderOf } from "./tallies.js";

/** What the page's script reads. Every string in it is printable. */
interface PageData {
  help: [rule: string, help: RuleHelp][];
  files: PageFile[];
}

interface PageFile {
  path: string;
  folder: string;
  findings: PageFinding[];
}

interface PageFinding {
  place: string;
  severity: Severity;
  kind: Finding["kind"];
  rule: string;
  message: string;
  fix: "safe" | "unsafe" | "none";
  code: ExcerptLine[];
  related: string[];
}

export function pageData(report: Report, context: FormatContext): PageData {
  const flawed = report.files.filter(({ findings }) => findings.length > 0);
  const rules = new Set(flawed.flatMap(({ findings }) => findings.map(({ rule }) => rule)));
  return {
    help: [...rules].map((rule) => {
      const { summary, url } = ruleHelp(rule, context.rules);
      return [printable(rule), { summary: printable(summary), url }];
    }),
    files: flawed.map((file) => pageFile(file, context.textOf(file.path))),
  };
}

function pageFile({ path, findings }: FileReport, text: string | undefined): PageFile {
  const lines = text ? new Lines(text) : undefined;
  return {
    path: printable(path),
    folder: folderOf(path),
    findings: findings.map((finding) => pageFinding(finding, lines)),
  };
}

function pageFinding(finding: Finding, lines: Lines | undefined): PageFinding {
  const { line, column, severity, kind, rule, message, fix, related = [] } = finding;
  return {
    place: `${line}:${column}`,
    severity,
    kind,
    rule: printable(rule),
    message: printable(message),
    fix: fix ? (fix.safe ? "safe" : "unsafe") : "none",
    code: lines ? excerpt(lines, finding) : [],
    related: related.map((other) =>
      printable(`${other.path}:${other.line}:${other.column}: ${other.message}`),
    ),
  };
}
