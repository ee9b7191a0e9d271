import type { Finding } from "../../runner/report.js";
import { printable } from "../../source/printable.js";
import type { Paint } from "../paint.js";
import { widest } from "../wrap.js";

/** Rule ids line up after the messages, but one long message must not push them all off the screen. */
const WIDEST_ALIGNED_MESSAGE = 90;

/** One line for each of a file's findings, as a pipe or a file gets them. */
export function plainRows(findings: readonly Finding[], paint: Paint): string[] {
  const leadOf = leads(findings, paint);
  const messageWidth = widest(
    findings
      .map(({ message }) => printable(message))
      .filter(({ length }) => length <= WIDEST_ALIGNED_MESSAGE),
  );
  return findings.map(
    (finding) =>
      `${leadOf(finding)}${printable(finding.message).padEnd(messageWidth)}  ${paint.dim(printable(finding.rule))}`,
  );
}

/** What stands before the message, equally wide for all of a file's findings: the position and the severity. */
export function leads(findings: readonly Finding[], paint: Paint): (finding: Finding) => string {
  const lineWidth = widest(findings.map(({ line }) => String(line)));
  const columnWidth = widest(findings.map(({ column }) => String(column)));
  const severityWidth = widest(findings.map(({ severity }) => severity));
  return ({ line, column, severity }) => {
    const position = `${String(line).padStart(lineWidth)}:${String(column).padEnd(columnWidth)}`;
    const tone = severity === "error" ? paint.red : paint.yellow;
    return `  ${paint.dim(position)}  ${tone(severity.padEnd(severityWidth))}  `;
  };
}
