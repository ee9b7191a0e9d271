import { relative } from "node:path";
import { memoize } from "../../analysis/memo.js";
import { collectFacts, emptyFacts } from "../../analysis/project/collect-facts.js";
import type { FileFacts } from "../../analysis/project/facts.js";
import type { Project } from "../../analysis/project/project.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { readShebang } from "../../analysis/tree/shebang.js";
import { loadFile } from "../../runner/discover/project-file.js";
import { type IndexedProject, Workspace } from "../../runner/workspace/workspace.js";
import { InputError } from "../../source/input-error.js";
import { Lines } from "../../source/lines.js";
import { NestingError } from "../../syntax/limits.js";
import { loadParser } from "../../syntax/parse.js";
import type { Document } from "../files/document.js";
import type { Group, OpenFiles } from "../files/open-files.js";
import { type Places, placesIn } from "../files/places.js";

/** A project as it is seen from one document. Paths are from the project's root. */
export interface View {
  indexed: IndexedProject;
  project: Project;
  /** The document's own. */
  facts: FileFacts;
  text: string;
  places: Places;
  /** The index keeps no trees, so what it lacks, such as the places of variables, is parsed when it is wanted. */
  parsed(path: string): ParsedFile;
  /** Other text, as if it were that file's. */
  parse(path: string, text: string): ParsedFile;
}

/** A bad configuration is reported with the findings, and need not end navigation too. */
export async function indexOf({ workspace, root, scope }: Group): Promise<IndexedProject[]> {
  try {
    return (await workspace.index(scope.paths, scope.changed)).projects;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { session, tree } = workspace;
    const unconfigured = new Workspace({ ...session, options: { ...session.options, config: false } }, tree);
    return (await unconfigured.index(root ? [root, ...scope.paths] : scope.paths)).projects;
  }
}

export async function viewFrom(document: Document, files: OpenFiles): Promise<View | undefined> {
  const group = files.groupOf(document);
  const [absolutePath = ""] = group.documents.keys();
  const indexed = (await indexOf(group)).find(({ layout }) => layout.target.files.includes(absolutePath));
  if (!indexed) return undefined;
  const { layout, analysis } = indexed;
  const { project } = analysis;
  const own =
    [...analysis.files.values()].find(({ file }) => file.absolutePath === absolutePath)?.file ??
    loadFile(layout.tree, relative(layout.root, absolutePath), absolutePath);

  const parser = await loadParser();
  const parse = (path: string, text: string): ParsedFile => {
    const role = project.file(path)?.role ?? "library";
    const about = { path, role, executable: false, idioms: layout.idioms };
    try {
      return {
        ...about,
        text,
        lines: new Lines(text),
        script: parser.parse(text),
        shebang: readShebang(text),
      };
    } catch (error) {
      if (error instanceof NestingError) return parse(path, "");
      throw error;
    }
  };
  const parsed = memoize((path: string) =>
    parse(path, (path === own.path ? own : layout.fileAt(path)).source.text),
  );
  // An ignored file is not in the index, and can still be found one's way around.
  const facts =
    project.file(own.path) ??
    (own.problem ? emptyFacts(own.path, "library") : collectFacts(parsed(own.path)));
  const places = placesIn(layout, own, document, files);
  return { indexed, project, facts, text: own.source.text, places, parsed, parse };
}
