import type { Report, Summary } from "../../runner/report.js";
import { printable } from "../../source/printable.js";
import { compareText, counted } from "../../source/prose.js";
import type { Format } from "../format.js";
import { paintFor, type Paint } from "../paint.js";
import { hanging, widest, wrap } from "../wrap.js";
import { fittedRows } from "./fitted.js";
import { plainRows } from "./plain.js";

const MANY_FINDINGS = 20;
const FREQUENT_RULES_SHOWN = 5;

export const stylish: Format = function* (report, { color, width, textOf }) {
  const paint = paintFor(color);
  const { summary } = report;
  const block = (lines: string[]): string => (lines.length > 0 ? `\n${lines.join("\n")}\n` : "");
  const scores = block(scorecard(report, width ?? Infinity, paint));
  const flawed = report.files.filter((file) => file.findings.length > 0);
  if (flawed.length === 0) {
    const hidden = hiddenCounts(summary);
    // As for a commit with no shell file, where a hook has nothing to say.
    if (summary.files === 0 && !hidden) return;
    const verdict = paint.green(`✔ No problems in ${counted(summary.files, "file")}`);
    return yield `${verdict}${hidden && paint.dim(` (${hidden})`)}\n${scores}`;
  }
  for (const { path, findings } of flawed) {
    const rows = width ? fittedRows(findings, textOf(path), width, paint) : plainRows(findings, paint);
    yield block([paint.underline(printable(path)), ...rows]);
  }
  yield block(totals(report, flawed.length, paint)) + block(frequentRules(summary, paint)) + scores;
};

function totals({ summary, files }: Report, flawedFiles: number, paint: Paint): string[] {
  const { errors, warnings, defects, fixable } = summary;
  const problems = counted(errors + warnings, "problem");
  const bySeverity = `${counted(errors, "error")}, ${counted(warnings, "warning")}`;
  const where = `${flawedFiles < summary.files ? `${flawedFiles} of ` : ""}${counted(summary.files, "file")}`;
  const tone = errors > 0 ? paint.red : paint.yellow;
  const rest = errors + warnings - defects;
  const lines = [
    paint.bold(tone(`✖ ${problems} (${bySeverity}) in ${where}`)),
    `  ${counted(defects, "defect")}${rest > 0 ? `, ${rest} of convention or advice` : ""}`,
  ];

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

function scorecard({ scorecard: lines }: Report, width: number, paint: Paint): string[] {
  const [first] = lines;
  if (!first) return [];
  const command = `bashlint --only ${lines.length > 1 ? "RULE" : printable(first.rule)}`;
  const advice = `'${command}' shows the findings; 'bashlint init' chooses rules.`;
  return [
    ...wrap("Scorecard: rules that this project does not keep, left unreported", width).map((line) =>
      paint.bold(line),
    ),
    ...lines.flatMap(({ rule, message }) => hanging("  ", printable(`${rule}: ${message}`), width)),
    ...hanging("  ", advice, width).map((line) => paint.dim(line)),
  ];
}
