import { lacksExtglob } from "../../analysis/program/extglob.js";
import { isDisproved } from "../../analysis/program/shellcheck-corrections.js";
import { isLoadedByShell } from "../../analysis/intent/paths.js";
import { namesShell, readShebang } from "../../analysis/tree/shebang.js";
import type { ShellCheckResult } from "../../external/shellcheck.js";
import { carriageReturnsInData } from "../../fix/carriage-returns.js";
import { fileEncoding } from "../../rules/run/index.js";
import type { Source } from "../../source/decode.js";
import type { AnalysedFile, Analysis } from "../check/analyse.js";
import { transientProblem, notChecked, type Problem } from "../check/problem.js";
import type { ToolResults } from "../check/tools.js";
import type { Layout } from "../discover/layout.js";
import type { Coverage } from "./run.js";
import { Suppressions } from "./suppress.js";
import { syntaxOutcome } from "./syntax-problems.js";
import { withoutTwins } from "./twins.js";
import { unusedShellCheckDirectives } from "./unused-shellcheck-directives.js";

/** All that is wrong with a file, and which checks that comes from. */
export interface Gathered {
  problems: Problem[];
  coverage: Coverage;
}

export const UNCHECKED: Coverage = { rules: false, shellCheck: false };

/** Joins the problems from the file phase, from the project phase (`linked`) and from the outside tools. */
export async function gatherProblems(
  analysed: AnalysedFile,
  linked: readonly Problem[],
  tools: ToolResults | undefined,
  layout: Layout,
  analysis: Analysis,
): Promise<Gathered> {
  const { file, result } = analysed;
  const { failure, own } = result;
  if (failure)
    return { problems: [notChecked(`This file was not checked: ${failure}.`)], coverage: UNCHECKED };

  const syntax =
    tools?.syntax &&
    (await syntaxOutcome(tools.syntax.verdict, {
      file,
      version: tools.syntax.version,
      projectFiles: layout.files,
      lacksExtglob: (offset) => lacksExtglob(result.facts, offset, analysis.project),
    }));
  const aboutFile = [...(await encodingProblems(file.source)), ...(syntax ? [syntax.problem] : [])];
  // Whoever suppresses the syntax error wants the rest of the file checked, not passed over.
  if (syntax?.fatal && !new Suppressions(own.directives).suppresses(syntax.problem))
    return { problems: aboutFile, coverage: UNCHECKED };

  const fromRules = [...unreadableProblems(analysed), ...own.problems, ...linked];
  const fromShellCheck = tools?.shellCheck ? shellCheckProblems(tools.shellCheck, analysed, analysis) : [];
  if (tools?.undirected)
    fromRules.push(
      ...unusedShellCheckDirectives(analysed, tools.undirected, fromRules, layout.config.catalog),
    );
  return {
    problems: [...aboutFile, ...withoutTwins(fromRules, fromShellCheck, analysed, layout), ...fromShellCheck],
    coverage: { rules: true, shellCheck: tools?.shellCheck?.kind === "checked" },
  };
}

function shellCheckProblems(
  result: ShellCheckResult,
  { file, result: { facts } }: AnalysedFile,
  { project }: Analysis,
): Problem[] {
  if (result.kind === "failed")
    return [transientProblem(`ShellCheck could not check this file: ${result.reason}.`)];
  // What is sourced needs no shebang, and ShellCheck does not know the wrappers that lead to bash.
  const isSourced = (): boolean =>
    facts.role === "library" || isLoadedByShell(facts.path) || project.useOf(facts.path) === "sourced";
  const isMoot = (code: number): boolean =>
    (code === 2148 && isSourced()) || (code === 1008 && namesShell(readShebang(file.source.text)));
  const problems: Problem[] = result.findings
    .filter((finding) => !isMoot(finding.code) && !isDisproved(finding, facts, file.source.text, project))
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
    problems.push(transientProblem(message, true));
  }
  return problems;
}

function unreadableProblems({ result }: AnalysedFile): Problem[] {
  const message = "bashlint cannot read this statement, so its own rules did not check it.";
  return result.unreadable.map((span) => notChecked(message, span, true));
}

/** A script of one line may hold a carriage return in a string, but not in a comment or at its end. */
function hasCrLineEnds(text: string): boolean {
  const body = text.trimEnd();
  return !body.includes("\n") && body.includes("\r") && (text.startsWith("#") || text.endsWith("\r"));
}

async function encodingProblems(source: Source): Promise<Problem[]> {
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
