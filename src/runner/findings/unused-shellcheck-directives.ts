import type { Catalog } from "../../config/catalog.js";
import { isAtLeast } from "../../external/shellcheck-setup.js";
import type { Fix } from "../../rules/rule.js";
import {
  type ShellCheckDirective,
  unusedShellCheckDirective,
} from "../../rules/run/unused-shellcheck-directive.js";
import { contains, spanOf } from "../../source/span.js";
import type { Token } from "../../syntax/nodes.js";
import type { AnalysedFile } from "../check/analyse.js";
import { type Problem, transientProblem } from "../check/problem.js";
import { shellCheckDirectives } from "../check/shellcheck-directives.js";
import type { ToolResults } from "../check/tools.js";
import { commentRemoval } from "./suppress.js";

/** After one of these, ShellCheck has not checked the file. */
const PARSE_FAILURES = [1071, 1072, 1073];

/** The last general code that each minor version is sure to have, the newest first. */
const LAST_CODES = [
  [11, 2332],
  [10, 2325],
  [9, 2323],
  [8, 2312],
  [0, 2250],
] as const;
const LAST_POSIX_CODE = 3060;

/** The codes of a file's directives that hide nothing. `fromRules` are bashlint's own problems, which they can hide too. */
export function unusedShellCheckDirectives(
  analysed: AnalysedFile,
  { result, version }: NonNullable<ToolResults["undirected"]>,
  fromRules: readonly Problem[],
  catalog: Catalog,
): Problem[] {
  if (result.kind === "failed" || result.reduced) {
    const reason = result.kind === "failed" ? result.reason : "it timed out";
    return [transientProblem(`ShellCheck could not check this file's directives: ${reason}.`, true)];
  }
  if (result.findings.some(({ code }) => PARSE_FAILURES.includes(code))) return [];
  const twins = fromRules.flatMap(
    ({ rule, start }) => catalog.get(rule)?.sameAs?.map((code) => ({ code, start })) ?? [],
  );
  const hidden = [...result.findings, ...twins];

  return shellCheckDirectives(analysed).flatMap((directive) => {
    const covered = hidden.filter(({ start }) => contains(directive.scope, { start, end: start }));
    const unused = directive.codes.filter(({ text }) => {
      const [low, high = low] = text === "all" ? [0, Infinity] : text.split("-").map(numberOf);
      if (low === undefined || high === undefined || !(low <= high) || mayBeNewer(low, version)) return false;
      return !covered.some(({ code }) => code >= low && code <= high);
    });
    return unused.map((code) => ({
      rule: unusedShellCheckDirective.id,
      message: `ShellCheck reports ${code.text === "all" ? "nothing" : `no ${code.text}`} here; remove it from the directive.`,
      ...spanOf(code),
      fix: removal(directive, unused, analysed.file.source.text),
    }));
  });
}

function numberOf(code: string): number {
  return Number(code.replace(/^SC/, "") || NaN);
}

function mayBeNewer(code: number, version: string): boolean {
  const [, last = 0] = LAST_CODES.find(([minor]) => isAtLeast(version, minor)) ?? [];
  return (code > last && code < 2500) || (code > LAST_POSIX_CODE && code < 3200);
}

function removal(
  { comment, setting, codes }: ShellCheckDirective,
  unused: readonly Token[],
  text: string,
): Fix {
  const kept = codes.filter((code) => !unused.includes(code)).map((code) => code.text);
  if (kept.length > 0) {
    const list = { start: codes[0]?.start ?? 0, end: codes.at(-1)?.end ?? 0 };
    return { safe: true, edits: [{ ...list, text: kept.join(",") }] };
  }
  const rest = text.slice(comment.start + 1, setting.start) + text.slice(setting.end, comment.end);
  if (!rest.replace(/#.*/, "").includes("=")) return commentRemoval(comment, text);
  return { safe: true, edits: [{ start: setting.start - 1, end: setting.end, text: "" }] };
}
