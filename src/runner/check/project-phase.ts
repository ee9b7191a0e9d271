import { levelOf, type Settings } from "../../config/settings.js";
import type { Level } from "../../rules/rule.js";
import { unchecked } from "../../rules/run/index.js";
import { digest } from "../../source/hash.js";
import { BUILD_ID } from "../../source/installation.js";
import type { Exchange } from "../discover/host.js";
import type { Workspace } from "../discover/workspace.js";
import type { Session } from "../session.js";
import type { AnalysedFile, Analysis } from "./analyse.js";
import { appliesTo } from "./file-phase.js";
import { crashOf, reporterFor } from "./guard.js";
import type { Problem } from "./problem.js";

/** The project phase for one file: each rule that is set to one of `levels` judges its notes with the index. */
function linkFile(
  { file, shared, own }: AnalysedFile,
  workspace: Workspace,
  analysis: Analysis,
  levels: readonly Level[],
): Problem[] {
  const problems: Problem[] = [];
  if (!own || own.failure) return problems;
  const settings = workspace.settingsFor(file.path);
  const { text } = file.source;
  for (const [id, rule] of workspace.config.catalog) {
    if (!rule.link || !levels.includes(levelOf(settings, id)) || !appliesTo(rule, shared.facts.role))
      continue;
    try {
      rule.link({
        file: shared.facts,
        text,
        options: (settings.rules.get(id)?.options ?? {}) as never,
        bashVersion: workspace.config.bashVersion,
        project: analysis.project,
        notes: (rule.notesFromAllFiles ? shared : own).notes[id] ?? [],
        notesOf: (path) => analysis.files.get(path)?.shared.notes[id] ?? [],
        report: reporterFor(rule, text, problems),
      });
    } catch (error) {
      problems.push(crashOf(rule, error));
    }
  }
  return problems;
}

/** The cross-file errors of files that were not asked for. Such files are not fixed, and renames are costly to work out. */
export function linkBystanders(
  files: readonly AnalysedFile[],
  workspace: Workspace,
  analysis: Analysis,
): Map<AnalysedFile, Problem[]> {
  const withoutRenames = { ...analysis, project: { ...analysis.project, renameEdits: () => undefined } };
  const found = new Map<AnalysedFile, Problem[]>();
  for (const file of files) {
    const problems = linkFile(file, workspace, withoutRenames, ["error"]);
    if (problems.length > 0)
      found.set(
        file,
        problems.map((problem) => ({ ...problem, fix: undefined })),
      );
  }
  return found;
}

interface Linked {
  exchanges: Exchange[];
  problems: Problem[][];
}

/** Whole states of a project are large, and only the last few come back. */
const STATES_KEPT = 6;

/**
 * The project phase for each of the files. Any change to any file can change any result, so the
 * results are cached only all together, for a run over a project in which nothing has changed.
 */
export function linkFiles(
  files: readonly AnalysedFile[],
  workspace: Workspace,
  analysis: Analysis,
  session: Session,
): Problem[][] {
  const link = (): Problem[][] => files.map((file) => linkFile(file, workspace, analysis, ["warn", "error"]));
  const { root, config, host } = workspace;
  const isWhole = files.length === workspace.files.filter(({ lintable }) => lintable).length;
  // A plugin's `link` may read anything.
  if (!isWhole || config.pluginHashes.length + session.extraRules.length > 0) return link();

  const shelf = session.cache.shelf<Linked>(root, "project", STATES_KEPT);
  const key = stateOf(files, workspace, analysis);
  const known = shelf.get(key);
  if (known && host.stillHolds(known.exchanges)) return known.problems;
  const problems = link();
  const crashed = problems.some((some) => some.some(({ rule }) => rule === unchecked.id));
  if (!crashed) shelf.set(key, { exchanges: host.exchanges(), problems });
  return problems;
}

function stateOf(
  linted: readonly AnalysedFile[],
  { config, host, frameworks, settingsFor }: Workspace,
  { files }: Analysis,
): string {
  const settings: Settings[] = [];
  const contents = [...files.values()].map(({ file: { path, hash, executable }, own }) => {
    const inForce = settingsFor(path);
    if (!settings.includes(inForce)) settings.push(inForce);
    return [path, hash, executable, own?.failure, settings.indexOf(inForce)];
  });
  return digest([
    BUILD_ID,
    contents,
    linted.map(({ file }) => file.path),
    settings.map(({ rules, role }) => [[...rules], role]),
    frameworks.map(({ framework }) => framework.name),
    [config.libraryPath, config.knownCommands, config.bashVersion],
    host.paths(),
    // file-header's fix holds the year.
    new Date().getFullYear(),
  ]);
}
