import type { FileFacts, FunctionFact } from "../../analysis/project/facts.js";
import type { ProjectFile } from "../../runner/discover/project-file.js";
import { openSession, shownPath } from "../../runner/session.js";
import { type IndexedProject, Workspace } from "../../runner/workspace/workspace.js";
import { compareText } from "../../source/prose.js";
import { lintOptions, type ProjectFlags } from "../flags.js";
import { tell } from "../terminal.js";

export type AnalyserFlags = ProjectFlags & { format: string };

export interface SelectedFile {
  /** As reports show it. */
  path: string;
  file: ProjectFile;
  facts: FileFacts;
  project: IndexedProject;
  /** Turns a path of the index into one to show. */
  show: (path: string) => string;
}

export interface SelectedFunction extends SelectedFile {
  fn: FunctionFact;
}

/** The files that the paths name, indexed, in order. Says which of them could not be read in full. */
export async function selectFiles(paths: readonly string[], flags: ProjectFlags): Promise<SelectedFile[]> {
  const session = openSession(lintOptions(flags));
  const { projects, notices } = await new Workspace(session).index(paths.length > 0 ? paths : ["."]);
  for (const { code, message } of notices) if (code === "file-skipped") tell(message);
  const selected = projects.flatMap((project) => {
    const show = (path: string): string => {
      const file = project.analysis.files.get(path)?.file;
      return file && !path.startsWith("<") ? shownPath(file.absolutePath, session) : path;
    };
    return project.files.flatMap((file) => {
      const analysed = project.analysis.files.get(file.path);
      if (!analysed) return [];
      const { facts, failure } = analysed.result;
      const path = show(file.path);
      if (facts.partial)
        tell(`${path} may be missing from this: ${failure ?? "a part of it could not be read"}.`);
      return { path, file, facts, project, show };
    });
  });
  return selected.sort((a, b) => compareText(a.path, b.path));
}

export function functionsIn(files: readonly SelectedFile[]): SelectedFunction[] {
  return files.flatMap((file) => file.facts.functions.map((fn) => ({ ...file, fn })));
}
