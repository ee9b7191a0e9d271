import type { Role } from "../analysis/tree/roles.js";
import type { Kind } from "../rules/rule.js";

/** The result of a run, exactly as `--format json` prints it. */
export interface Report {
  schemaVersion: 1;
  /** A tool that did not run is null. */
  tool: { name: "bashlint"; version: string; shellcheck: string | null; bash: string | null };
  summary: Summary;
  /** Every linted file, sorted by path. */
  files: FileReport[];
  /** Empty unless this is a project's first run. */
  scorecard: ScorecardLine[];
  notices: Notice[];
}

/** A rule that the project does not keep, in place of its findings. */
export interface ScorecardLine {
  rule: string;
  kind: Kind;
  /** It is kept in this many of the `total` places where it applies, in the whole project. */
  kept: number;
  total: number;
  /** How many findings the linted files have under `--only RULE`. */
  findings: number;
  /** "18 of 700 public functions are documented" */
  message: string;
}

export interface Summary {
  files: number;
  errors: number;
  warnings: number;
  /** The errors and warnings whose kind is "defect". */
  defects: number;
  /** Findings with a safe fix. */
  fixable: number;
  suppressed: number;
  baselined: number;
  functions: number;
  documentedFunctions: number;
  byRule: Record<string, number>;
}

export interface FileReport {
  /** Relative to the working directory, with `/`. */
  path: string;
  role: Role;
  findings: Finding[];
}

/** Lines and columns start at 1, columns count code points, and the end is exclusive. */
export interface Range {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export type Severity = "error" | "warning";

export interface Finding extends Range {
  rule: string;
  kind: Kind;
  severity: Severity;
  message: string;
  /** Survives edits elsewhere in the file, and is unique within the report. */
  fingerprint: string;
  shellcheckLevel?: "error" | "warning" | "info" | "style";
  fix?: FindingFix;
  /** The other places that it rests on. */
  related?: RelatedRange[];
}

export interface RelatedRange extends Range {
  path: string;
  message: string;
}

export type FindingFix =
  { safe: boolean; edits: FindingEdit[] } | { safe: boolean; action: "reencode" | "make-executable" };

export interface FindingEdit extends Range {
  text: string;
  /** Set for an edit to another file. */
  path?: string;
}

export interface Notice {
  code: string;
  message: string;
}
