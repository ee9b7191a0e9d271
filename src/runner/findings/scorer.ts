import { memoize } from "../../analysis/memo.js";
import type { Rule } from "../../rules/rule.js";
import { byFile } from "../../rules/scores.js";
import type { AnalysedFile, Analysis } from "../check/analyse.js";
import { appliesTo } from "../check/file-phase.js";
import type { Problem } from "../check/problem.js";
import { linker } from "../check/project-phase.js";
import type { Layout } from "../discover/layout.js";
import { Suppressions } from "./suppress.js";

/** How well a whole project keeps one rule. */
export interface RuleScore {
  kept: number;
  total: number;
  /** Completes "18 of 700 …". */
  says: string;
  /** In nine places of ten, or until its first slip. */
  isKept: boolean;
}

/** `countsIntended` is false to leave out the findings about code that its author plainly means. */
export type Scorer = (rule: Rule, countsIntended?: boolean) => RuleScore;

const BY_FILE = byFile("files keep it");

/**
 * Scores over every file of the project, however few are being linted, so that a file's findings do not
 * depend on that. `linked` has the files whose project phase has run; the others are linked for one rule.
 */
export function scorer(
  layout: Layout,
  analysis: Analysis,
  linked: ReadonlyMap<AnalysedFile, readonly Problem[]> = new Map(),
): Scorer {
  const findingsOf = memoize((rule: Rule) => {
    const link = linker(layout, analysis, { only: rule });
    return [...analysis.files.values()]
      .filter(({ file, result }) => file.lintable && !result.failure && appliesTo(rule, result.facts.role))
      .map((one) => {
        const { facts, own } = one.result;
        const suppressions = new Suppressions(own.directives);
        const findings = [...own.problems, ...(linked.get(one) ?? link(one))]
          .filter((problem) => problem.rule === rule.id && !suppressions.suppresses(problem))
          .sort((a, b) => a.start - b.start);
        return { facts, findings };
      });
  });

  const score = (rule: Rule, countsIntended: boolean): RuleScore => {
    const { says, tally } = rule.score ?? BY_FILE;
    let [kept, broken, slips] = [0, 0, 0];
    for (const { facts, findings } of findingsOf(rule)) {
      const counted = findings.filter(({ intended }) => countsIntended || !intended);
      const options = layout.settingsFor(facts.path).rules.get(rule.id)?.options ?? {};
      const here = tally(facts, counted, options as never);
      kept += here.kept;
      broken += here.broken;
      slips += counted.length;
    }
    // A convention that is kept nowhere was never the project's, so breaking it once is no slip.
    const isFirstSlip = slips === 1 && (kept > 0 || rule.kind !== "convention");
    return { kept, total: kept + broken, says, isKept: kept >= 9 * broken || isFirstSlip };
  };
  const scores = memoize((rule: Rule) => memoize((countsIntended: boolean) => score(rule, countsIntended)));
  return (rule, countsIntended = true) => scores(rule)(countsIntended);
}
