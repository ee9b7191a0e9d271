import { memoizeWeakly } from "../analysis/memo.js";
import { hasName } from "../analysis/project/name-sets.js";
import { type Blob, EXECUTABLE_MODE, LINK_MODE, type Repository } from "../external/git.js";
import { digest, digestOfText } from "../source/hash.js";
import { InputError } from "../source/input-error.js";
import { type Content, overlay, withLinks } from "../source/overlay.js";
import { below } from "../source/paths.js";
import type { Tree } from "../source/tree.js";
import { baselineInForce } from "./baseline.js";
import type { Bystander, LinkedFile, LinkedProject } from "./bystanders.js";
import type { Changes } from "./changes.js";
import type { Exchange } from "./discover/host.js";
import { type LintedFile, lintProject } from "./lint-project.js";
import { select } from "./select.js";
import type { Session } from "./session.js";
import { setupOf } from "./setup.js";

/** The problems that a staged project has. */
interface Note {
  /** The places of each file that has any. */
  places: [path: string, places: string[]][];
  /** What they rest on beyond the index: programs, submodules, and files that git ignores. */
  exchanges: Exchange[];
}

/** Room for a few commits on each of a few branches. */
const STATES_KEPT = 12;

/**
 * The errors in unchanged files that were not there before the change. To tell, the project is
 * indexed again as it was. `--staged` is mostly spared that: what is staged now is what the next
 * commit starts from, so its problems are noted as old for that one.
 */
export async function causedErrors(
  project: LinkedProject,
  changes: Changes,
  tree: Tree,
  session: Session,
): Promise<LintedFile[]> {
  const { bystanders, workspace } = project;
  const { index } = changes;
  if (bystanders.length === 0) return [];
  if (!index || tree !== changes.tree || !project.isRepeatable)
    return newErrors(bystanders, project, changes, tree, session);

  const shelf = session.cache.shelf<Note>(workspace.root, "problems", STATES_KEPT);
  const states = statesAround(index, changes.before, project, session);
  const note = shelf.get(states.before);
  const old = new Map(note && workspace.host.stillHolds(note.exchanges) ? note.places : []);
  const suspects = bystanders.filter(
    (bystander) => !isAmong(placesOf(bystander), old.get(bystander.file.path) ?? []),
  );

  shelf.set(states.after, {
    places: [...bystanders, ...project.asked].map((linked) => [linked.file.path, placesOf(linked)]),
    exchanges: workspace.host
      .exchanges()
      .filter(([question, path]) => question === "isOnPath" || !tree.idOf?.(below(workspace.root, path))),
  });
  return newErrors(suspects, project, changes, tree, session);
}

/** In a file that has not changed, a problem is known by its rule and its offset. */
const placesOf = memoizeWeakly(({ problems }: LinkedFile): string[] =>
  problems.filter(({ warningOnly }) => !warningOnly).map(({ rule, start }) => `${start}:${rule}`),
);

function isAmong(places: string[], old: string[]): boolean {
  return places.every((place) => hasName(old, place));
}

function isError({ severity }: LintedFile["findings"][number]): boolean {
  return severity === "error";
}

/** Keys for the repository as it was and as it is staged, each with all else that makes a problem an error. */
function statesAround(
  index: ReadonlyMap<string, Blob>,
  before: Changes["before"],
  { workspace, leniency }: LinkedProject,
  session: Session,
): Record<"before" | "after", string> {
  const levels = Array.from(leniency, ([rule, { level }]) => [rule, level]);
  const { files, tree } = workspace;
  const linkedIn = files.flatMap(({ absolutePath, hash }) => (tree.idOf?.(absolutePath) ? [] : hash));
  const setup = digest([setupOf(workspace, session), baselineInForce(workspace, session), levels, linkedIn]);
  const lineOf = (path: string, { mode, id }: Blob): string => `${path} ${mode} ${id}`;
  const [same, now, then]: [string[], string[], string[]] = [[], [], []];
  index.forEach((blob, path) => (before.has(path) ? now : same).push(lineOf(path, blob)));
  before.forEach((blob, path) => blob && then.push(lineOf(path, blob)));
  const keyOf = (changed: string[]): string => digestOfText(setup + same.concat(changed).sort().join("\0"));
  return { before: keyOf(then), after: keyOf(now) };
}

async function newErrors(
  suspects: readonly Bystander[],
  project: LinkedProject,
  changes: Changes,
  tree: Tree,
  session: Session,
): Promise<LintedFile[]> {
  const flawed = suspects.map(({ judge }) => judge()).filter(({ findings }) => findings.some(isError));
  if (flawed.length === 0) return [];
  const paths = new Set(flawed.map(({ file }) => file.path));
  const known = await findingsBefore(paths, project.workspace.root, changes, tree, session);
  return flawed.flatMap((linted) => {
    const findings = linted.findings.filter((found) => isError(found) && !known.has(found.fingerprint));
    return findings.length > 0 ? { ...linted, findings, suppressed: 0, baselined: 0 } : [];
  });
}

/** The fingerprints of these files' cross-file findings before the change. */
async function findingsBefore(
  paths: ReadonlySet<string>,
  root: string,
  { repository, before }: Changes,
  tree: Tree,
  session: Session,
): Promise<Set<string>> {
  const contents = new Map<string, Content | undefined>();
  const links = new Map<string, string>();
  for (const [path, blob] of before) {
    if (blob?.mode === LINK_MODE) links.set(path, repository.read(blob).toString());
    contents.set(path, blob && !links.has(path) ? lazyContent(blob, repository) : undefined);
  }
  const earlierTree = withLinks(overlay(tree, contents), links);
  try {
    const [earlier] = await select([root], earlierTree, session, { changed: new Set([root]) });
    if (!earlier) return new Set();
    const { files } = await lintProject(earlier.workspace, session, {
      files: [],
      bystanders: {
        includes: ({ path }) => paths.has(path),
        review: ({ bystanders }) => Promise.resolve(bystanders.map(({ judge }) => judge())),
      },
    });
    return new Set(files.flatMap(({ findings }) => findings.map(({ fingerprint }) => fingerprint)));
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
