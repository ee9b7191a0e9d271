import { relative } from "node:path";
import { digest } from "../source/hash.js";
import { baselineInForce } from "./baseline.js";
import { shellCheckInputs } from "./check/tool-queues.js";
import { findTools } from "./check/tools.js";
import type { Exchange } from "./discover/host.js";
import type { Workspace } from "./discover/workspace.js";
import { type LintedProject, lintProjectInto, type ProjectRequest } from "./lint-project.js";
import {
  type ProjectReport,
  type ReportedFile,
  type ReportedProject,
  reportOn,
  reportOnFile,
} from "./project-report.js";
import type { Session } from "./session.js";
import { setupOf } from "./setup.js";

/** A report in the cache: what the run asked of the world beyond the shell files, and then what it found. */
type Kept = [Exchange[], Omit<ProjectReport, "files">, ...ReportedFile[]];

/**
 * A project's report, from the cache if nothing that it rests on has changed. A change to any file
 * can change the findings of any other, so it is kept only whole.
 */
export async function recallOrLint(
  workspace: Workspace,
  session: Session,
  request: ProjectRequest,
): Promise<ReportedProject> {
  const { root, target, config, host } = workspace;
  const lint = (): Promise<LintedProject<ReportedFile>> =>
    lintProjectInto((file, analysis) => reportOnFile(file, analysis, session), workspace, session, request);
  // A plugin's `link` may read anything, and an editor's runs on single files would crowd the others out.
  const hasPlugins = config.pluginHashes.length + session.extraRules.length > 0;
  if (hasPlugins || target.directories.length === 0 || session.options.cache === false)
    return reportOn(await lint());

  const key = await stateOf(workspace, session, request);
  const kept = session.cache.report(key) as Kept | undefined;
  if (kept && host.stillHolds(kept[0]))
    return { ...kept[1], files: kept.slice(2) as ReportedFile[], workspace };

  const linted = await lint();
  const reported = reportOn(linted);
  if (linted.isRepeatable) {
    const { files, imported, versions, notices, fixedEntries } = reported;
    const parts: Kept = [host.exchanges(), { imported, versions, notices, fixedEntries }, ...files];
    session.cache.keepReport(root, key, parts);
  }
  return reported;
}

async function stateOf(workspace: Workspace, session: Session, request: ProjectRequest): Promise<string> {
  const { bash, shellCheck, notices } = await findTools(workspace, session, request.files);
  const inputsOf = shellCheck && shellCheckInputs(shellCheck, workspace.tree, session.cwd);
  const asked = new Set(request.files);
  return digest([
    setupOf(workspace, session),
    workspace.files.map((file) => [
      file.path,
      file.problem ?? file.hash,
      file.executable,
      file.lintable,
      asked.has(file),
    ]),
    [workspace.host.paths(), ...workspace.host.links],
    baselineInForce(workspace, session),
    [bash?.version, notices, inputsOf && request.files.map((file) => inputsOf(file).inputs)],
    // Reports give paths from the working directory.
    [relative(workspace.root, session.cwd), relative(session.cwd, workspace.root)],
    // file-header's fix holds the year.
    new Date().getFullYear(),
  ]);
}
