import { setImmediate as nextTurn } from "node:timers/promises";
import { buildProject } from "../../analysis/build-project.js";
import type { Project } from "../../analysis/project.js";
import { levelOf, type Settings } from "../../config/settings.js";
import { digest } from "../../source/hash.js";
import { BUILD_ID } from "../../source/installation.js";
import { compareText } from "../../source/prose.js";
import { noteWork } from "../../syntax/v8-tuning.js";
import { capacityFor } from "../cache/cache.js";
import type { ProjectFile } from "../discover/project-file.js";
import type { Workspace } from "../discover/workspace.js";
import type { Session } from "../session.js";
import {
  failedResult,
  type FileJob,
  type FileResult,
  type OwnResult,
  runFilePhase,
  type SharedResult,
} from "./file-phase.js";

export interface AnalysedFile {
  file: ProjectFile;
  shared: SharedResult;
  /** Present for the files whose own results were asked for. */
  own: OwnResult | undefined;
  crashed?: boolean;
}

export interface Analysis {
  project: Project;
  /** By path, the imported ones included. */
  files: ReadonlyMap<string, AnalysedFile>;
}

export interface AnalysisRequest {
  /** These go first, largest first, and `onResult` hears of each at once, so that outside tools can start. */
  urgent: readonly ProjectFile[];
  onResult?: (file: ProjectFile, own: OwnResult) => void;
  onUrgentDone?: () => void;
  /** Which other files' own results are needed too. */
  needsOwn?: ((file: ProjectFile) => boolean) | undefined;
}

/** Runs the file phase on every file of a project, or takes it from the cache, and builds the index. */
export async function analyse(
  workspace: Workspace,
  session: Session,
  request: AnalysisRequest,
): Promise<Analysis> {
  const resultOf = filePhase(workspace, session);
  const files = new Map<string, AnalysedFile>();
  const add = async (file: ProjectFile, needsOwn: boolean): Promise<AnalysedFile> => {
    const analysed = await resultOf(file, needsOwn);
    files.set(file.path, analysed);
    session.progress?.advance(file.length);
    return analysed;
  };
  for (const { length } of workspace.files) session.progress?.expect(length);
  for (const file of request.urgent.toSorted((a, b) => b.length - a.length)) {
    const { own } = await add(file, true);
    if (own) request.onResult?.(file, own);
  }
  request.onUrgentDone?.();
  await nextTurn();
  for (const file of workspace.files) {
    if (!files.has(file.path)) await add(file, request.needsOwn?.(file) ?? false);
  }

  const { config, idioms, host } = workspace;
  const tried = new Set<string>();
  for (;;) {
    const facts = [...files.values()]
      .map(({ shared }) => shared.facts)
      .sort((a, b) => compareText(a.path, b.path));
    const project = buildProject({
      files: facts,
      idioms,
      host,
      libraryPath: config.libraryPath,
      knownCommands: config.knownCommands,
    });
    const before = files.size;
    for (const path of project.unindexedImports()) {
      if (tried.has(path) || files.has(path)) continue;
      tried.add(path);
      const file = Object.assign(host.load(path), { lintable: false });
      if (file.otherLanguage !== undefined) continue;
      session.progress?.expect(file.length);
      await add(file, false);
    }
    if (files.size === before) return { project, files };
  }
}

/** What a file costs even when its facts are cached, in characters to parse. */
const WORK_OF_LINKING = 100;

function filePhase(
  workspace: Workspace,
  session: Session,
): (file: ProjectFile, needsOwn: boolean) => Promise<AnalysedFile> {
  const { root, config, frameworks, idioms } = workspace;
  // Before the cache is read: a collection that comes before the tuning lets the heap grow fourfold.
  noteWork(WORK_OF_LINKING * workspace.files.length);
  const sharedShelf = session.cache.shelf<SharedResult>(root, "facts", capacityFor(workspace.files));
  const ownShelf = session.cache.shelf<OwnResult>(root, "findings", capacityFor(workspace.files));
  sharedShelf.load();
  const ruleSets = new Map<Settings, { rules: FileJob["rules"]; hash: string }>();
  const names = frameworks.map(({ framework }) => framework.name);

  return async (file, needsOwn) => {
    const { path, executable } = file;
    const settings = workspace.settingsFor(path);
    const role = givenRole(path, settings, workspace);
    if (file.problem) return { file, ...failedResult({ path, role }, file.problem) };

    let ruleSet = ruleSets.get(settings);
    if (!ruleSet) {
      const rules = rulesToRun(settings, workspace);
      ruleSet = { rules, hash: digest([BUILD_ID, rules, names, config.pluginHashes, config.bashVersion]) };
      ruleSets.set(settings, ruleSet);
    }
    const key = digest([ruleSet.hash, path, file.hash, executable, role]);
    const shared = sharedShelf.get(key);
    const own = shared && needsOwn ? ownShelf.get(key) : undefined;
    if (shared && (own || !needsOwn)) return { file, shared, own };

    noteWork(file.length);

    const { loadParser } = await import("../../syntax/parse.js");
    const job = {
      path,
      text: file.source.text,
      executable,
      role,
      rules: ruleSet.rules,
      bashVersion: config.bashVersion,
    };
    const result: FileResult = runFilePhase(job, await loadParser(), config.catalog, idioms);
    if (!result.crashed) {
      sharedShelf.set(key, result.shared);
      ownShelf.set(key, result.own);
      // As they come back from JSON: until then, each name cut from the text keeps all of it in memory.
      result.shared = sharedShelf.get(key) ?? result.shared;
      result.own = ownShelf.get(key) ?? result.own;
      session.cache.spill(root);
    }
    // Lets finished programs be collected, and the next ones started.
    await nextTurn();
    return { file, shared: result.shared, own: needsOwn ? result.own : undefined, crashed: result.crashed };
  };
}

function givenRole(path: string, settings: Settings, { frameworks }: Workspace): FileJob["role"] {
  if (settings.role) return { ...settings.role, settled: true };
  for (const { framework } of frameworks) {
    const role = framework.roleOf?.(path);
    if (role) return { role, reason: `of its place in the layout of ${framework.title}`, settled: false };
  }
  return undefined;
}

/** Levels are left out, so that moving a rule between warn and error costs nothing. */
function rulesToRun(settings: Settings, { config, files, settingsFor }: Workspace): FileJob["rules"] {
  const anywhere = [...new Set(files.map(({ path }) => settingsFor(path)))];
  return [...config.catalog.values()]
    .filter(
      ({ id, check, notesFromAllFiles }) =>
        check && (notesFromAllFiles ? anywhere : [settings]).some((some) => levelOf(some, id) !== "off"),
    )
    .map(({ id }) => [id, settings.rules.get(id)?.options ?? {}]);
}
