import { isDisproved } from "../../analysis/project/shellcheck-corrections.js";

import type { ShellCheckResult } from "../../external/shellcheck.js";

import { carriageReturnsInData } from "../../fix/carriage-returns.js";
import { fileEncoding } from "../../rules/run/index.js";
import type { Source } from "../../source/decode.js";
import type { AnalysedFile, Analysis } from "../check/analyse.js";

import { mishap, notChecked, type Problem } from "../check/problem.js";

export function shellCheckProblems(
  result: ShellCheckResult,
  { result: { facts } }: AnalysedFile,
  { project }: Analysis,
): Problem[] {
  if (result.kind === "failed") return [mishap(`ShellCheck could not check this file: ${result.reason}.`)];
  // A library is sourced, so it needs no shebang.
  const isMoot = (code: number): boolean => code === 2148 && facts.role === "library";
  const problems: Problem[] = result.findings
    .filter((finding) => !isMoot(finding.code) && !isDisproved(finding, facts, project))
    .map(({ code, level, message, start, end, fix }) => ({
      rule: `shellcheck/SC${code}`,
      message,
      start,
      end,
      fix,
      shellcheckLevel: level,
    }));
  if (result.reduced) {
    const message =
      "ShellCheck timed out, so it ran again without its data-flow analysis (--extended-analysis=false).";
    problems.push(mishap(message, true));
  }
  return problems;
}

export function unreadableProblems({ result }: AnalysedFile): Problem[] {
  const message = "bashlint cannot read this statement, so its own rules did not check it.";
  return result.unreadable.map((span) => notChecked(message, span, true));
}

/** A script of one line may hold a carriage return in a string, but not in a comment or at its end. */
function hasCrLineEnds(text: string): boolean {
  const body = text.trimEnd();
  return !body.includes("\n") && body.includes("\r") && (text.startsWith("#") || text.endsWith("\r"));
}

export async function encodingProblems(source: Source): Promise<Problem[]> {
  const { text, encoding, byteOrderMark, crlf } = source;
  // No fix: bash has seen one line, often a comment, and new line ends would bring the rest to life.
  if (hasCrLineEnds(text)) {
    const message =
      "This file has CR line ends, so bash and every rule read it as one line; save it with LF line ends.";
    return [{ rule: fileEncoding.id, message, start: text.indexOf("\r"), end: text.indexOf("\r") }];
  }
  const inData = await carriageReturnsInData(source);
  const faults = [
    encoding !== "utf-8" ? "is UTF-16" : byteOrderMark && "starts with a byte-order mark",
    crlf.length > inData && "has CRLF line ends",
  ].filter(Boolean);
  if (faults.length === 0) return [];
  const message = `This file ${faults.join(" and ")}, which bash trips on; save it as plain UTF-8 with LF line ends.`;
  const at = byteOrderMark || encoding !== "utf-8" ? 0 : (crlf[0] ?? 0);
  return [
    { rule: fileEncoding.id, message, start: at, end: at, fix: { safe: inData === 0, action: "reencode" } },
  ];
}
