import { compareText, counted } from "../../source/prose.js";
import type { Notice, ScorecardLine } from "../report.js";
import type { ProjectFindings, ProjectScore } from "./run.js";

/** One line for each rule, summed over the projects. The most findings come first. */
export function scorecardOf(projects: readonly ProjectFindings[]): ScorecardLine[] {
  const sums = new Map<string, ProjectScore>();
  for (const score of projects.flatMap(({ scorecard }) => scorecard)) {
    const { kept = 0, total = 0, findings = 0 } = sums.get(score.rule) ?? {};
    sums.set(score.rule, {
      ...score,
      kept: kept + score.kept,
      total: total + score.total,
      findings: findings + score.findings,
    });
  }
  return [...sums.values()]
    .sort((a, b) => b.findings - a.findings || compareText(a.rule, b.rule))
    .map(({ says, ...line }) => ({ ...line, message: `${line.kept} of ${line.total} ${says}` }));
}

const NOT_KEPT = "rule-not-kept";

const OWN_CODES = new Map([
  ["function-namespace", "namespaces-not-used"],
  ["variable-namespace", "namespaces-not-used"],
  ["usage-comment", "mostly-undocumented"],
]);

/** For the formats that have no scorecard. */
export function scorecardNotice({ rule, message, findings }: ScorecardLine): Notice {
  return {
    code: OWN_CODES.get(rule) ?? NOT_KEPT,
    message: `${rule}: ${message}; 'bashlint --only ${rule}' shows ${counted(findings, "finding")}.`,
  };
}

export function repeatsScorecard({ code }: Notice): boolean {
  return code === NOT_KEPT || [...OWN_CODES.values()].includes(code);
}
