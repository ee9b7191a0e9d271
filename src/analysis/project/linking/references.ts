import type { Span } from "../../../source/span.js";
import { mayAskAboutCommand } from "../../intent/command-names.js";
import { callsNaming } from "../calls/calls.js";
import { BUILTINS, KEYWORDS } from "../../tree/commands.js";
import type { Call, CallKind, Definition, FileFacts, FunctionFact, NamedArgument } from "../facts.js";
import { functionAt, functionsByName } from "../functions.js";
import type { ImportGraph } from "../imports/graph.js";
import { isBundled } from "../imports/resolve.js";
import { memoize } from "../../memo.js";
import { hasName } from "../name-sets.js";
import { isSpecificGlob, nameMatcher } from "../../intent/names.js";
import { WELL_KNOWN_PROGRAMS } from "../../intent/programs.js";
import type { ProjectInput } from "../input.js";
import type { FileGlob } from "./name-index.js";
import { filesByName, globsByName } from "./name-index.js";
import type { ArgumentUses } from "./wrappers.js";
import { argumentUses } from "./wrappers.js";

/** A name that is certainly that of a command or function. The span is the name. */
export interface Reference extends Span {
  name: string;
  /** A name that a wrapper runs is a `command` if the arguments after it are its own, and else a `handler`. */
  kind: CallKind;
  /** The wrapper or callback-taking function that it is an argument of. */
  via: string | undefined;
  /** The number of arguments, where the text shows it. */
  count: number | undefined;
  /** The arguments that look like options, with those of its wrapper. */
  options: readonly string[] | undefined;
  args: readonly NamedArgument[];
  /** The function that it stands in. */
  caller: FunctionFact | undefined;
}

/** Who refers to which function. */
export interface References {
  /** Calls, handlers and the commands that wrappers run, in the order of the text. */
  referencesIn(file: FileFacts): readonly Reference[];
  /** Those whose name is no function, builtin, keyword or well-known program, and is not provided. */
  referencesToUnknown(file: FileFacts): readonly Reference[];
  /** The references in just those calls that have this name as their command or as an argument. */
  referencesAround(name: string, file: FileFacts): readonly Reference[];
  /** The definitions that a name can mean in this file: its own, else those it loads, else the libraries'. */
  resolve(name: string, from: FileFacts): readonly Definition[];
  /** The files that have this name as a word, in any position. */
  filesUsing(name: string): readonly FileFacts[];
  /** The names that some file puts together at run time, and that could be this one. */
  computedNames(name: string): FileGlob[];
  /** Whether anything may refer to the function.  */
  isUsed(definition: Definition): boolean;
  /** The functions that call a function of this name or hand it on, and those that may run it by a computed name. */
  callersOf(name: string): Definition[];
  /** Whether the project tests that a command of this name exists, or this file gives the name to something that may. */
  isProbed(name: string, from: FileFacts): boolean;
  /** The positions of the arguments that name a variable which the command changes. */
  changedArguments(command: string): number[];
  /** The variables whose names a file gives to such commands. */
  variablesChangedByName(file: FileFacts): ReadonlySet<string>;
  /** The variables whose names a file gives to functions that read them, by a nameref, `${!name}` or `eval`. */
  variablesReadByName(file: FileFacts): ReadonlySet<string>;
}

export function buildReferences(
  { files, idioms }: ProjectInput,
  definitions: (name: string) => readonly Definition[],
  imports: ImportGraph,
  isProvided: (name: string) => boolean,
): References {
  const { runs, changes, reads } = argumentUses({ idioms, files }, definitions);
  const filesUsing = filesByName(files, ({ names }) => names.used);
  const computedNames = globsByName(
    files,
    ({ names }) => names.computed,
    (name) => definitions(name).length > 0,
  );
  const isImplicit = nameMatcher(idioms.implicitFunctions);

  function addReferences(
    call: Call,
    via: string | undefined,
    caller: FunctionFact | undefined,
    found: Reference[],
  ): void {
    const { name, start, kind, count, options, args } = call;
    const first = found.length;
    found.push({ name, start, end: start + name.length, kind, count, options, args, via, caller });
    for (const { position, rest } of call.args.length > 0 ? runs(call.name) : []) {
      const arg = call.args.find((candidate) => candidate.position === position);
      if (!arg) continue;
      const later = rest ? call.args.filter((other) => other.position > position) : [];
      const inner: Call = {
        name: arg.name,
        start: arg.start,
        kind: rest ? "command" : "handler",
        count: rest && call.count !== undefined ? call.count - position : undefined,
        options,
        args: later.map((other) => ({
          name: other.name,
          start: other.start,
          position: other.position - position,
        })),
      };
      if (!found.slice(first).some((known) => known.start === arg.start))
        addReferences(inner, call.name, caller, found);
    }
  }

  function referencesOf(calls: readonly Call[], file: FileFacts): Reference[] {
    const found: Reference[] = [];
    for (const call of calls) addReferences(call, undefined, functionAt(file, call.start), found);
    return found.sort((a, b) => a.start - b.start);
  }

  const referencesIn = memoize((file: FileFacts) => referencesOf(file.calls, file), 16);

  const isUnknown = (name: string): boolean =>
    !WELL_KNOWN_PROGRAMS.has(name) &&
    definitions(name).length === 0 &&
    !BUILTINS.has(name) &&
    !KEYWORDS.has(name) &&
    !isProvided(name);
  const mayLeadToUnknown = memoize((command: string) => isUnknown(command) || runs(command).length > 0);

  function resolve(name: string, from: FileFacts): readonly Definition[] {
    const all = definitions(name);
    if (all.length === 0 || (all.length === 1 && all[0]?.file.role === "library")) return all;
    return resolverFor(from)(name);
  }

  const resolverFor = memoize((from: FileFacts) => memoize((name: string) => choose(name, from)), 16);

  function choose(name: string, from: FileFacts): Definition[] {
    const all = definitions(name);
    const own = functionsByName(from).get(name);
    if (own) return own.map((fn) => ({ file: from, function: fn }));
    const { paths } = imports.loadedBy(from.path);
    const loaded = all.filter(({ file }) => paths.has(file.path));
    return loaded.length > 0 ? loaded : all.filter(({ file }) => file.role === "library");
  }

  function isUsed({ file, function: fn }: Definition): boolean {
    const { name } = fn;
    if (isImplicit(name) || hasName(file.names.used, name)) return true;
    const isNear = (user: FileFacts): boolean => imports.mayLoadTogether(user.path, file.path);
    // A file with a function of the same name means its own, unless one of the two overrides the other.
    const refers = (user: FileFacts): boolean => !functionsByName(user).has(name) || isNear(user);
    if (filesUsing(name).some(refers)) return true;
    const globs = computedNames(name);
    // A glob that says little counts only in the project's own code, and close by.
    const isOwnAndNear = (user: FileFacts): boolean => !isBundled(user.path) && isNear(user);
    if (globs.some(({ glob, files }) => isSpecificGlob(glob) || files.some(isOwnAndNear))) return true;
    const mayBeDispatched = fn.public || globs.length > 0;
    const isDispatcher = fn.public ? isOwnAndNear : (user: FileFacts) => !isBundled(user.path);
    return mayBeDispatched && prefixesOf(name).some((prefix) => filesUsing(prefix).some(isDispatcher));
  }

  function callersOf(name: string): Definition[] {
    const callers = new Map<FunctionFact, Definition>();
    const add = (file: FileFacts, fn: FunctionFact | undefined): void => {
      if (fn && !callers.has(fn)) callers.set(fn, { file, function: fn });
    };
    const indirect = new Set(
      computedNames(name).flatMap(({ glob, files }) => (isSpecificGlob(glob) ? files : [])),
    );
    for (const file of filesUsing(name)) {
      if (hasName(file.names.stored, name)) indirect.add(file);
      for (const call of callsNaming(file, name)) {
        add(file, functionAt(file, call.start));
        if (call.name !== name)
          for (const wrapper of definitions(call.name)) add(wrapper.file, wrapper.function);
      }
    }
    for (const file of indirect) for (const fn of file.functions) if (fn.runsComputed) add(file, fn);
    return [...callers.values()];
  }

  const filesProbing = filesByName(files, ({ names }) => names.probed);
  const handedOn = memoize((file: FileFacts) => {
    const references = referencesIn(file);
    const run = new Set(references.map(({ start }) => start));
    const args = references.flatMap(({ name, args }) => (mayAskAboutCommand(name) ? args : []));
    return new Set([
      ...file.names.stored,
      ...args.flatMap(({ name, start }) => (run.has(start) ? [] : name)),
    ]);
  }, 16);

  const changedArguments = (command: string): number[] => changes(command).map(({ position }) => position);
  const variablesGivenTo = (uses: ArgumentUses): ((file: FileFacts) => Set<string>) =>
    memoize((file: FileFacts) => {
      const given = referencesIn(file).flatMap(({ name, args }) =>
        args.filter((arg) => uses(name).some(({ position }) => position === arg.position)),
      );
      return new Set(given.map(({ name }) => name));
    }, 16);

  return {
    referencesIn,
    referencesToUnknown(file) {
      const calls = file.calls.filter(({ name }) => mayLeadToUnknown(name));
      return referencesOf(calls, file).filter(({ name }) => isUnknown(name));
    },
    referencesAround: (name, file) => referencesOf(callsNaming(file, name), file),
    resolve,
    filesUsing,
    computedNames,
    isUsed,
    callersOf,
    isProbed: (name, from) => filesProbing(name).length > 0 || handedOn(from).has(name),
    changedArguments,
    variablesChangedByName: variablesGivenTo(changes),
    variablesReadByName: variablesGivenTo(reads),
  };
}

/** What a dispatcher may be given in order to find this function: `app` or `app::db` for `app::db::migrate`, `cmd_` for `cmd_run`. */
export function prefixesOf(name: string): string[] {
  return Array.from(name.matchAll(/(?<=[^_:])(::|_+|\.)(?=.)/g)).flatMap(({ 0: separator, index }) => {
    const withSeparator = name.slice(0, index + separator.length);
    return separator === "::" ? [name.slice(0, index), withSeparator] : withSeparator;
  });
}
