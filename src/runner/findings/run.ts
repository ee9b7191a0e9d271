import type { Role } from "../../analysis/tree/roles.js";
import type { Problem } from "../check/problem.js";
import type { Layout } from "../discover/layout.js";
import type { Notice, ScorecardLine, Severity } from "../report.js";

/** What a workspace answers with. Positions are offsets; `buildReport` turns it into what users see. */
export interface Run {
  projects: LintedProject[];
  notices: Notice[];
}

export interface LintedProject extends ProjectFindings {
  layout: Layout;
}

/** Plain JSON data. */
export interface ProjectFindings {
  files: LintedFile[];
  /** Those of the scope's other files that have cross-file errors, with only these. */
  others: LintedFile[];
  /** The paths of the files that were indexed because something imports them. */
  imported: string[];
  /** Null for a tool that did not run. */
  versions: { shellcheck: string | null; bash: string | null };
  notices: Notice[];
  scorecard: ProjectScore[];
  /** How many of the baseline's entries were looked for, and not found. */
  fixedEntries: number;
  /** False after a crash or a timeout, which another run might not have. */
  isRepeatable: boolean;
}

export interface ProjectScore extends Omit<ScorecardLine, "message"> {
  /** Completes "18 of 700 …". */
  says: string;
}

export interface LintedFile {
  /** From the project root. */
  path: string;
  role: Role;
  /** Warnings included, whatever `quiet` says. */
  findings: SettledFinding[];
  suppressed: number;
  baselined: number;
  /** The rule of each finding that the scorecard stands for. */
  withheld: string[];
  functions: { total: number; documented: number };
  coverage: Coverage;
}

/** A problem that stands. */
export interface SettledFinding extends Problem {
  severity: Severity;
  fingerprint: string;
}

/** Which checks a file has been through, and so which of its directives and baseline entries can be called unused. */
export interface Coverage {
  rules: boolean;
  shellCheck: boolean;
}
