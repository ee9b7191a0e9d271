import { isShellCheckId } from "../../config/catalog.js";
import { levelOf, type Settings, shellCheckLevel } from "../../config/settings.js";
import type { Fix, Level } from "../../rules/rule.js";
import { unchecked } from "../../rules/run/index.js";
import { unusedShellCheckDirective } from "../../rules/run/unused-shellcheck-directive.js";
import { Lines } from "../../source/lines.js";
import { compareText } from "../../source/prose.js";
import type { AnalysedFile, Analysis } from "../check/analyse.js";
import type { Problem } from "../check/problem.js";
import type { Layout } from "../discover/layout.js";
import type { Session } from "../session.js";
import { type BaselineEntry, baselineInForce, wasLookedFor } from "./baseline.js";
import { fingerprinter } from "./fingerprint.js";
import { FirstRun } from "./first-run.js";
import type { Gathered } from "./gather.js";
import type { LintedFile, ProjectFindings, SettledFinding } from "./run.js";
import type { Scorer } from "./scorer.js";
import { Suppressions } from "./suppress.js";

/** Turns the problems of one project's files into findings, and keeps count of what that took. */
export class Settlement {
  readonly #layout: Layout;
  readonly #analysis: Analysis;
  readonly #firstRun: FirstRun;
  readonly #baseline: BaselineEntry[];
  readonly #accepted: ReadonlySet<string>;
  readonly #matched = new Set<string>();
  #isRepeatable: boolean;

  constructor(layout: Layout, analysis: Analysis, session: Session, scoreOf: Scorer) {
    this.#layout = layout;
    this.#analysis = analysis;
    this.#firstRun = new FirstRun(layout, analysis, session, scoreOf);
    this.#baseline = baselineInForce(layout, session);
    this.#accepted = new Set(this.#baseline.map(({ fingerprint }) => fingerprint));
    this.#isRepeatable = ![...analysis.files.values()].some(({ result }) => result.crashed);
  }

  settle(analysed: AnalysedFile, gathered: Gathered): LintedFile {
    if (gathered.problems.some(({ isTransient }) => isTransient)) this.#isRepeatable = false;
    const { standing, suppressed } = this.#standing(analysed, gathered);
    const findings: SettledFinding[] = [];
    const withheld: string[] = [];
    for (const finding of standing) {
      if (this.#accepted.has(finding.fingerprint)) {
        this.#matched.add(finding.fingerprint);
        continue;
      }
      const judged = this.#firstRun.judge(finding);
      if (judged) findings.push(judged);
      else withheld.push(finding.rule);
    }
    const { path, role, functions } = analysed.result.facts;
    const outermost = functions.filter(({ nested }) => !nested);
    return {
      path,
      role,
      findings,
      suppressed,
      baselined: standing.length - findings.length - withheld.length,
      withheld,
      functions: {
        total: outermost.length,
        documented: outermost.filter(({ usage }) => usage?.summary).length,
      },
      coverage: gathered.coverage,
    };
  }

  /** Call it once `files` are settled. */
  conclude(
    files: readonly LintedFile[],
  ): Pick<ProjectFindings, "scorecard" | "fixedEntries" | "isRepeatable"> {
    const lookedFor = wasLookedFor(this.#layout, files);
    return {
      scorecard: this.#firstRun.scorecard(files),
      fixedEntries: this.#baseline.filter(
        (entry) => !this.#matched.has(entry.fingerprint) && lookedFor(entry),
      ).length,
      isRepeatable: this.#isRepeatable,
    };
  }

  /** Applies levels and suppressions, and gives each problem that is left its fingerprint. */
  #standing(analysed: AnalysedFile, gathered: Gathered): { standing: SettledFinding[]; suppressed: number } {
    const { file, result } = analysed;
    const { problems, coverage } = gathered;
    const { directives } = result.own;
    if (problems.length === 0 && directives.length === 0) return { standing: [], suppressed: 0 };
    const { config, frameworks, settingsFor } = this.#layout;
    const { text } = file.source;
    const settings = settingsFor(file.path);
    const lines = new Lines(text);
    const suppressions = new Suppressions(directives);
    let suppressed = 0;

    const isWaived = ({ rule, start }: Problem): boolean =>
      frameworks.some(({ framework }) =>
        framework.waives?.(rule, lines.text(lines.lineAt(start)), text, file.path),
      );
    const settleOne = (problem: Problem): SettledFinding | [] => {
      const level = levelFor(problem, settings);
      if (level === "off") return [];
      if (suppressions.suppresses(problem) || isWaived(problem)) {
        suppressed++;
        return [];
      }
      const severity = level === "error" && !problem.warningOnly ? "error" : "warning";
      return { severity, fingerprint: "", ...withUsableFix(problem, analysed, this.#analysis) };
    };

    const standing = problems.flatMap(settleOne);
    if (coverage.rules) {
      const ran = hadItsChance(gathered, settings, config.shellcheck.mode === "off");
      standing.push(...suppressions.unused(text, config.catalog, ran).flatMap(settleOne));
    }
    standing.sort(
      (a, b) =>
        a.start - b.start ||
        compareText(a.rule, b.rule) ||
        a.end - b.end ||
        compareText(a.message, b.message),
    );
    const fingerprint = fingerprinter(result.facts, lines);
    for (const finding of standing) finding.fingerprint = fingerprint(finding);
    return { standing, suppressed };
  }
}

function levelFor({ rule, shellcheckLevel }: Problem, settings: Settings): Level {
  if (!shellcheckLevel) return levelOf(settings, rule);
  const isSerious = shellcheckLevel === "error" || shellcheckLevel === "warning";
  return shellCheckLevel(settings, rule, isSerious ? "error" : "warn");
}

/** Whether a rule, or with no id every rule, could have reported on this file. */
function hadItsChance(
  { problems, coverage }: Gathered,
  settings: Settings,
  neverShellCheck: boolean,
): (id?: string) => boolean {
  if (problems.some(({ rule }) => rule === unchecked.id)) return () => false;
  return (id) => {
    if (id === undefined) return !settings.only && (coverage.shellCheck || neverShellCheck);
    if (id === unusedShellCheckDirective.id && !coverage.shellCheck) return false;
    if (!isShellCheckId(id)) return levelOf(settings, id) !== "off";
    return coverage.shellCheck && shellCheckLevel(settings, id, "warn") !== "off";
  };
}

function withUsableFix(problem: Problem, own: AnalysedFile, analysis: Analysis): Problem {
  const { fix } = problem;
  if (!fix) return problem;
  // A script may find its payload by counting lines or bytes, which an edit would put out.
  const hasPayload = own.file.source.payload !== undefined || own.result.own.codeEnd !== undefined;
  if (isApplicable(fix, own, analysis))
    return hasPayload && "edits" in fix ? { ...problem, fix: { ...fix, safe: false } } : problem;
  const isRename = "edits" in fix && fix.edits[0]?.path !== undefined;
  return {
    ...problem,
    fix: undefined,
    ...(isRename && { whyNoRename: "it is used in code that is not linted" }),
  };
}

/** No fix touches a statement that could not be read, or a file that is only indexed. */
function isApplicable(fix: Fix, own: AnalysedFile, { files }: Analysis): boolean {
  if (!("edits" in fix)) return true;
  return fix.edits.every(({ path, start, end }) => {
    const target = path === undefined ? own : files.get(path);
    return (
      target?.file.lintable && !target.result.unreadable.some((span) => start < span.end && end > span.start)
    );
  });
}
