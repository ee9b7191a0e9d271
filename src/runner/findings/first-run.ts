import { join } from "node:path";
import { outermostFunctions } from "../../rules/scores.js";
import type { Analysis } from "../check/analyse.js";
import type { Layout } from "../discover/layout.js";
import type { Session } from "../session.js";
import { BASELINE_NAME, baselineInForce } from "./baseline.js";
import type { LintedFile, ProjectScore, SettledFinding } from "./run.js";
import type { Scorer } from "./scorer.js";

const SMALL = { libraryFunctions: 20, files: 10 };

/** Version 0.1.0 left these out of the baseline of an unconfigured project that did not keep them. */
const NOT_IN_EVERY_BASELINE = ["function-namespace", "variable-namespace"];

/** Whether a configuration or the flags say which rules the project wants. */
export function hasChosenRules({ config }: Layout, { options, writesBaseline }: Session): boolean {
  return (
    config.file !== undefined ||
    typeof options.config === "object" ||
    options.preset !== undefined ||
    options.only !== undefined ||
    Object.keys(options.rules ?? {}).length > 0 ||
    writesBaseline === true
  );
}

export function hasBaseline({ tree, root }: Layout): boolean {
  return tree.status(join(root, BASELINE_NAME)) !== undefined;
}

/** Too small to have habits of its own. */
export function isSmall({ files }: Analysis): boolean {
  const own = [...files.values()].flatMap(({ file, result }) => (file.lintable ? result.facts : []));
  const functions = own.filter(({ role }) => role === "library").flatMap(outermostFunctions);
  return own.length < SMALL.files && functions.length < SMALL.libraryFunctions;
}

/** Whether a rule is reported as written, however well the project keeps it. */
function asWritten(layout: Layout, analysis: Analysis, session: Session): (id: string) => boolean {
  if (hasChosenRules(layout, session) || isSmall(analysis)) return () => true;
  const chosen = new Set(layout.frameworks.flatMap(({ framework }) => Object.keys(framework.settings ?? {})));
  if (!hasBaseline(layout)) return (id) => chosen.has(id);
  if (session.options.baseline === false) return () => true;
  for (const { rule } of baselineInForce(layout, session)) chosen.add(rule);
  return (id) => chosen.has(id) || !NOT_IN_EVERY_BASELINE.includes(id);
}

/** A project that has chosen no rules hears of its defects, and of its slips from the rules that it keeps. */
export class FirstRun {
  readonly #layout: Layout;
  readonly #isAsWritten: (id: string) => boolean;
  readonly #scoreOf: Scorer;

  constructor(layout: Layout, analysis: Analysis, session: Session, scoreOf: Scorer) {
    this.#layout = layout;
    this.#isAsWritten = asWritten(layout, analysis, session);
    this.#scoreOf = scoreOf;
  }

  /** Whether a line of the scorecard takes the place of a rule's findings. */
  withholds(id: string, intended = false): boolean {
    const rule = this.#layout.config.catalog.get(id);
    if (!rule || rule.kind === "defect" || this.#isAsWritten(id)) return false;
    // However often a rule is broken on purpose, that does not hide the places where it is broken by mistake.
    return !this.#scoreOf(rule, intended).isKept;
  }

  /** The finding as it is reported; undefined if it is withheld. */
  judge(finding: SettledFinding): SettledFinding | undefined {
    const { rule, intended } = finding;
    if (this.withholds(rule, intended)) return undefined;
    return intended && !this.#isAsWritten(rule) ? { ...finding, severity: "warning" } : finding;
  }

  /** A line for each rule whose findings were withheld from these files. */
  scorecard(files: readonly LintedFile[]): ProjectScore[] {
    const counts = new Map<string, number>();
    for (const id of files.flatMap(({ withheld }) => withheld)) counts.set(id, (counts.get(id) ?? 0) + 1);
    return [...counts].flatMap(([id, findings]) => {
      const rule = this.#layout.config.catalog.get(id);
      if (!rule) return [];
      const { kept, total, says } = this.#scoreOf(rule);
      return { rule: id, kind: rule.kind, kept, total, says, findings };
    });
  }
}
