// What other files do with a file's variables. When unsure, these answer yes: they serve to drop ShellCheck's findings.
import { assignsOrDeclares } from "../flow/graph.js";
import { nameMatcher } from "../intent/names.js";
import { addTo, memoize, memoizeWeakly } from "../memo.js";
import type { FileFacts } from "../project/facts.js";
import { reaches } from "../project/imports/graph.js";
import { isInNamespace } from "../project/namespaces.js";
import type { Project } from "../project/project.js";
import { bodiesIn, type Body, type Site, stepAt } from "../summary/bodies.js";
import { callGraphOf } from "../summary/call-graph.js";
import { isOn, optionsOf } from "../summary/options.js";
import { localsOf } from "../summary/variables.js";
import { contextsOf, startsProgram } from "./contexts.js";

/** The steps of a file that declare or write each name. */
const changesIn = memoizeWeakly((file: FileFacts): ReadonlyMap<string, Site[]> => {
  const found = new Map<string, Site[]>();
  for (const body of bodiesIn(file))
    body.graph.forEach((step, index) => {
      if (assignsOrDeclares(step)) addTo(found, step.name, { body, index });
    });
  return found;
});

function declares(site: Site, flag: string): boolean {
  const step = stepAt(site);
  return step.effect === "declare" && step.flags.includes(flag);
}

/** Whether giving the variable a value has an effect that its own file does not show. */
export function isUsed(variable: string, body: Body, project: Project): boolean {
  const { file } = body;
  if (nameMatcher(project.idioms.implicitVariables)(variable)) return true;
  const isLocal = localsOf(body).has(variable);
  const isLibraryGlobal = !isLocal && file.role === "library";
  if (isLibraryGlobal && isInNamespace(variable, file.path, { separator: "_", prefix: undefined }))
    return true;
  if (project.variablesChangedByName(file).has(variable) || project.variablesReadByName(file).has(variable))
    return true;
  const isReadElsewhere = project.filesReading(variable).some((reader) => {
    if (reader === file) return false;
    // A reader that also sets the variable may have one of its own; one that does not is waiting for this one.
    const setsItself = project.filesAssigning(variable).includes(reader);
    if (isLocal) return !setsItself && project.mayLoadTogether(reader.path, file.path);
    return !setsItself || mayShare(reader, file, project);
  });
  const changes = changesIn(file).get(variable) ?? [];
  return (
    isReadElsewhere ||
    writesThroughNameref(changes.filter((site) => site.body === body)) ||
    changes.some((site) => isExportedAt(site, project))
  );
}

function writesThroughNameref(changes: readonly Site[]): boolean {
  const assigns = (site: Site): boolean => {
    const step = stepAt(site);
    return step.effect === "write" && step.how !== "declaration";
  };
  return changes.some((site) => declares(site, "n")) && changes.some(assigns);
}

function isExportedAt(site: Site, project: Project): boolean {
  const contexts = contextsOf(project).contextsAt(site);
  return [optionsOf(project).optionsAt(site), ...contexts.map(({ options }) => options)].some(
    (options) => options !== undefined && isOn(options, "allexport"),
  );
}

/** Whether another file sets the variable for this code, as a global or as a caller's local. */
export function isAssigned(variable: string, body: Body, project: Project): boolean {
  const { file } = body;
  if (nameMatcher(project.idioms.providedVariables)(variable)) return true;
  if (project.filesAssigning(variable).some((setter) => mayShare(setter, file, project))) return true;
  if (project.variablesChangedByName(file).has(variable)) return true;
  const callers = (callee: Body): Body[] =>
    callGraphOf(project)
      .callersOf(callee)
      .map((caller) => caller.body);
  const isOwner = (caller: Body): boolean => localsOf(caller).has(variable);
  return project.filesWithLocal(variable).length > 0 && reaches(callers(body), callers, isOwner);
}

export function isAssociative(array: string, file: FileFacts, project: Project): boolean {
  return [...project.filesDeclaring(array), ...project.filesWithLocal(array)].some(
    (other) =>
      other !== file &&
      changesIn(other)
        .get(array)
        ?.some((site) => declares(site, "A")) &&
      mayShare(other, file, project),
  );
}

/** Two libraries count as loaded together, unless the project shows all that is loaded with this one. */
function mayShare(other: FileFacts, file: FileFacts, project: Project): boolean {
  if (project.mayLoadTogether(other.path, file.path)) return true;
  return other.role === "library" && file.role === "library" && !hasKnownPrograms(project)(file);
}

const hasKnownPrograms = memoizeWeakly((project: Project) =>
  memoize((library: FileFacts): boolean => {
    const loaders = [...project.loadersOf(library.path)].flatMap((path) => project.file(path) ?? []);
    const programs = loaders.filter((loader) => loader.role === "script" && startsProgram(loader, project));
    return programs.length > 0 && programs.every(({ path }) => project.loadedBy(path).complete);
  }),
);
