import { buildProject } from "../../analysis/project/build-project.js";
import type { RoleDecision } from "../../analysis/intent/role.js";
import { memoize } from "../../analysis/memo.js";
import type { Project } from "../../analysis/project/project.js";
import { levelOf, type Settings } from "../../config/settings.js";
import { digest, digestOfText } from "../../source/hash.js";
import { BUILD_ID } from "../../source/installation.js";
import { compareText } from "../../source/prose.js";
import { loadParser } from "../../syntax/parse.js";
import { FILE_FORMAT } from "../cache/file-format.js";
import type { Address } from "../cache/store.js";
import type { ProjectFile } from "../discover/project-file.js";
import type { Layout } from "../discover/layout.js";
import type { Selection } from "../discover/select.js";
import type { Session } from "../session.js";
import { failedResult, type FileJob, type FileResult, runFilePhase } from "./file-phase.js";
import { pause } from "./pause.js";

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
  /** Is handed each selected file as soon as it is analysed. */
  tools?: { start(analysed: AnalysedFile): void; flush(): void };
  signal: AbortSignal | undefined;
}

/** Runs the file phase on every file of a project, or takes it from the cache, and builds the index. */
export async function analyse(
  { layout, files: selected }: Pick<Selection, "layout" | "files">,
  session: Session,
  { tools, signal }: AnalysisRequest,
): Promise<Analysis> {
  const resultOf = filePhase(layout, session);
  const files = new Map<string, AnalysedFile>();
  const sizeOf = (file: ProjectFile): number => file.source.text.length;
  const add = async (file: ProjectFile): Promise<AnalysedFile> => {
    const analysed = { file, result: await resultOf(file) };
    files.set(file.path, analysed);
    session.progress?.advance(sizeOf(file));
    await pause(signal);
    return analysed;
  };
  session.progress?.expect(layout.files.reduce((sum, file) => sum + sizeOf(file), 0));
  // Largest first, so that ShellCheck is not left with a long job at the end.
  for (const file of selected.toSorted((a, b) => sizeOf(b) - sizeOf(a))) {
    const analysed = await add(file);
    tools?.start(analysed);
  }
  tools?.flush();
  for (const file of layout.files) if (!files.has(file.path)) await add(file);

  const { config, idioms, host } = layout;
  const tried = new Set<string>();
  let areRolesSettled = false;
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
      session.progress?.expect(sizeOf(file));
      await add(file);
    }
    if (files.size > before) continue;

    // A few files have another role than their shape suggests, given how the project uses them.
    const recast = areRolesSettled
      ? []
      : [...files.values()].flatMap(({ file, result: { rolesByUse } }) => {
          const use = rolesByUse && project.useOf(file.path);
          return use && rolesByUse[use] ? { file, role: rolesByUse[use] } : [];
        });
    if (recast.length === 0) return { project, files };
    areRolesSettled = true;
    for (const { file, role } of recast) files.set(file.path, { file, result: await resultOf(file, role) });
  }
}

function filePhase(
  layout: Layout,
  { store }: Session,
): (file: ProjectFile, byUse?: RoleDecision) => Promise<FileResult> {
  const { config, frameworks, idioms, settingsFor } = layout;
  const names = frameworks.map(({ framework }) => framework.name);
  const ruleSetFor = memoize((settings: Settings) => {
    const rules = rulesToRun(settings, layout);
    return { rules, hash: digest([BUILD_ID, rules, names, config.pluginHashes, config.bashVersion]) };
  });
  return async ({ path, absolutePath, source, hash, executable, problem }, byUse) => {
    const settings = settingsFor(path);
    const role = byUse ? { ...byUse, settled: true } : givenRole(path, settings, layout);
    if (problem) return failedResult({ path, role }, problem);
    const { rules, hash: ruleSet } = ruleSetFor(settings);
    const key = digestOfText(`${ruleSet} ${hash} ${executable} ${JSON.stringify(role)} ${path}`);
    const address: Address = { kind: "file", key, about: `${path}\0${absolutePath}${byUse ? "\0" : ""}` };
    const stored = store.get(address, FILE_FORMAT);
    if (stored) return stored;
    const job = { path, text: source.text, executable, role, rules, bashVersion: config.bashVersion };
    const result = runFilePhase(job, await loadParser(), config.catalog, idioms);
    if (!result.crashed) store.set(address, result, FILE_FORMAT);
    return result;
  };
}

function givenRole(path: string, settings: Settings, { frameworks }: Layout): FileJob["role"] {
  if (settings.role) return { ...settings.role, settled: true };
  for (const { framework } of frameworks) {
    const role = framework.roleOf?.(path);
    if (role) return { role, reason: `of its place in the layout of ${framework.title}`, settled: false };
  }
  return undefined;
}

/** Levels are left out, so that moving a rule between warn and error costs nothing. */
function rulesToRun(settings: Settings, { config, files, settingsFor }: Layout): FileJob["rules"] {
  const anywhere = [...new Set(files.map(({ path }) => settingsFor(path)))];
  return [...config.catalog.values()]
    .filter(
      ({ id, check, notesFromAllFiles }) =>
        check && (notesFromAllFiles ? anywhere : [settings]).some((some) => levelOf(some, id) !== "off"),
    )
    .map(({ id }) => [id, settings.rules.get(id)?.options ?? {}]);
}
