import { basename, join, relative } from "node:path";
import { type Idioms, mergeIdioms } from "../../analysis/project/idioms.js";
import type { Host } from "../../analysis/project/host.js";
import type { Config } from "../../config/config.js";
import { type Settings, settingsResolver } from "../../config/settings.js";
import type { Evidence, ShellFile } from "../../frameworks/framework.js";
import { below } from "../../source/paths.js";
import { compareText } from "../../source/prose.js";
import { disk, readText, type Tree } from "../../source/tree.js";
import type { Session } from "../session.js";
import { chooseFrameworks, type ChosenFramework } from "./choose-frameworks.js";
import { createHost, type RecordingHost } from "./host.js";
import { IGNORE_FILES, isIgnoredBy, stackAbove } from "./ignore-files.js";
import { type FileKind, kindOfFile } from "./file-kind.js";
import { loadFile, type ProjectFile, UNNAMED, unreadableFile } from "./project-file.js";
import type { Target } from "./targets.js";
import { inheritedIgnores, type Listing, walkProject } from "./walk.js";

/** A project that is ready to be checked: configured, walked and read. */
export interface Layout {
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
  /** One of `files`, or a file that one of them imports. */
  fileAt(path: string): ProjectFile;
  /** Shell files by name that are passed over, with the reason. */
  skipped: { absolutePath: string; reason: string }[];
  /** The files that are linted only when named or included, or, for the last two kinds, when another sources them. */
  unlinted: Map<string, Exclude<FileKind, "shell">>;
  /** The roots of the projects inside this one. */
  nested: string[];
}

export function discoverLayout(target: Target, config: Config, tree: Tree, { options }: Session): Layout {
  const { root } = target;
  const listing: Listing = target.lone
    ? { files: [], unreadable: [], nested: [] }
    : walkProject(tree, root, config, options.config === undefined);
  const { files, skipped, add } = collector(tree, root);

  const named = new Set(target.files);
  const unlinted: Layout["unlinted"] = new Map();
  for (const { path } of listing.files) {
    const absolutePath = below(root, path);
    const kind =
      config.isIncluded(path) || named.has(absolutePath) ? "shell" : kindOfFile(tree, absolutePath);
    if (kind === "shell") add(path);
    else unlinted.set(path, kind);
  }
  const listed = new Set(listing.files.map(({ path }) => path));
  for (const absolutePath of target.files) {
    const path = relative(root, absolutePath);
    if (listed.has(path) || !isIgnoredFile(absolutePath, target, tree, config)) add(path);
    else skipped.push({ absolutePath, reason: "it is ignored" });
  }

  const bundled = new Map<string, string>();
  let paths = target.lone ? [...files.keys()] : [...listed];
  const links = new Set<string>();
  const host = createHost(tree, root, { paths: () => paths, links }, bundled);
  const evidence = evidenceOf(host, [...files.values()]);
  const frameworks = chooseFrameworks(evidence, config.frameworks, options.frameworks);
  // Bats files are indexed, since they use the project's functions and variables.
  for (const [path, kind] of unlinted) if (kind === "bats") add(path, false);
  for (const { framework } of frameworks) {
    for (const path of unlinted.keys()) {
      if (framework.isShellFile?.(path, () => readText(tree, join(root, path)) ?? "")) {
        add(path);
        unlinted.delete(path);
      }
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
        skipped.push({ absolutePath: file.absolutePath, reason: `it ${reason} ${framework.title}` });
    }
    if (isIgnored) paths = paths.filter((path) => !isIgnored(path));
    for (const path of unlinted.keys()) if (isIgnored?.(path) || isVendored?.(path)) unlinted.delete(path);
    for (const [path, real] of framework.bundledFiles?.(evidence) ?? []) {
      bundled.set(path, real);
      files.set(path, Object.assign(loadFile(disk, path, real), { lintable: false }));
    }
  }
  // Such a link would repeat its target's findings, and its functions.
  for (const path of linksTo(files, listing, root, tree)) {
    links.add(path);
    unlinted.delete(path);
    if (!target.files.includes(below(root, path))) files.delete(path);
  }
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
    fileAt: (path) => files.get(path) ?? host.load(path),
    skipped,
    unlinted,
    nested: listing.nested,
  };
}

function evidenceOf(host: Host, files: readonly ProjectFile[]): Evidence {
  const shellFile = ({ path, source }: ProjectFile): ShellFile => ({ path, text: source.text });
  return {
    ...host,
    hasShellFiles: files.length > 0,
    shellFilesAt: (test) => files.filter((file) => test(file.path)).map(shellFile),
    shellFilesWhere: (question, test) => files.filter((file) => file.recall(question, test)).map(shellFile),
  };
}

function collector(
  tree: Tree,
  root: string,
): {
  files: Map<string, ProjectFile>;
  skipped: Layout["skipped"];
  add: (path: string, lintable?: boolean) => void;
} {
  const files = new Map<string, ProjectFile>();
  const skipped: Layout["skipped"] = [];
  const seen = new Set<string>();
  const add = (path: string, lintable = true): void => {
    if (seen.has(path)) return;
    seen.add(path);
    const file = loadFile(tree, path, path.startsWith("..") ? join(root, path) : below(root, path));
    if (file.otherLanguage === undefined) files.set(path, Object.assign(file, { lintable }));
    else skipped.push({ absolutePath: file.absolutePath, reason: `its shebang names ${file.otherLanguage}` });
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

function linksTo(
  files: ReadonlyMap<string, ProjectFile>,
  listing: Listing,
  root: string,
  tree: Tree,
): string[] {
  const realRoot = below(tree.realPath(root), "");
  const leadsToFile = (path: string): boolean => {
    const real = tree.realPath(below(root, path));
    const own = real.startsWith(realRoot) ? real.slice(realRoot.length) : path;
    return own !== path && files.has(own);
  };
  return listing.files
    .filter(({ path, kind }) => kind === "link" && leadsToFile(path))
    .map(({ path }) => path);
}
