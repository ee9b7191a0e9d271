import type { FileReport, Report, Summary } from "../runner/report.js";
import { printable } from "../source/printable.js";
import { compareText, counted } from "../source/prose.js";
import type { Format } from "./format.js";
import { paintFor, type Paint } from "./paint.js";

/** Rule ids line up after the messages, but one long message must not push them all off the screen. */
const WIDEST_ALIGNED_MESSAGE = 90;
const MANY_FINDINGS = 20;
const FREQUENT_RULES_SHOWN = 5;

export const stylish: Format = function* (report, { color }) {
  const paint = paintFor(color);
  const { summary } = report;
  const flawed = report.files.filter((file) => file.findings.length > 0);
  if (flawed.length === 0) {
    const hidden = hiddenCounts(summary);
    // As for a commit with no shell file, where a hook has nothing to say.
    if (summary.files === 0 && !hidden) return;
    const verdict = paint.green(`✔ No problems in ${counted(summary.files, "file")}`);
    return yield `${verdict}${hidden && paint.dim(` (${hidden})`)}\n`;
  }
  const block = (lines: string[]): string => (lines.length > 0 ? `\n${lines.join("\n")}\n` : "");
  for (const file of flawed) yield block(fileBlock(file, paint));
  yield block(totals(report, flawed.length, paint)) + block(frequentRules(summary, paint));
};

function fileBlock({ path, findings }: FileReport, paint: Paint): string[] {
  const rows = findings.map(({ line, column, severity, message, rule }) => ({
    line,
    column,
    severity,
    message: printable(message),
    rule,
  }));
  const lineWidth = widest(rows.map((row) => String(row.line)));
  const columnWidth = widest(rows.map((row) => String(row.column)));
  const severityWidth = widest(rows.map((row) => row.severity));
  const messageWidth = widest(
    rows.map((row) => row.message).filter((message) => message.length <= WIDEST_ALIGNED_MESSAGE),
  );
  const lines = rows.map(({ line, column, severity, message, rule }) => {
    const cells = [
      paint.dim(`${String(line).padStart(lineWidth)}:${String(column).padEnd(columnWidth)}`),
      (severity === "error" ? paint.red : paint.yellow)(severity.padEnd(severityWidth)),
      message.padEnd(messageWidth),
      paint.dim(printable(rule)),
    ];
    return `  ${cells.join("  ")}`;
  });
  return [paint.underline(printable(path)), ...lines];
}

function totals({ summary, files }: Report, flawedFiles: number, paint: Paint): string[] {
  const { errors, warnings, fixable } = summary;
  const problems = counted(errors + warnings, "problem");
  const bySeverity = `${counted(errors, "error")}, ${counted(warnings, "warning")}`;
  const where = `${flawedFiles < summary.files ? `${flawedFiles} of ` : ""}${counted(summary.files, "file")}`;
  const tone = errors > 0 ? paint.red : paint.yellow;
  const lines = [paint.bold(tone(`✖ ${problems} (${bySeverity}) in ${where}`))];

  const unsafe = files.flatMap((file) => file.findings).filter(({ fix }) => fix?.safe === false).length;
  if (fixable > 0) lines.push(`  ${fixable} fixable with --fix`);
  if (unsafe > 0) lines.push(`  ${unsafe} ${fixable > 0 ? "more" : "fixable"} with --fix-unsafe`);
  const hidden = hiddenCounts(summary);
  if (hidden) lines.push(paint.dim(`  ${hidden}`));
  return lines;
}

function hiddenCounts({ suppressed, baselined }: Summary): string {
  return [suppressed > 0 && `${suppressed} suppressed`, baselined > 0 && `${baselined} in the baseline`]
    .filter(Boolean)
    .join(", ");
}

function frequentRules({ errors, warnings, byRule }: Summary, paint: Paint): string[] {
  if (errors + warnings < MANY_FINDINGS) return [];
  const rules = Object.entries(byRule)
    .sort(([ruleA, countA], [ruleB, countB]) => countB - countA || compareText(ruleA, ruleB))
    .slice(0, FREQUENT_RULES_SHOWN);
  const width = widest(rules.map(([, count]) => String(count)));
  return [
    paint.bold("Most frequent"),
    ...rules.map(([rule, count]) => `  ${String(count).padStart(width)}  ${printable(rule)}`),
  ];
}

function widest(texts: readonly string[]): number {
  return texts.reduce((width, text) => Math.max(width, text.length), 0);
}
