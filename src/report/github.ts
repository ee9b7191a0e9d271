import { printable } from "../source/printable.js";
import { allFindings, lastLine, type LocatedFinding } from "./findings.js";
import type { Format } from "./format.js";

/** Workflow commands, which GitHub Actions turns into annotations. */
export const github: Format = (report) => allFindings(report).map(annotation).join("");

function annotation(finding: LocatedFinding): string {
  const { path, line, column, endLine, endColumn, severity, message, rule } = finding;
  const properties = {
    file: path,
    line,
    endLine: lastLine(finding),
    // The runner rejects columns on a range of several lines.
    ...(endLine === line && { col: column, endColumn }),
    title: `bashlint (${rule})`,
  };
  const list = Object.entries(properties).map(([key, value]) => `${key}=${escape(`${value}`, /[%:,]/g)}`);
  // The job's log shows none of the properties, so the text repeats the place and the rule.
  const text = escape(`${path}:${line}:${column}: ${message} [${rule}]`, /%/g);
  return `::${severity} ${list.join(",")}::${text}\n`;
}

function escape(text: string, special: RegExp): string {
  return printable(text).replace(special, encodeURIComponent);
}
