import { indexTree } from "../../external/git-index.js";
import { type Blob, EXECUTABLE_MODE, LINK_MODE, Repository } from "../../external/git.js";
import { InputError } from "../../source/input-error.js";
import { type Content, overlay, withLinks } from "../../source/overlay.js";
import { disk, type Tree } from "../../source/tree.js";
import { isNeverShell } from "../discover/file-kind.js";
import type { Scope } from "../discover/select.js";
import type { LintedFile, LintedProject, Run } from "../findings/run.js";
import { Workspace } from "../workspace/workspace.js";

/** The files that `--staged` or `--changed` is about. */
export interface Changes {
  repository: Repository;
  /** The files after the change. */
  tree: Tree;
  /** What each changed path held before it. */
  before: ReadonlyMap<string, Blob | undefined>;
}

export function stagedChanges(cwd: string): Changes {
  const repository = new Repository(cwd, "--staged");
  return { repository, tree: indexTree(repository), before: repository.stagedChanges() };
}

export function changesSince(ref: string, cwd: string): Changes {
  const repository = new Repository(cwd, "--changed");
  return { repository, tree: disk, before: repository.changesSince(ref) };
}

const MAY_BE_SETTINGS = /\.(json|ya?ml|[cm]?js|ts)$/;

/** The findings of the changed files, and the errors in other files less those that were there before. */
export async function lintChanges(workspace: Workspace, scope: Scope, changes: Changes): Promise<Run> {
  const { tree } = workspace;
  const changed = new Set(changes.before.keys());
  // Errors can be caused with no shell file changed: by a deletion, by settings, or in a file that is only sourced.
  const reachesOthers = [...changed].some(
    (path) => !tree.status(path) || MAY_BE_SETTINGS.test(path) || !isNeverShell(path),
  );
  const looksAtOthers = reachesOthers && (scope.shard?.index ?? 1) === 1;
  const others = looksAtOthers ? (path: string) => !changed.has(path) : undefined;
  const after = await workspace.lint({ ...scope, changed, others });

  const old = await errorsBefore(after.projects, new Workspace(workspace.session, treeBefore(tree, changes)));
  const projects = after.projects.map((project) => {
    const caused = project.others.flatMap((file): LintedFile | [] => {
      const findings = file.findings.filter(
        ({ severity, fingerprint }) => severity === "error" && !old.has(project.layout.root + fingerprint),
      );
      return findings.length > 0 ? { ...file, findings, suppressed: 0, baselined: 0 } : [];
    });
    return { ...project, files: [...project.files, ...caused] };
  });
  return { ...after, projects };
}

/** The errors that the projects' other files had, each as its project's root and its fingerprint. */
async function errorsBefore(projects: readonly LintedProject[], before: Workspace): Promise<Set<string>> {
  const known = new Set<string>();
  for (const { layout, others } of projects) {
    const flawed = others.filter(({ findings }) => findings.some(({ severity }) => severity === "error"));
    const paths = new Set(flawed.map(({ path }) => layout.fileAt(path).absolutePath));
    if (paths.size === 0) continue;
    try {
      const run = await before.lint({
        paths: [layout.root],
        changed: new Set(),
        others: (path) => paths.has(path),
      });
      for (const { findings } of run.projects.flatMap((project) => project.others))
        for (const { fingerprint } of findings) known.add(layout.root + fingerprint);
    } catch (error) {
      // The change adds the project's folder, say. Then no error is known to be old.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return known;
}

function treeBefore(tree: Tree, { repository, before }: Changes): Tree {
  const contents = new Map<string, Content | undefined>();
  const links = new Map<string, string>();
  for (const [path, blob] of before) {
    if (blob?.mode === LINK_MODE) links.set(path, repository.read(blob).toString());
    contents.set(path, blob && !links.has(path) ? lazyContent(blob, repository) : undefined);
  }
  return withLinks(overlay(tree, contents), links);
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
