import type { Role } from "../analysis/tree/file.js";

/** The result of a run, exactly as `--format json` prints it. */
export interface Report {
  schemaVersion: 1;
  /** A tool that did not run is null. */
  tool: { name: "bashlint"; version: string; shellcheck: string | null; bash: string | null };
  summary: Summary;
  /** Every linted file, sorted by path. */
  files: FileReport[];
  notices: Notice[];
}

export interface Summary {
  files: number;
  errors: number;
  warnings: number;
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
