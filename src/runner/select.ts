import { dirname, relative } from "node:path";
import { misnamedConfigs } from "../config/locate.js";
import { InputError } from "../source/input-error.js";
import { ancestors, isWithin } from "../source/paths.js";
import { counted } from "../source/prose.js";
import type { Tree } from "../source/tree.js";
import { configFor } from "./discover/configure.js";
import { isShellFile, type ProjectFile } from "./discover/project-file.js";
import { planTargets, type Target } from "./discover/targets.js";
import type { Workspace } from "./discover/workspace.js";
import type { Notice } from "./report.js";
import type { Session } from "./session.js";

/** A project, with those of its files that were asked for. */
export interface Selection {
  workspace: Workspace;
  files: ProjectFile[];
  notices: Notice[];
}

/** The path as reports show it. */
export function shownPath(absolutePath: string, { cwd }: Pick<Session, "cwd">): string {
  return relative(cwd, absolutePath) || ".";
}

export interface SelectOptions {
  /** Only these files count, only their projects are opened, and finding no shell file is no error. */
  changed?: ReadonlySet<string> | undefined;
}

/** Opens every project that the paths reach. */
export async function select(
  paths: readonly string[],
  tree: Tree,
  session: Session,
  { changed }: SelectOptions = {},
): Promise<Selection[]> {
  if (paths.length === 0) throw new InputError("there is no path to lint.");
  const targets = planTargets(paths, tree, session);
  const given = targets.flatMap(({ directories }) => directories);
  const isTouched = (root: string): boolean => !changed || [...changed].some((path) => isWithin(root, path));
  const workspaces: Workspace[] = [];
  // Outermost first, since a walk adds to the projects inside it.
  const next = (): Target | undefined => targets.sort((a, b) => a.root.length - b.root.length).shift();
  for (let target = next(); target; target = next()) {
    if (!target.lone && !isTouched(target.root)) continue;
    const config = await configFor(target, tree, session);
    const { openWorkspace } = await import("./discover/workspace.js");
    const workspace = openWorkspace(target, config, tree, session);
    workspaces.push(workspace);
    for (const root of workspace.nested) {
      if (!target.directories.some((directory) => isWithin(directory, root))) continue;
      const known = targets.find((other) => other.root === root && !other.lone);
      if (known) known.directories.push(root);
      else targets.push({ root, lone: false, directories: [root], files: [] });
    }
  }

  const taken = new Set<string>();
  const selections = workspaces.map((workspace) => {
    const isInTarget = targetTest(workspace.target);
    const isWanted = ({ absolutePath }: { absolutePath: string }): boolean =>
      isInTarget(absolutePath) && (changed?.has(absolutePath) ?? true);
    const files = workspace.files.filter(
      (file) => file.lintable && isWanted(file) && !taken.has(file.absolutePath),
    );
    for (const { absolutePath } of files) taken.add(absolutePath);
    const skipped = workspace.skipped.filter(isWanted).map(({ absolutePath, reason }) => ({
      code: "file-skipped",
      message: `Skipped ${shownPath(absolutePath, session)}: ${reason}.`,
    }));
    return {
      workspace,
      files,
      notices: [
        ...misnamedNotices(workspace.target, files, tree, session),
        ...(files.length > 0 ? frameworkNotices(workspace) : []),
        ...skipped,
      ],
    };
  });

  const passedOver = [...(changed ?? [])].filter(
    (path) =>
      given.some((directory) => isWithin(directory, path)) &&
      !taken.has(path) &&
      !workspaces.some(({ skipped }) => skipped.some(({ absolutePath }) => absolutePath === path)) &&
      tree.status(path) &&
      tree.realPath(path) === path &&
      (isShellFile(tree, path) ||
        workspaces.some(
          ({ root, config }) => isWithin(root, path) && config.isIncluded(relative(root, path)),
        )),
  );
  if (passedOver[0]) {
    const others =
      passedOver.length > 1 ? ` and ${counted(passedOver.length - 1, "other changed file")}` : "";
    const message = `Skipped ${shownPath(passedOver[0], session)}${others}: ignored.`;
    selections[0]?.notices.push({ code: "file-skipped", message });
  }
  const empty = changed
    ? undefined
    : given.find((directory) => ![...taken].some((path) => isWithin(directory, path)));
  if (empty) {
    throw new InputError(
      `'${shownPath(empty, session)}' has no shell file that is not ignored: no *.sh, *.bash or bash shebang. Name a file, or add it to 'include'.`,
    );
  }
  return selections;
}

function targetTest({ directories, files }: Target): (path: string) => boolean {
  const named = new Set(files);
  return (path) => named.has(path) || directories.some((directory) => isWithin(directory, path));
}

function misnamedNotices(
  { root, lone }: Target,
  files: ProjectFile[],
  tree: Tree,
  session: Session,
): Notice[] {
  if (session.options.config !== undefined) return [];
  const folders = new Set(files.map(({ absolutePath }) => dirname(absolutePath)));
  return [...new Set([...folders].flatMap((folder) => ancestors(folder)))]
    .filter((folder) => isWithin(root, folder) || (lone && folders.has(folder)))
    .flatMap((folder) => misnamedConfigs(tree, folder, (path) => shownPath(path, session)))
    .map((message) => ({ code: "config-not-read", message }));
}

function frameworkNotices({ frameworks }: Workspace): Notice[] {
  const found = frameworks
    .filter(({ detected }) => detected)
    .map(({ framework, reason }) => `${framework.name} (${reason})`);
  if (found.length === 0) return [];
  const message = `Using the ${found.length > 1 ? "presets" : "preset"} for ${found.join(" and ")}; '--framework none' turns that off.`;
  return [{ code: "framework-detected", message }];
}
