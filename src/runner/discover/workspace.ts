import { basename, join, relative } from "node:path";
import { type Idioms, mergeIdioms } from "../../analysis/idioms.js";

import { namesOtherLanguage, readShebang } from "../../analysis/shebang.js";
import type { Config } from "../../config/config.js";
import { type Settings, settingsResolver } from "../../config/settings.js";
import type { Evidence } from "../../frameworks/framework.js";
import { compareText } from "../../source/prose.js";
import { disk, readText, type Tree } from "../../source/tree.js";
import type { Session } from "../session.js";
import { chooseFrameworks, type ChosenFramework } from "./choose-frameworks.js";

import { createHost, type RecordingHost } from "./host.js";
import { IGNORE_FILES, isIgnoredBy, stackAbove } from "./ignore-files.js";
import { isShellFile, loadFile, type ProjectFile, UNNAMED, unreadableFile } from "./project-file.js";
import type { Target } from "./targets.js";
import { inheritedIgnores, type Listing, walkProject } from "./walk.js";

/** A project that is ready to be checked: configured, walked and read. */
export interface Workspace {
  target: Target;
  root: string;
  tree: Tree;
  config: Config;
  frameworks: ChosenFramework[];
  idioms: Idioms;
  host: RecordingHost;
  settingsFor(path: string): Settings;
  /** Sorted by path. */
  files: ProjectFile[];
  /** Shell files by name that are passed over, with the reason. */
  skipped: { absolutePath: string; reason: string }[];
  /** The roots of the projects inside this one. */
  nested: string[];
}

export function openWorkspace(target: Target, config: Config, tree: Tree, { options }: Session): Workspace {
  const { root } = target;

  const listing: Listing = target.lone
    ? { files: [], unreadable: [], nested: [] }
    : walkProject(tree, root, config, options.config === undefined);
  const { files, skipped, add } = collector(tree, root);

  const others = listing.files.filter(({ path }) => {
    const isShell = config.isIncluded(path) || isShellFile(tree, join(root, path));
    if (isShell) add(path);
    return !isShell;
  });
  const listed = new Set(listing.files.map(({ path }) => path));
  for (const absolutePath of target.files) {
    const path = relative(root, absolutePath);
    if (listed.has(path) || !isIgnoredFile(absolutePath, target, tree, config)) add(path);
    else skipped.push({ absolutePath, reason: "it is ignored" });
  }

  const bundled = new Map<string, string>();
  let paths = target.lone ? [...files.keys()] : [...listed];
  const host = createHost(tree, root, () => paths, bundled);
  const texts = [...files.values()].map(({ path, source }) => ({ path, text: source.text }));
  const evidence: Evidence = { ...host, shellFiles: () => texts };
  const frameworks = chooseFrameworks(evidence, config.frameworks, options.frameworks);
  for (const { framework } of frameworks) {
    for (const { path } of others) {
      if (framework.isShellFile?.(path, () => readText(tree, join(root, path)) ?? "")) add(path);
    }
    const [isIgnored, isVendored] = [framework.ignored?.(host), framework.vendored?.(evidence)];
    for (const file of files.values()) {
      const reason = isVendored?.(file.path)
        ? "is a copy of"
        : isIgnored?.(file.path)
          ? "is on the ignore list of"
          : undefined;
      if (!reason) continue;
      if (isVendored?.(file.path)) file.lintable = false;
      else files.delete(file.path);
      if (target.files.includes(file.absolutePath))
        skipped.push({ ...file, reason: `it ${reason} ${framework.title}` });
    }
    if (isIgnored) paths = paths.filter((path) => !isIgnored(path));
    for (const [path, real] of framework.bundledFiles?.(evidence) ?? []) {
      bundled.set(path, real);
      files.set(path, { ...loadFile(disk, path, real), lintable: false });
    }
  }
  dropLinksToOwnFiles(files, listing, target, tree);
  for (const { path, reason } of listing.unreadable) {
    files.set(
      path,
      unreadableFile(path, join(root, path), `it is a directory that cannot be read (${reason})`),
    );
  }

  const inForce = frameworks.map(({ framework }) => framework);
  return {
    target,
    root,
    tree,
    config,
    frameworks,
    idioms: mergeIdioms(inForce.map(({ idioms }) => idioms ?? {})),
    host,
    settingsFor: settingsResolver(config, inForce, options),
    files: [...files.values()].sort((a, b) => compareText(a.path, b.path)),
    skipped,
    nested: listing.nested,
  };
}

function collector(
  tree: Tree,
  root: string,
): { files: Map<string, ProjectFile>; skipped: Workspace["skipped"]; add: (path: string) => void } {
  const files = new Map<string, ProjectFile>();
  const skipped: Workspace["skipped"] = [];
  const seen = new Set<string>();
  const add = (path: string): void => {
    if (seen.has(path)) return;
    seen.add(path);
    const file = loadFile(tree, path, join(root, path));
    const shebang = readShebang(file.source.text);
    if (!namesOtherLanguage(shebang)) files.set(path, file);
    else
      skipped.push({ absolutePath: file.absolutePath, reason: `its shebang names ${shebang?.interpreter}` });
  };
  return { files, skipped, add };
}

function isIgnoredFile(path: string, { root, lone }: Target, tree: Tree, config: Config): boolean {
  if (basename(path) === UNNAMED) return false;
  const stack = [
    ...(lone ? [] : inheritedIgnores(tree, root)),
    ...stackAbove(tree, root, path, IGNORE_FILES),
  ];
  return config.isIgnored(relative(root, path)) || isIgnoredBy(stack, path, false);
}

/** A link to another of the project's files would repeat its findings, and its functions. */
function dropLinksToOwnFiles(
  files: Map<string, ProjectFile>,
  listing: Listing,
  { root, files: named }: Target,
  tree: Tree,
): void {
  for (const { path, kind } of listing.files) {
    const file = files.get(path);
    if (kind !== "link" || !file || named.includes(file.absolutePath)) continue;
    const real = relative(tree.realPath(root), tree.realPath(file.absolutePath));
    if (real !== path && files.has(real)) files.delete(path);
  }
}
