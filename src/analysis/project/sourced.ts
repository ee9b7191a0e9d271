import { isLoadedByShell } from "../intent/paths.js";
import { builtinCall } from "../tree/commands.js";
import type { FileFacts } from "./facts.js";
import type { ParsedFile } from "../tree/file.js";
import { hasName } from "./name-sets.js";
import type { Project } from "./project.js";
import { runsInSubshell } from "../tree/scope.js";
import { loadEffects } from "../intent/load-effects.js";
import { scopesOf } from "../tree/variables/scopes.js";

// A shebang does not make a program: many files that are only ever sourced carry one to name their dialect.

/** Whether running the file does something, and it has no `return` that works only when it is sourced. */
export function readsAsProgram(file: ParsedFile): boolean {
  const effects = loadEffects(file.script, file.idioms);
  if (effects.some(({ onlyWhenRun }) => onlyWhenRun)) return true;
  const returns = scopesOf(file)[0]?.nodes.some(
    (node) => node.type === "SimpleCommand" && builtinCall(node)?.name === "return" && !runsInSubshell(node),
  );
  return !returns && effects.some(({ kind }) => kind !== "option");
}

/** Whether the project shows the file to be a part of some other program. Tests load programs too. */
export function isSourcedByProject(file: FileFacts, executable: boolean, project: Project): boolean {
  for (const path of project.loadersOf(file.path)) {
    if (path !== file.path && project.file(path)?.role !== "test") return true;
  }
  return (
    !executable && (isLoadedByShell(file.path) || offersFunctions(file) || borrowsFunctions(file, project))
  );
}

/** Most of what it defines is for someone else to call. */
function offersFunctions({ functions, names }: FileFacts): boolean {
  const unused = functions.filter(({ name }) => !hasName(names.used, name));
  return unused.length > 1 && unused.length * 2 >= functions.length;
}

/** It calls the project's functions without loading them, so whoever loads it must have them. */
function borrowsFunctions(file: FileFacts, project: Project): boolean {
  const loaded = project.loadedBy(file.path).paths;
  return file.calls.some(({ name, kind }) => {
    const definitions = kind === "command" ? project.definitions(name) : [];
    return (
      definitions.length > 0 &&
      definitions.every((each) => !loaded.has(each.file.path) && each.file.role === "library")
    );
  });
}
