import type { ReportDetails } from "../../rules/rule.js";
import { unchecked } from "../../rules/run/index.js";
import type { Span } from "../../source/span.js";
import type { Finding } from "../report.js";

/** A finding as it is raised: before levels, suppressions and the baseline have had their say. */
export interface Problem extends Span, ReportDetails {
  rule: string;
  message: string;
  shellcheckLevel?: Finding["shellcheckLevel"];
  /** Another run might not have it, so nothing that holds it may be cached. */
  isTransient?: true;
}

/** Something was not checked; `where` is the start of the file unless given. */
export function notChecked(
  message: string,
  where: Span = { start: 0, end: 0 },
  warningOnly = false,
): Problem {
  return { rule: unchecked.id, message, start: where.start, end: where.end, warningOnly };
}

/** Something was not checked because of a crash or a timeout. */
export function transientProblem(message: string, warningOnly = false): Problem {
  return { ...notChecked(message, undefined, warningOnly), isTransient: true };
}
