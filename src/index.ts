import { buildReport } from "./runner/build-report.js";
import type { LintOptions } from "./runner/options.js";
import type { Report } from "./runner/report.js";
import { runForReport } from "./runner/run.js";
import { openSession } from "./runner/session.js";
import { withText } from "./runner/text-input.js";
import { disk } from "./source/tree.js";
import { encodeUtf8 } from "./source/utf8.js";

export { defineRule } from "./rules/public.js";
export { RuleTester } from "./runner/rule-tester.js";
export type { FileContext, LinkContext, Rule } from "./rules/public.js";
export type { LintOptions } from "./runner/options.js";
export type { FileReport, Finding, Report } from "./runner/report.js";
export type { Command, Node, Word } from "./syntax/nodes.js";
export type { NodeOf } from "./syntax/walk.js";

/** Lints files and directories, as `bashlint PATHS` does. Rejects where that would exit 2. */
export async function lint(
  paths: string | readonly string[] = ".",
  options: LintOptions = {},
): Promise<Report> {
  const session = openSession(options);
  return buildReport(await runForReport({ paths: [paths].flat() }, disk, session), session);
}

/** Lints text as if it were saved as `filename`, within that file's project. */
export async function lintText(
  text: string,
  options: LintOptions & { filename?: string } = {},
): Promise<Report> {
  const session = openSession(options);
  const { path, tree } = withText(encodeUtf8(text), options.filename, session);
  return buildReport(await runForReport({ paths: [path] }, tree, session), session);
}
