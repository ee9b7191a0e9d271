import { indexTree } from "../external/git-index.js";
import { type Blob, EXECUTABLE_MODE, LINK_MODE, Repository } from "../external/git.js";
import { digest } from "../source/hash.js";
import { type Content, overlay } from "../source/overlay.js";
import { disk, type Tree } from "../source/tree.js";
import { InputError } from "../source/input-error.js";
import type { Workspace } from "./discover/workspace.js";
import { type LintedFile, type LintedProject, lintProject } from "./lint-project.js";
import { type Request, type Run, run } from "./run.js";
import { select } from "./select.js";
import type { Session } from "./session.js";
import { setupOf } from "./setup.js";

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

export function stagedChanges({ cwd, cache }: Session): Changes {
  const repository = new Repository(cwd, "--staged");
  const index = repository.index();
  const known = cache.table(repository.root, "blobs");
  const tree = indexTree(repository, index, (id, read) => known.row(id).recall("link", read));
  return { repository, tree, index, before: repository.stagedChanges() };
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
    const suspects = project.bystanders.filter((file) => errorsIn([file]).length > 0);
    if (suspects.length === 0) continue;
    const known = await oldErrors(errorsIn(suspects), project, changes, tree, session);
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

function errorsIn(files: readonly LintedFile[]): string[] {
  return files.flatMap(({ findings }) =>
    findings.flatMap(({ severity, fingerprint }) => (severity === "error" ? fingerprint : [])),
  );
}

/** Room for a few commits on each of a few branches. */
const STATES_KEPT = 30;

/**
 * Errors that the project had before the change: all those among `suspected`, if not more. What is
 * staged now is what the next commit starts from, so its errors are noted, to spare that one the search.
 */
async function oldErrors(
  suspected: readonly string[],
  project: LintedProject,
  changes: Changes,
  tree: Tree,
  session: Session,
): Promise<ReadonlySet<string>> {
  const { index, before } = changes;
  const { workspace } = project;
  if (!index || tree !== changes.tree) return errorsBefore(project, changes, tree, session);

  const shelf = session.cache.shelf<string[]>(workspace.root, "errors", STATES_KEPT);
  const states = statesAround(index, before, workspace, session);
  if (project.isRepeatable) shelf.set(states.after, [...suspected, ...errorsIn(project.files)]);
  const noted = new Set(shelf.get(states.before));
  if (suspected.every((fingerprint) => noted.has(fingerprint))) return noted;
  const found = await errorsBefore(project, changes, tree, session);
  shelf.set(states.before, [...new Set([...noted, ...found])]);
  return found;
}

/** Keys for the repository as it is staged, and as it was. */
function statesAround(
  index: ReadonlyMap<string, Blob>,
  before: Changes["before"],
  workspace: Workspace,
  session: Session,
): Record<"before" | "after", string> {
  const setup = setupOf(workspace, session);
  const lineOf = (path: string, { mode, id }: Blob): string => `${path} ${mode} ${id}`;
  const [same, now, then]: [string[], string[], string[]] = [[], [], []];
  index.forEach((blob, path) => (before.has(path) ? now : same).push(lineOf(path, blob)));
  before.forEach((blob, path) => blob && then.push(lineOf(path, blob)));
  const keyOf = (changed: string[]): string => digest([setup, [...same, ...changed].sort().join("\0")]);
  return { before: keyOf(then), after: keyOf(now) };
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
