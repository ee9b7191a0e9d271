import { InputError } from "../../source/input-error.js";
import { below, isWithin } from "../../source/paths.js";
import type { Tree } from "../../source/tree.js";
import type { Notice } from "../report.js";
import { type Session, shownPath } from "../session.js";
import { configFor } from "./configure.js";
import { discoverLayout, type Layout } from "./layout.js";
import { ignoredChangesNotices, projectNotices, trackedNotices, unlintedNotices } from "./notices.js";
import { type Glob, ignorePatternTest, noMatch, splitGlobs } from "./patterns.js";
import type { ProjectFile } from "./project-file.js";
import { filesOfShard, type Shard } from "./shard.js";
import { withSourcedFiles } from "./sourced-files.js";
import { planTargets, type Target } from "./targets.js";
import { leaveOutVendored } from "./vendored.js";

/** What to lint. */
export interface Scope {
  /** Files, directories and globs, from the working directory. */
  paths: readonly string[];
  shard?: Shard | undefined;
  /** Of what the paths reach, only these (absolute) are linted, and finding no shell file is no error. */
  changed?: ReadonlySet<string>;
  /** Which of the projects' other files to look at for cross-file errors. */
  others?: ((absolutePath: string) => boolean) | undefined;
  /** Also give the projects in which there is nothing to lint. */
  keepEmpty?: boolean;
}

/** A project, with those of its files that the scope asks for. */
export interface Selection {
  layout: Layout;
  files: ProjectFile[];
  others: ProjectFile[];
  /** Whole folders were asked for, as they may well be again. */
  isWhole: boolean;
}

/** Opens every project that the scope reaches. */
export async function select(
  scope: Scope,
  tree: Tree,
  session: Session,
): Promise<{ selections: Selection[]; notices: Notice[] }> {
  const { shard, changed, others } = scope;
  if (scope.paths.length === 0) throw new InputError("there is no path to lint.");
  const { paths, globs } = splitGlobs(scope.paths, tree, session);
  const targets = planTargets([...paths, ...globs.map(({ base }) => base)], tree, session);
  const isNamed = globs.length > 0 ? namedTest(planTargets(paths, tree, session), globs) : () => true;
  const isLeftOut = ignorePatternTest(session);
  const given = targets.flatMap(({ directories }) => directories);
  const notices: Notice[] = [];
  const layouts = await openAll(targets, scope, globs, tree, session, notices);

  const taken = new Set<string>();
  const wanted = layouts.map((layout) => {
    const isInTarget = targetTest(layout.target);
    const isWanted = ({ absolutePath }: { absolutePath: string }): boolean =>
      isInTarget(absolutePath) &&
      isNamed(absolutePath) &&
      !isLeftOut(absolutePath) &&
      (changed?.has(absolutePath) ?? true);
    const files = layout.files.filter(
      (file) => file.lintable && isWanted(file) && !taken.has(file.absolutePath),
    );
    for (const { absolutePath } of files) taken.add(absolutePath);
    const leftOut = layout.target.files
      .filter(isLeftOut)
      .map((absolutePath) => ({ absolutePath, reason: "it matches --ignore-pattern" }));
    notices.push(...projectNotices(layout, files, [...layout.skipped.filter(isWanted), ...leftOut], session));
    notices.push(...unlintedNotices(layout, isWanted, session));
    if (!changed) notices.push(...trackedNotices(layout, isWanted, session));
    return { layout, files };
  });

  if (changed) {
    const passedOver = [...changed].filter(
      (path) => !taken.has(path) && isNamed(path) && given.some((directory) => isWithin(directory, path)),
    );
    notices.push(...ignoredChangesNotices(passedOver, layouts, tree, session));
  } else {
    const unmatched = globs.find(({ matches }) => ![...taken].some(matches));
    if (unmatched) throw noMatch(unmatched.typed);
    const empty = given.find((directory) => ![...taken].some((path) => isWithin(directory, path)));
    if (empty) {
      const passedOver = notices.filter(({ code }) => code.endsWith("-not-linted"));
      throw new InputError(
        `'${shownPath(empty, session)}' has no shell file that is not ignored: no *.sh, *.bash or bash shebang. Name a file, or add it to 'include'.${passedOver.map(({ message }) => ` ${message}`).join("")}`,
      );
    }
  }

  const all = wanted.flatMap(({ files }) => files);
  const mine = shard ? filesOfShard(all, shard) : new Set(all);
  const selections = wanted
    .filter(({ files }) => files.length > 0 || others || scope.keepEmpty)
    .map(({ layout, files }) => ({
      layout,
      files: files.filter((file) => mine.has(file)),
      others: layout.files.filter(
        ({ lintable, absolutePath }) =>
          lintable && !taken.has(absolutePath) && !isLeftOut(absolutePath) && others?.(absolutePath),
      ),
      isWhole: layout.target.directories.length > 0 && !changed && !others,
    }));
  return { selections, notices };
}

/** Outermost first, since a walk adds to the projects inside it. */
async function openAll(
  targets: Target[],
  { changed, others }: Scope,
  globs: readonly Glob[],
  tree: Tree,
  session: Session,
  notices: Notice[],
): Promise<Layout[]> {
  const layouts: Layout[] = [];
  const next = (): Target | undefined => targets.sort((a, b) => a.root.length - b.root.length).shift();
  for (let target = next(); target; target = next()) {
    const { root, lone, directories } = target;
    const isTouched = lone || !changed || [...changed].some((path) => isWithin(root, path));
    // A project that a change does not touch may still import what it changes.
    if (!isTouched && !others) continue;
    let layout: Layout;
    try {
      const config = await configFor(target, tree, session);
      const isIncluded = (path: string): boolean =>
        config.isIncluded(path) || globs.some((glob) => glob.namesFiles && glob.matches(below(root, path)));
      layout = discoverLayout(target, { ...config, isIncluded }, tree, session);
      layout = await withSourcedFiles(layout, session);
    } catch (error) {
      if (isTouched || !(error instanceof InputError)) throw error;
      const message = `Did not look for errors that this change causes in ${shownPath(root, session)}: ${error.message}`;
      notices.push({ code: "project-skipped", message });
      continue;
    }
    leaveOutVendored(layout);
    layouts.push(layout);
    for (const nested of layout.nested) {
      if (!directories.some((directory) => isWithin(directory, nested))) continue;
      const known = targets.find((other) => other.root === nested && !other.lone);
      if (known) known.directories.push(nested);
      else targets.push({ root: nested, lone: false, directories: [nested], files: [] });
    }
  }
  return layouts;
}

/** A glob's whole folder is walked, and this tells what in it was asked for. */
function namedTest(plain: readonly Target[], globs: readonly Glob[]): (path: string) => boolean {
  const tests = [...plain.map(targetTest), ...globs.map(({ matches }) => matches)];
  return (path) => tests.some((test) => test(path));
}

function targetTest({ directories, files }: Target): (path: string) => boolean {
  const named = new Set(files);
  return (path) => named.has(path) || directories.some((directory) => isWithin(directory, path));
}
