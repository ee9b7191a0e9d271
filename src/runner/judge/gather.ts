import { isDisproved } from "../../analysis/shellcheck-corrections.js";
import { levelOf } from "../../config/settings.js";
import type { ShellCheckResult } from "../../external/shellcheck.js";
import type { Level } from "../../rules/rule.js";
import { fileEncoding } from "../../rules/run/index.js";
import type { Source } from "../../source/decode.js";
import type { AnalysedFile, Analysis } from "../check/analyse.js";
import { appliesTo } from "../check/file-phase.js";
import { crashOf, reporterFor } from "../check/guard.js";
import { notChecked, type Problem } from "../check/problem.js";
import type { Workspace } from "../discover/workspace.js";

/** The project phase for one file: each rule that is set to one of `levels` judges its notes with the index. */
export function linkProblems(
  { file, shared, own }: AnalysedFile,
  workspace: Workspace,
  analysis: Analysis,
  levels: readonly Level[],
): Problem[] {
  const problems: Problem[] = [];
  const settings = workspace.settingsFor(file.path);
  const { text } = file.source;
  for (const [id, rule] of workspace.config.catalog) {
    if (!rule.link || !levels.includes(levelOf(settings, id)) || !appliesTo(rule, shared.facts.role))
      continue;
    try {
      rule.link({
        file: shared.facts,
        text,
        options: (settings.rules.get(id)?.options ?? {}) as never,
        bashVersion: workspace.config.bashVersion,
        project: analysis.project,
        notes: (rule.notesFromAllFiles ? shared : own)?.notes[id] ?? [],
        notesOf: (path) => analysis.files.get(path)?.shared.notes[id] ?? [],
        report: reporterFor(rule, text, problems),
      });
    } catch (error) {
      problems.push(crashOf(rule, error));
    }
  }
  return problems;
}

export function shellCheckProblems(
  result: ShellCheckResult,
  { shared }: AnalysedFile,
  { project }: Analysis,
): Problem[] {
  if (result.kind === "failed")
    return [notChecked(`ShellCheck could not check this file: ${result.reason}.`)];
  // A library is sourced, so it needs no shebang.
  const isMoot = (code: number): boolean => code === 2148 && shared.facts.role === "library";
  const problems: Problem[] = result.findings
    .filter((finding) => !isMoot(finding.code) && !isDisproved(finding, shared.facts, project))
    .map(({ code, level, ...rest }) => ({ ...rest, rule: `shellcheck/SC${code}`, shellcheckLevel: level }));
  if (result.reduced) {
    const message =
      "ShellCheck timed out, so it ran again without its data-flow analysis (--extended-analysis=false).";
    problems.push(notChecked(message, undefined, true));
  }
  return problems;
}

export function unreadableProblems({ shared }: AnalysedFile): Problem[] {
  const message = "bashlint cannot read this statement, so its own rules did not check it.";
  return shared.unreadable.map((span) => notChecked(message, span, true));
}

export function encodingProblems({ encoding, byteOrderMark, crlf }: Source): Problem[] {
  const faults = [
    encoding !== "utf-8" ? "is UTF-16" : byteOrderMark && "starts with a byte-order mark",
    crlf.length > 0 && "has CRLF line ends",
  ].filter(Boolean);
  if (faults.length === 0) return [];
  const message = `This file ${faults.join(" and ")}, which bash trips on; save it as plain UTF-8 with LF line ends.`;
  const at = byteOrderMark || encoding !== "utf-8" ? 0 : (crlf[0] ?? 0);
  return [{ rule: fileEncoding.id, message, start: at, end: at, fix: { safe: true, action: "reencode" } }];
}
