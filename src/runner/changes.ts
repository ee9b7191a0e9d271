import { lazy } from "../analysis/memo.js";
import { indexTree } from "../external/git-index.js";
import { askWhatIsStaged } from "../external/git-staged.js";
import { type Blob, Repository } from "../external/git.js";
import { disk, type Tree } from "../source/tree.js";
import type { Review } from "./bystanders.js";
import { recall } from "./cache/table.js";
import { type Request, type Run, run } from "./run.js";
import type { Session } from "./session.js";

/** The files that `--staged` or `--changed` is about. */
export interface Changes {
  repository: Repository;
  /** The files after the change. */
  tree: Tree;
  /** Set for `--staged`. */
  index?: ReadonlyMap<string, Blob>;
  /** What each changed path held before it. */
  before: ReadonlyMap<string, Blob | undefined>;
}

export async function stagedChanges({ cwd, cache }: Session): Promise<Changes> {
  const repository = new Repository(cwd, "--staged", await askWhatIsStaged());
  const index = repository.index();

  const table = lazy(() => cache.table(repository.root, "blobs"));
  const tree = indexTree(repository, index, (id, read) => recall(table().row(id), "link", read));
  return { repository, tree, index, before: repository.stagedChanges() };
}

export function changesSince(ref: string, { cwd }: Session): Changes {
  const repository = new Repository(cwd, "--changed");
  return { repository, tree: disk, before: repository.changesSince(ref) };
}

/** Lints the changed files, and adds the errors in other files that were not there before the change. */
export function runOnChanges(request: Request, changes: Changes, tree: Tree, session: Session): Promise<Run> {
  const review: Review = async (project) => {
    const { causedErrors } = await import("./caused-errors.js");
    const flawed = await causedErrors(project, changes, tree, session);
    // ShellCheck is usually still running, so this is the time to do it.
    if (project.asked.length <= session.scheduler.slots) session.cache.save();
    return flawed;
  };
  return run({ ...request, change: { paths: new Set(changes.before.keys()), review } }, tree, session);
}
