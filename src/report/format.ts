import type { Rule } from "../rules/rule.js";
import type { Report } from "../runner/report.js";

/** What a format may show beyond the report itself. Paths are those of the report. */
export interface FormatContext {
  color: boolean;
  /** The terminal's columns; undefined for a pipe or a file. */
  width: number | undefined;
  /** The name of the folder that was linted. */
  project: string;
  /** The built-in, framework and plugin rules, by id. ShellCheck's codes are not among them. */
  rules: ReadonlyMap<string, Rule>;
  /** The text that was linted, with LF line ends. */
  textOf(path: string): string | undefined;
  functionsOf(path: string): { total: number; documented: number };
}

/** Gives the text whole, or piece by piece so that a large report need not be in memory twice. */
export type Format = (report: Report, context: FormatContext) => string | Generator<string>;
