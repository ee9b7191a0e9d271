import type { Edit } from "../../../source/edit.js";
import { callsNaming } from "../calls/calls.js";
import { BUILTINS, KEYWORDS } from "../../tree/commands.js";
import type { FileFacts } from "../facts.js";
import { functionsByName } from "../functions.js";
import { isBundled } from "../imports/resolve.js";
import { hasName } from "../name-sets.js";
import { isSpecificGlob, nameMatcher } from "../../intent/names.js";
import { WELL_KNOWN_PROGRAMS } from "../../intent/programs.js";
import type { Project } from "../project.js";
import { filesByName } from "./name-index.js";
import { prefixesOf } from "./references.js";

/** Programs that can be made to run an exported function. */
const RUNS_FUNCTIONS = /^(xargs|parallel|env|find|bash|sh|watch|timeout|sudo)$/;

export function renamer(project: Project): Project["renameEdits"] {
  const isImplicit = nameMatcher(project.idioms.implicitFunctions);

  /** The offsets at which the function is meant; undefined if its name also stands where it may or may not be. */
  function occurrencesOf(name: string, file: FileFacts): number[] | undefined {
    if (hasName(file.names.stored, name)) return undefined;
    const starts = project
      .referencesAround(name, file)
      .flatMap((use) => (use.name === name ? use.start : []));
    const understood = new Set(starts);
    for (const call of callsNaming(file, name)) {
      const isProgram = WELL_KNOWN_PROGRAMS.has(call.name) && project.definitions(call.name).length === 0;
      if (isProgram && !RUNS_FUNCTIONS.test(call.name)) continue;
      if (call.args.some((arg) => arg.name === name && !understood.has(arg.start))) return undefined;
    }
    for (const fn of file.functions) {
      if (fn.name === name) starts.push(fn.nameSpan.start);
      for (const token of fn.usage?.requires ?? []) if (token.name === name) starts.push(token.start);
    }
    return starts;
  }

  const filesRequiring = filesByName(project.files, ({ required }) => required);

  const isSpecial = (name: string): boolean =>
    BUILTINS.has(name) || KEYWORDS.has(name) || project.isProvided(name) || project.mayBeUsedUnseen(name);

  return (name, newName) => {
    const definitions = project.definitions(name);
    const home = definitions[0]?.file;
    if (!home) return { declined: "its definition was not found" };
    const twin = definitions.find(({ file }) => file !== home);
    if (twin) return { declined: `both ${home.path} and ${twin.file.path} define it` };
    if (definitions.some(({ function: fn }) => fn.usesOwnName)) return { declined: "it reads its own name" };
    if (isSpecial(name) || isImplicit(name))
      return { declined: "bash, a framework or code that was not read may use that name" };
    if (isSpecial(newName) || project.definitions(newName).length > 0)
      return { declined: `'${newName}' is taken` };
    const isNear = (file: FileFacts): boolean => project.mayLoadTogether(file.path, home.path);
    const isOwnAndNear = (file: FileFacts): boolean => !isBundled(file.path) && isNear(file);
    // A library that nothing is seen to load is loaded in some other way, and may meet any file.
    const isLoadedUnseen = home.role === "library" && project.loadersOf(home.path).size === 1;
    const mayCall = (file: FileFacts): boolean =>
      isOwnAndNear(file) || (isLoadedUnseen && !isBundled(file.path));
    const computed = project
      .computedNames(name)
      .find(({ glob, files }) => isSpecificGlob(glob) || files.some(mayCall));
    if (computed) return { declined: `a name that is built at run time, '${computed.glob}', may mean it` };
    const lostPrefix = prefixesOf(name).find(
      (prefix) => !newName.startsWith(prefix) && project.filesUsing(prefix).some(isOwnAndNear),
    );
    if (lostPrefix !== undefined) return { declined: `it may be looked up by its prefix, '${lostPrefix}'` };

    const edits: Edit[] = [];
    for (const file of new Set([home, ...project.filesUsing(name), ...filesRequiring(name)])) {
      if (isBundled(file.path) && file !== home) continue;
      const certain = occurrencesOf(name, file);
      if (!certain)
        return { declined: `${file.path} has the name where it may or may not mean the function` };
      const text = project.host.readText(file.path);
      const starts = new Set([...certain, ...usageLines(file, name, text ?? "")]);
      if (starts.size === 0) continue;
      if (text === undefined || isBundled(file.path) || file.path.startsWith("../"))
        return { declined: `${file.path} uses it, and is not the project's to change` };
      // A file that does not load the function may mean the program of that name.
      if (WELL_KNOWN_PROGRAMS.has(name) && !isNear(file))
        return { declined: `${file.path} may mean the program of that name` };
      for (const start of starts) {
        if (!text.startsWith(name, start))
          return { declined: `${file.path} writes the name with quotes or escapes` };
        edits.push({ path: file.path, start, end: start + name.length, text: newName });
      }
    }
    return edits;
  };
}

/** The offsets of a function's name where it starts a usage line or an example in its own comment. */
function usageLines(file: FileFacts, name: string, text: string): number[] {
  return (functionsByName(file).get(name) ?? []).flatMap(({ usage }) => {
    if (!usage) return [];
    const lines = text
      .slice(usage.start, usage.end)
      .matchAll(/^([ \t]*#+[ \t]*(?:(?:usage|example):[ \t]*)?)([^\s(]+)/gim);
    return Array.from(lines).flatMap(({ 1: lead = "", 2: word, index }) =>
      word === name || word === `${name}:` ? usage.start + index + lead.length : [],
    );
  });
}
