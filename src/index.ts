import { buildReport } from "./runner/findings/build-report.js";
import type { LintOptions } from "./runner/options.js";
import type { Report } from "./runner/report.js";
import { openSession } from "./runner/session.js";
import { addText } from "./runner/modes/text.js";
import { Workspace } from "./runner/workspace/workspace.js";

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
  return buildReport(await new Workspace(session).lint({ paths: [paths].flat() }), session);
}

/** Lints text as if it were saved as `filename`, within that file's project. */
export async function lintText(
  text: string,
  options: LintOptions & { filename?: string } = {},
): Promise<Report> {
  const workspace = new Workspace(openSession(options));
  const path = addText(workspace, text, options.filename);
  return buildReport(await workspace.lint({ paths: [path] }), workspace.session);
}
