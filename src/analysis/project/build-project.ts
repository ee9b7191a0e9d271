import type { Definition, FileFacts } from "./facts.js";
import type { Idioms } from "./idioms.js";
import { mergeIdioms } from "./idioms.js";
import { buildImportGraph } from "./imports/graph.js";
import { globsByName } from "./linking/name-index.js";
import { buildReferences } from "./linking/references.js";
import { renamer } from "./linking/rename.js";
import { unreadCode } from "./linking/unread.js";
import { buildVariables } from "./linking/variables.js";
import { addTo, lazy, memoize } from "../memo.js";
import { nameMatcher } from "../intent/names.js";
import type { ProjectInput } from "./input.js";
import type { CallEdge, Project } from "./project.js";

/** Links the facts of all files. Each look-up is built when it is first needed. */
export function buildProject(given: ProjectInput): Project {
  const input = { ...given, idioms: withLinkedNames(given) };
  const { files, idioms, host } = input;
  const byPath = new Map(files.map((file) => [file.path, file]));
  const file = (path: string): FileFacts | undefined => byPath.get(path);

  const byName = lazy(() => {
    const groups = new Map<string, Definition[]>();
    files.forEach((file) => file.functions.forEach((fn) => addTo(groups, fn.name, { file, function: fn })));
    return groups;
  });
  const definitions = (name: string): readonly Definition[] => byName().get(name) ?? [];

  const isListed = nameMatcher([...idioms.providedFunctions, ...input.knownCommands]);
  const creators = globsByName(
    files,
    ({ names }) => names.created,
    () => true,
  );

  const isProvided = memoize((name: string) => isListed(name) || creators(name).length > 0);

  const imports = buildImportGraph(input, file);
  const rename = lazy(() => renamer(project));
  const project: Project = {
    files,
    idioms,
    host,
    file,
    definitions,
    ...imports,
    ...buildReferences(input, definitions, imports, isProvided),
    ...buildVariables(files),
    functionNames: () => byName().keys(),
    isProvided,
    ...unreadCode(input),
    callGraph: () => files.flatMap((from) => callEdges(from, project)),
    renameEdits: (name, newName) => rename()(name, newName),
  };
  return project;
}

function withLinkedNames({ idioms, files, host }: ProjectInput): Idioms {
  const linked = idioms.extensions.map((extension) => {
    const extracted = new Map<string, unknown>();
    for (const { path, extensions } of files) {
      if (extensions[extension.key] !== undefined) extracted.set(path, extensions[extension.key]);
    }
    return extension.link(extracted, files, host);
  });
  return mergeIdioms([idioms, ...linked]);
}

function callEdges(from: FileFacts, project: Project): CallEdge[] {
  const edges = new Map<string, CallEdge>();
  for (const { name, kind, caller } of project.referencesIn(from)) {
    for (const { file } of kind === "name" ? [] : project.resolve(name, from)) {
      const edge = { from: { path: from.path, name: caller?.name }, to: { path: file.path, name } };
      edges.set(`${caller?.name ?? ""} ${name} ${file.path}`, edge);
    }
  }
  return [...edges.values()];
}
