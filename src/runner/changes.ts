import { indexTree } from "../external/git-index.js";
import { type Blob, EXECUTABLE_MODE, LINK_MODE, Repository } from "../external/git.js";
import { type Content, overlay } from "../source/overlay.js";
import { disk, type Tree } from "../source/tree.js";
import { InputError } from "../source/input-error.js";
import { lintProject, type LintedProject } from "./lint-project.js";
import { type Request, type Run, run } from "./run.js";
import { select } from "./select.js";
import type { Session } from "./session.js";

/** The files that `--staged` or `--changed` is about. */
export interface Changes {
  repository: Repository;
  /** The files after the change. */
  tree: Tree;
  /** What each changed path held before it. */
  before: ReadonlyMap<string, Blob | undefined>;
}

export function stagedChanges({ cwd }: Session): Changes {
  const repository = new Repository(cwd, "--staged");
  return { repository, tree: indexTree(repository), before: repository.stagedChanges() };
}

export function changesSince(ref: string, { cwd }: Session): Changes {
  const repository = new Repository(cwd, "--changed");
  return { repository, tree: disk, before: repository.changesSince(ref) };
}

/** Lints the changed files, and adds the errors in other files that were not there before the change. */
export async function runOnChanges(
  request: Request,
  changes: Changes,
  tree: Tree,
  session: Session,
): Promise<Run> {
  const result = await run({ ...request, changed: new Set(changes.before.keys()) }, tree, session);
  for (const project of result.projects) {
    const suspects = project.bystanders.filter(({ findings }) => findings.length > 0);
    if (suspects.length === 0) continue;
    const known = await errorsBefore(project, changes, tree, session);
    for (const suspect of suspects) {
      const findings = suspect.findings.filter(
        ({ severity, fingerprint }) => severity === "error" && !known.has(fingerprint),
      );
      if (findings.length > 0) project.files.push({ ...suspect, findings, suppressed: 0, baselined: 0 });
    }
  }
  session.cache.save();
  return result;
}

async function errorsBefore(
  { workspace, bystanders: suspects }: LintedProject,
  { repository, before }: Changes,
  tree: Tree,
  session: Session,
): Promise<Set<string>> {
  const contents = new Map<string, Content | undefined>();
  for (const [path, blob] of before) {
    if (blob?.mode !== LINK_MODE) contents.set(path, blob && lazyContent(blob, repository));
  }
  const paths = new Set(suspects.flatMap(({ file, findings }) => (findings.length > 0 ? file.path : [])));
  try {
    const [earlier] = await select([workspace.root], overlay(tree, contents), session, {
      changed: new Set([workspace.root]),
    });
    if (!earlier) return new Set();
    const { bystanders } = await lintProject(earlier.workspace, session, {
      files: [],
      isBystander: ({ path }) => paths.has(path),
    });
    return new Set(bystanders.flatMap(({ findings }) => findings.map(({ fingerprint }) => fingerprint)));
  } catch (error) {
    // The change mends a broken configuration, say. Then no error is known to be old.
    if (error instanceof InputError) return new Set();
    throw error;
  }
}

/** A large change is mostly files that are never opened. */
function lazyContent(blob: Blob, repository: Repository): Content {
  let bytes: Buffer | undefined;
  return {
    get bytes() {
      return (bytes ??= repository.read(blob));
    },
    executable: blob.mode === EXECUTABLE_MODE,
  };
}
