import { posix } from "node:path";
import type { Report } from "../../runner/report.js";
import { printable } from "../../source/printable.js";
import { compareText } from "../../source/prose.js";
import { allFindings, type LocatedFinding } from "../findings.js";
import type { FormatContext } from "../format.js";

export interface Tally {
  name: string;
  errors: number;
  warnings: number;
}

export interface Coverage {
  name: string;
  total: number;
  documented: number;
}

export function folderOf(path: string): string {
  return printable(`${posix.dirname(path)}/`);
}

export function tallyByRule(report: Report): Tally[] {
  return tally(report, ({ rule }) => rule);
}

export function tallyByFolder(report: Report): Tally[] {
  return tally(report, ({ path }) => folderOf(path));
}

/** The most findings come first. */
function tally(report: Report, nameOf: (finding: LocatedFinding) => string): Tally[] {
  const tallies = new Map<string, Tally>();
  for (const finding of allFindings(report)) {
    const name = nameOf(finding);
    const counts = tallies.get(name) ?? { name, errors: 0, warnings: 0 };
    counts[finding.severity === "error" ? "errors" : "warnings"]++;
    tallies.set(name, counts);
  }
  return largestFirst(tallies.values(), ({ errors, warnings }) => errors + warnings);
}

/** The most undocumented functions come first. */
export function coverageByFolder(report: Report, context: FormatContext): Coverage[] {
  const folders = new Map<string, Coverage>();
  for (const { path } of report.files) {
    const { total, documented } = context.functionsOf(path);
    if (total === 0) continue;
    const name = folderOf(path);
    const sofar = folders.get(name) ?? { total: 0, documented: 0 };
    folders.set(name, { name, total: sofar.total + total, documented: sofar.documented + documented });
  }
  return largestFirst(folders.values(), ({ total, documented }) => total - documented);
}

function largestFirst<Row extends { name: string }>(rows: Iterable<Row>, size: (row: Row) => number): Row[] {
  return [...rows].sort((a, b) => size(b) - size(a) || compareText(a.name, b.name));
}
