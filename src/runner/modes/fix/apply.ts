import type { Repository } from "../../../external/git.js";
import { describeCounts, type FixedFile } from "../../../fix/ledger.js";
import { writeAll } from "../../../fix/write.js";
import { compareText, counted } from "../../../source/prose.js";
import type { FixPlan } from "./plan.js";
import type { Run } from "../../findings/run.js";
import { shownPath } from "../../session.js";
import type { Workspace } from "../../workspace/workspace.js";

export interface FixTarget {
  workspace: Workspace;
  lint: () => Promise<Run>;
  /** Set for `--staged`. A file with unstaged edits differs from what was linted, so it is left alone. */
  stageIn?: Repository | undefined;
}

/** Writes a plan's fixes. The run that it returns is of the files as they then are. */
export async function applyFixes(
  plan: FixPlan,
  { workspace, lint, stageIn }: FixTarget,
): Promise<{ run: Run; failed: boolean }> {
  const { session, tree } = workspace;
  const notices = [...plan.notices];
  const written: FixedFile[] = [];
  let failed = false;
  for (const group of plan.groups) {
    const problem = stageIn?.hasTemporaryIndex
      ? {
          path: group[0]?.path ?? "",
          reason: "a fix cannot be staged during 'git commit PATH'",
          declined: true,
        }
      : writeAll(group);
    if (!problem) {
      written.push(...group);
      for (const { path, after } of group) stageIn?.stage(tree.realPath(path), after.bytes, after.executable);
      continue;
    }
    for (const { path } of group) workspace.revert(path);
    failed ||= !problem.declined;
    const others =
      group.length > 1 ? `, nor the ${counted(group.length - 1, "file")} that a rename ties to it` : "";
    const reason = stageIn
      ? problem.reason.replace("edits that were not linted", "unstaged edits, or line ends that git converts")
      : problem.reason;
    notices.push({
      code: "fix-not-written",
      message: `Did not fix ${shownPath(problem.path, session)}${others}: ${reason}.`,
    });
  }
  for (const file of written.toSorted((a, b) => compareText(a.path, b.path)))
    notices.push({
      code: "file-fixed",
      message: `Changed ${shownPath(file.path, session)}: ${describeCounts(file)}.`,
    });
  if (written.length > 0) {
    notices.push({
      code: "fixed",
      message: `Fixed ${stageIn ? "and staged " : ""}${counted(written.length, "file")}.`,
    });
  }
  const run = written.length === plan.groups.flat().length ? plan.last : await lint();
  return { run: { ...run, notices: [...run.notices, ...notices] }, failed };
}
