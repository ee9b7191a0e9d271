import { dirname, relative } from "node:path";
import { misnamedConfigs } from "../../config/locate.js";
import { trackedButIgnored } from "../../external/git.js";
import { ancestors, below, isWithin } from "../../source/paths.js";
import { counted } from "../../source/prose.js";
import type { Tree } from "../../source/tree.js";
import type { Notice } from "../report.js";
import { type Session, shownPath } from "../session.js";
import type { Layout } from "./layout.js";
import { isShellFile } from "./file-kind.js";
import { isIgnoredBy, stackAbove } from "./ignore-files.js";
import type { ProjectFile } from "./project-file.js";

/** What there is to say of a project of which `files` are linted and `skipped` are not. */
export function projectNotices(
  layout: Layout,
  files: readonly ProjectFile[],
  skipped: Layout["skipped"],
  session: Session,
): Notice[] {
  return [
    ...misnamedNotices(layout, files, session),
    ...(files.length > 0 ? frameworkNotices(layout) : []),
    ...skipped.map(({ absolutePath, reason }) => ({
      code: "file-skipped",
      message: `Skipped ${shownPath(absolutePath, session)}: ${reason}.`,
    })),
  ];
}

const UNLINTED = [
  {
    kind: "bats",
    code: "bats-not-linted",
    noun: "Bats file",
    advice: "To lint Bats files, add '*.bats' to 'include'.",
  },
  {
    kind: "template",
    code: "template-not-linted",
    noun: "template",
    advice: "A template is not bash until it is rendered.",
  },
  {
    kind: "lookalike",
    code: "possible-shell-not-linted",
    noun: "possible shell file",
    advice: "To lint a file that has no shell shebang or ending, add it to 'include'.",
  },
];

/** One notice for each kind of shell file that is linted only on request. */
export function unlintedNotices(
  { unlinted, root }: Layout,
  isWanted: (file: { absolutePath: string }) => boolean,
  session: Session,
): Notice[] {
  return UNLINTED.flatMap(({ kind, code, noun, advice }) => {
    const paths = [...unlinted]
      .flatMap(([path, its]) => (its === kind ? below(root, path) : []))
      .filter((absolutePath) => isWanted({ absolutePath }));
    return countingNotice({ code, noun, advice }, paths, session);
  });
}

const IGNORED = {
  code: "ignored-not-linted",
  noun: "tracked shell file",
  advice: "To lint a file that .gitignore matches, add '!PATH' to .bashlintignore.",
};

/** Git keeps a file that it tracks whatever .gitignore says, so a new user may not expect it to be left out. */
export function trackedNotices(
  { config, files, nested, root, target, tree }: Layout,
  isWanted: (file: { absolutePath: string }) => boolean,
  session: Session,
): Notice[] {
  if (config.file !== undefined || target.directories.length === 0) return [];
  const known = new Set([...target.files, ...files.map(({ absolutePath }) => absolutePath)]);
  const paths = trackedButIgnored(root).filter(
    (path) =>
      !known.has(path) &&
      isWanted({ absolutePath: path }) &&
      !nested.some((folder) => isWithin(folder, path)) &&
      !isIgnoredBy(stackAbove(tree, root, path, [".bashlintignore"]), path, false) &&
      tree.status(path) &&
      isShellFile(tree, path),
  );
  return countingNotice(IGNORED, paths, session);
}

function countingNotice(
  { code, noun, advice }: typeof IGNORED,
  paths: readonly string[],
  session: Session,
): Notice[] {
  if (paths.length === 0) return [];
  const shown = paths.slice(0, 3).map((path) => shownPath(path, session));
  const list = shown.join(", ") + (paths.length > shown.length ? ", …" : "");
  return [{ code, message: `Skipped ${counted(paths.length, noun)} (${list}). ${advice}` }];
}

/** `paths` have changed, and are not linted. */
export function ignoredChangesNotices(
  paths: readonly string[],
  layouts: readonly Layout[],
  tree: Tree,
  session: Session,
): Notice[] {
  const told = new Set(layouts.flatMap(({ skipped }) => skipped.map(({ absolutePath }) => absolutePath)));
  for (const { unlinted, root } of layouts) for (const path of unlinted.keys()) told.add(below(root, path));
  const isIncluded = (path: string): boolean =>
    layouts.some(({ root, config }) => isWithin(root, path) && config.isIncluded(relative(root, path)));
  const [first, ...rest] = paths.filter(
    (path) =>
      !told.has(path) &&
      tree.status(path) &&
      tree.realPath(path) === path &&
      (isShellFile(tree, path) || isIncluded(path)),
  );
  if (first === undefined) return [];
  const others = rest.length > 0 ? ` and ${counted(rest.length, "other changed file")}` : "";
  return [{ code: "file-skipped", message: `Skipped ${shownPath(first, session)}${others}: ignored.` }];
}

function misnamedNotices(
  { target, tree }: Layout,
  files: readonly ProjectFile[],
  session: Session,
): Notice[] {
  if (session.options.config !== undefined) return [];
  const folders = new Set(files.map(({ absolutePath }) => dirname(absolutePath)));
  return [...new Set([...folders].flatMap((folder) => ancestors(folder)))]
    .filter((folder) => isWithin(target.root, folder) || (target.lone && folders.has(folder)))
    .flatMap((folder) => misnamedConfigs(tree, folder, (path) => shownPath(path, session)))
    .map((message) => ({ code: "config-not-read", message }));
}

function frameworkNotices({ frameworks }: Layout): Notice[] {
  const found = frameworks
    .filter(({ detected }) => detected)
    .map(({ framework, reason }) => `${framework.name} (${reason})`);
  if (found.length === 0) return [];
  const message = `Using the ${found.length > 1 ? "presets" : "preset"} for ${found.join(" and ")}; '--framework none' turns that off.`;
  return [{ code: "framework-detected", message }];
}
