import type { Finding, Range, Report } from "../runner/report.js";
import { printable } from "../source/printable.js";

export interface LocatedFinding extends Finding {
  path: string;
}

export function allFindings({ files }: Report): LocatedFinding[] {
  return files.flatMap(({ path, findings }) => findings.map((finding) => ({ ...finding, path })));
}

/** A finding as a compiler would print it, on one line. */
export function findingLine({ path, line, column, severity, message, rule }: LocatedFinding): string {
  return printable(`${path}:${line}:${column}: ${severity}: ${message} [${rule}]`);
}

/** The last line that a range covers. Its end is exclusive, so `endLine` may be one too far. */
export function lastLine({ line, endLine, endColumn }: Range): number {
  return endLine > line && endColumn === 1 ? endLine - 1 : endLine;
}
