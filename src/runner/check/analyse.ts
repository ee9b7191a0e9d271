import { setImmediate as nextTurn } from "node:timers/promises";
import { buildProject } from "../../analysis/project/build-project.js";
import { memoize } from "../../analysis/memo.js";
import type { Project } from "../../analysis/project/project.js";
import { levelOf, type Settings } from "../../config/settings.js";
import { digest, digestOfText } from "../../source/hash.js";
import { BUILD_ID } from "../../source/installation.js";
import { compareText } from "../../source/prose.js";
import { capacityFor } from "../cache/cache.js";
import type { ProjectFile } from "../discover/project-file.js";
import type { Workspace } from "../discover/workspace.js";
import type { Session } from "../session.js";
import { failedResult, type FileJob, type FileResult, runFilePhase } from "./file-phase.js";
import { storedResult } from "./stored-result.js";

export interface AnalysedFile {
  file: ProjectFile;
  result: FileResult;
}

export interface Analysis {
  project: Project;
  /** By path, the imported ones included. */
  files: ReadonlyMap<string, AnalysedFile>;
}

export interface AnalysisRequest {
  /** These go first, largest first, and `onResult` hears of each at once, so that outside tools can start. */
  urgent: readonly ProjectFile[];
  onResult?: (analysed: AnalysedFile) => void;
  onUrgentDone?: () => void;
}

/** Runs the file phase on every file of a project, or takes it from the cache, and builds the index. */
export async function analyse(
  workspace: Workspace,
  session: Session,
  request: AnalysisRequest,
): Promise<Analysis> {
  const { recall, compute } = filePhase(workspace, session);
  const files = new Map<string, AnalysedFile>();
  const add = (file: ProjectFile, result: FileResult): AnalysedFile => {
    const analysed = { file, result };
    files.set(file.path, analysed);
    session.progress?.advance(file.length);
    return analysed;
  };
  session.progress?.expect(workspace.files.reduce((sum, { length }) => sum + length, 0));
  for (const file of request.urgent.toSorted((a, b) => b.length - a.length)) {
    const analysed = add(file, recall(file) ?? (await compute(file)));
    request.onResult?.(analysed);
  }
  request.onUrgentDone?.();
  await nextTurn();
  for (const file of workspace.files) {
    if (!files.has(file.path)) add(file, recall(file) ?? (await compute(file)));
  }

  const { config, idioms, host } = workspace;
  const tried = new Set<string>();
  for (;;) {
    const facts = Array.from(files.values(), ({ result }) => result.facts).sort((a, b) =>
      compareText(a.path, b.path),
    );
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
      add(file, recall(file) ?? (await compute(file)));
    }
    if (files.size === before) return { project, files };
  }
}

interface FilePhase {
  /** From the cache. */
  recall: (file: ProjectFile) => FileResult | undefined;
  compute: (file: ProjectFile) => Promise<FileResult>;
}

function filePhase(workspace: Workspace, session: Session): FilePhase {
  const { root, config, frameworks, idioms, settingsFor } = workspace;
  const shelf = session.cache.shelf(root, "results", capacityFor(workspace.files), storedResult);
  shelf.load();
  const names = frameworks.map(({ framework }) => framework.name);
  const ruleSetFor = memoize((settings: Settings) => {
    const rules = rulesToRun(settings, workspace);
    return { rules, hash: digest([BUILD_ID, rules, names, config.pluginHashes, config.bashVersion]) };
  });
  const keyOf = ({ path, hash, executable }: ProjectFile): string => {
    const settings = settingsFor(path);
    const role = JSON.stringify(givenRole(path, settings, workspace));
    return digestOfText(`${ruleSetFor(settings).hash} ${hash} ${executable} ${role} ${path}`);
  };

  return {
    recall: (file) => (file.problem ? undefined : shelf.get(keyOf(file))),
    async compute(file) {
      const { path, executable } = file;
      const settings = settingsFor(path);
      const role = givenRole(path, settings, workspace);
      if (file.problem) return failedResult({ path, role }, file.problem);
      const { loadParser } = await import("../../syntax/parse.js");
      const { rules } = ruleSetFor(settings);
      const job = { path, text: file.source.text, executable, role, rules, bashVersion: config.bashVersion };
      let result = runFilePhase(job, await loadParser(), config.catalog, idioms);
      if (!result.crashed) {
        const key = keyOf(file);
        shelf.set(key, result);
        // As it comes back from the cache: until then, each name cut from the text keeps all of it in memory.
        result = shelf.get(key) ?? result;
        session.cache.spill(root);
      }
      // Lets finished programs be collected, and the next ones started.
      await nextTurn();
      return result;
    },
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
