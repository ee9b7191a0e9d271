import { isShellCheckId } from "../../config/catalog.js";
import { levelOf, shellCheckLevel } from "../../config/settings.js";
import type { Fix, Level } from "../../rules/rule.js";
import { unchecked } from "../../rules/run/index.js";
import { Lines } from "../../source/lines.js";
import { compareText } from "../../source/prose.js";
import type { AnalysedFile, Analysis } from "../check/analyse.js";
import type { Problem } from "../check/problem.js";
import type { Workspace } from "../discover/workspace.js";
import type { Notice, Severity } from "../report.js";
import { fingerprinter } from "./fingerprint.js";
import type { Leniency } from "./first-run.js";
import { Suppressions } from "./suppress.js";

/** A finding that stands, still in offsets. */
export interface Verdict extends Problem {
  severity: Severity;
  fingerprint: string;
}

export interface Court {
  workspace: Workspace;
  analysis: Analysis;
  leniency: Leniency;
  notices: Set<Notice>;
  /** Gives one string for all equal ones. A large project has the same few messages many thousand times. */
  shared: (text: string) => string;
}

/** Which checks a file has been through, and so which of its directives can be called unused. */
export interface Coverage {
  rules: boolean;
  shellCheck: boolean;
}

/** Applies levels and suppressions to a file's problems. */
export function judge(
  analysed: AnalysedFile,
  problems: readonly Problem[],
  coverage: Coverage,
  court: Court,
): { findings: Verdict[]; suppressed: number } {
  const { workspace, analysis, leniency, notices } = court;
  const { file, result } = analysed;
  const { directives } = result.own;
  const { text } = file.source;
  if (problems.length === 0 && directives.length === 0) return { findings: [], suppressed: 0 };
  const settings = workspace.settingsFor(file.path);
  const lines = new Lines(text);
  const suppressions = new Suppressions(directives);
  let suppressed = 0;

  const levelFor = ({ rule, shellcheckLevel }: Problem): Level => {
    if (!shellcheckLevel) return levelOf(settings, rule);
    return shellCheckLevel(
      settings,
      rule,
      shellcheckLevel === "error" || shellcheckLevel === "warning" ? "error" : "warn",
    );
  };
  const isWaived = ({ rule, start }: Problem): boolean =>
    workspace.frameworks.some(({ framework }) =>
      framework.waives?.(rule, lines.text(lines.lineAt(start)), text),
    );
  const sentence = (problem: Problem): Verdict[] => {
    let level = levelFor(problem);
    if (level === "off") return [];
    if (suppressions.suppresses(problem) || isWaived(problem)) {
      suppressed++;
      return [];
    }
    const lenient = leniency.get(problem.rule);
    if (lenient) {
      level = lenient.level;
      notices.add(lenient.notice);
    }
    if (level === "off") return [];
    const fix =
      problem.fix && isApplicable(problem.fix, analysed, analysis)
        ? mindingPayload(problem.fix, analysed)
        : undefined;
    const isBarredRename = !fix && problem.fix && "edits" in problem.fix && problem.fix.edits[0]?.path;
    const whyNoRename = isBarredRename ? "it is used in code that is not linted" : problem.whyNoRename;
    const { start, end, shellcheckLevel } = problem;
    const [rule, message] = [court.shared(problem.rule), court.shared(problem.message)];
    const severity = level === "error" && !problem.warningOnly ? "error" : "warning";
    return [{ rule, severity, message, start, end, shellcheckLevel, fix, whyNoRename, fingerprint: "" }];
  };

  const standing = problems.flatMap(sentence);
  if (coverage.rules) {
    const complete = !problems.some(({ rule }) => rule === unchecked.id);
    const ran = (id?: string): boolean => {
      if (id === undefined)
        return (
          complete && !settings.only && (coverage.shellCheck || workspace.config.shellcheck.mode === "off")
        );
      if (!isShellCheckId(id)) return complete && levelOf(settings, id) !== "off";
      return complete && coverage.shellCheck && shellCheckLevel(settings, id, "warn") !== "off";
    };
    standing.push(...suppressions.unused(text, workspace.config.catalog, ran).flatMap(sentence));
  }
  standing.sort(
    (a, b) =>
      a.start - b.start || compareText(a.rule, b.rule) || a.end - b.end || compareText(a.message, b.message),
  );
  const fingerprint = fingerprinter(result.facts, lines);
  for (const verdict of standing) verdict.fingerprint = fingerprint(verdict);
  return { findings: standing, suppressed };
}

/** A script may find its payload by counting lines or bytes, which an edit would put out. */
function mindingPayload(fix: Fix, { file, result }: AnalysedFile): Fix {
  const hasPayload = file.source.payload !== undefined || result.own.codeEnd !== undefined;
  return hasPayload && "edits" in fix ? { ...fix, safe: false } : fix;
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
