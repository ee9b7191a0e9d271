// A loader is a function of the project that loads a path made from its arguments. A call of it is an import.
import { spanOf } from "../../../source/span.js";
import { addTo, memoizeWeakly } from "../../memo.js";
import type { Call, FileFacts, FunctionFact, ImportFact, PathArgument, PathCall } from "../facts.js";
import { functionAt, functionsByName } from "../functions.js";
import type { ProjectInput } from "../input.js";
import {
  CALLER,
  firstOfEach,
  hasParameter,
  isRelative,
  joined,
  PARAMETER,
  ROOT,
  UNKNOWN,
} from "./templates.js";

/** An import, and the file from which its relative paths are meant. */
export interface PlacedImport {
  fact: ImportFact;
  from: string;
  /** Its targets are places where a loader looks, so one of them is enough. */
  isSearch?: boolean;
}

export interface Loaders {
  /** The imports that a file makes by calling loaders. */
  importsBy(file: FileFacts): PlacedImport[];
  /** Whether an import is a loader's own, and the calls of that loader tell all that it loads. */
  isAccountedFor(file: FileFacts, fact: ImportFact): boolean;
}

/** How many loaders may stand between a call and its `source`. */
const DEEPEST_WRAPPING = 4;
const MOST_TARGETS = 64;

const pathCallsAt = memoizeWeakly(
  (file: FileFacts) => new Map(file.pathCalls().map((call) => [call.start, call])),
);

export function findLoaders({ files, idioms }: ProjectInput): Loaders {
  const loaders = new Map<FunctionFact, PlacedImport>();
  const names = new Set<string>();
  const shared = new Map<string, { file: FileFacts; fn: FunctionFact }[]>();

  /** What a framework's importer loads is for its preset to say. */
  const isImporter = (fn: FunctionFact | undefined): boolean =>
    idioms.importers.some(({ command }) => command === fn?.name);

  /** The file's own function, or else the project's only one of that name, or one of several copies. */
  const calleeOf = (name: string, file: FileFacts): FunctionFact | undefined => {
    const own = functionsByName(file).get(name);
    if (own) return own.at(-1);
    const all = shared.get(name) ?? [];
    const ordinary = all.filter((definition) => definition.file.role !== "test");
    const [first, ...others] = (ordinary.length > 0 || file.role !== "test" ? ordinary : all).map(
      ({ fn }) => fn,
    );
    const targetsOf = (fn: FunctionFact | undefined): unknown => fn && loaders.get(fn)?.fact.targets.join();
    return others.every((other) => targetsOf(other) === targetsOf(first)) ? first : undefined;
  };

  const isLoader = (name: string): boolean => names.has(name);
  const definesLoader = ({ functions }: FileFacts): boolean => functions.some(({ name }) => isLoader(name));
  /** Most files name no loader, and this runs over all of them after every edit. */
  let users = new Set<FileFacts>();
  const callsOfLoaders = (file: FileFacts): Call[] =>
    users.has(file) ? file.calls.filter(({ name }) => isLoader(name)) : [];

  const importsBy = (file: FileFacts): PlacedImport[] =>
    callsOfLoaders(file).flatMap((call) => {
      const callee = call.kind === "command" && calleeOf(call.name, file);
      const caller = callee ? functionAt(file, call.start) : undefined;
      const loader = callee && callee !== caller && !isImporter(caller) && loaders.get(callee);
      return loader
        ? importsOfCall(pathCallsAt(file).get(call.start) ?? unknownCall(call), loader, file)
        : [];
    });

  const addLoaders = (importsIn: (file: FileFacts) => PlacedImport[]): boolean => {
    const found = new Map<FunctionFact, PlacedImport[]>();
    for (const file of files) {
      if (file.imports.length === 0 && !users.has(file)) continue;
      for (const placed of importsIn(file)) {
        const fn = placed.fact.targets.some(hasParameter) && functionAt(file, placed.fact.start);
        if (fn && !isImporter(fn)) addTo(found, fn, placed);
      }
    }
    const [before, namesBefore] = [loaders.size, names.size];
    for (const [fn, imports] of found) {
      loaders.set(fn, merged(imports));
      names.add(fn.name);
    }
    shared.clear();
    if (names.size > namesBefore)
      users = new Set(files.filter((file) => file.names.used.some(isLoader) || definesLoader(file)));
    for (const file of users)
      for (const fn of file.functions) if (names.has(fn.name)) addTo(shared, fn.name, { file, fn });
    return loaders.size > before;
  };

  const direct = (file: FileFacts): PlacedImport[] => file.imports.map((fact) => ({ fact, from: file.path }));
  let grows = addLoaders(direct);
  for (let depth = 1; grows && depth < DEEPEST_WRAPPING; depth++)
    grows = addLoaders((file) => [...direct(file), ...importsBy(file)]);

  const called = new Set<FunctionFact>();
  const escaped = new Set<string>();
  for (const file of users) {
    for (const name of file.names.stored) if (names.has(name)) escaped.add(name);
    for (const { name, kind, args, start } of file.calls) {
      for (const arg of args) if (names.has(arg.name)) escaped.add(arg.name);
      if (!names.has(name) || kind === "name") continue;
      const callee = kind === "command" ? calleeOf(name, file) : undefined;
      if (!callee || callee === functionAt(file, start)) escaped.add(name);
      else called.add(callee);
    }
  }

  return {
    importsBy,
    isAccountedFor(file, { targets, start }) {
      const fn = targets.some(hasParameter) && functionAt(file, start);
      return !!fn && loaders.has(fn) && called.has(fn) && !escaped.has(fn.name);
    },
  };
}

function unknownCall({ name, start }: Call): PathCall {
  return { name, start, args: [null], conditional: true };
}

/** All that one function loads for its arguments, as one import. */
function merged(imports: PlacedImport[]): PlacedImport {
  const first = imports[0] as PlacedImport;
  const facts = imports.map(({ fact }) => fact).filter(({ command }) => command === first.fact.command);
  const targets = [...new Set(facts.flatMap((fact) => fact.targets))].slice(0, MOST_TARGETS);
  const optional = facts.some((fact) => fact.optional) || undefined;
  return { fact: { ...first.fact, targets, optional }, from: first.from, isSearch: targets.length > 1 };
}

/** One import, or one for each argument where the loader goes through them. */
function importsOfCall(call: PathCall, loader: PlacedImport, { path }: FileFacts): PlacedImport[] {
  const { name, start, args, conditional, directive } = call;
  const unknown: PathArgument = { start, end: start + name.length, targets: [UNKNOWN] };
  const spreadAt = args.findIndex((arg) => arg?.spread);
  const argumentAt = (index: number): PathArgument => {
    const arg = spreadAt === -1 || index <= spreadAt ? args[index] : undefined;
    return arg?.spread ? { ...arg, targets: arg.targets.slice(0, 1).map(firstOfEach) } : (arg ?? unknown);
  };
  const parameters = loader.fact.targets.flatMap((target) => [...target.matchAll(PARAMETER)]);
  const indexOf = ([, position]: RegExpMatchArray): number => Number(position) - 1;
  const loop = parameters.find(([, , each]) => each);
  const subjects = loop
    ? args
        .slice(spreadAt === -1 ? indexOf(loop) : Math.min(spreadAt, indexOf(loop)))
        .map((arg) => arg ?? unknown)
    : [argumentAt(Math.max(...parameters.map(indexOf)))];

  return subjects.map((subject) => {
    const targets = loader.fact.targets
      .flatMap((target) =>
        substitute(
          target.replaceAll(CALLER, () => `${ROOT}/${path}`),
          (match) => (match[2] ? subject : argumentAt(indexOf(match))).targets,
        ),
      )
      .slice(0, MOST_TARGETS);
    const { command } = loader.fact;
    const isMovable = command === "source" && targets.some(isRelative);
    const fact: ImportFact = {
      ...spanOf(subject),
      command,
      targets,
      loader: name,
      directive,
      conditional,
      optional: call.optional ?? loader.fact.optional ?? (isMovable || undefined),
      afterGuard: call.afterGuard ?? loader.fact.afterGuard,
    };
    const isCallersPath = loader.fact.targets.some((target) => /^(\$\{\?\})?\$\{\d/.test(target));
    return { fact, from: isCallersPath ? path : loader.from, isSearch: loader.isSearch };
  });
}

function substitute(template: string, valuesOf: (parameter: RegExpMatchArray) => string[]): string[] {
  let heads = [""];
  let at = 0;
  for (const match of template.matchAll(PARAMETER)) {
    const text = template.slice(at, match.index);
    heads = heads
      .flatMap((head) => valuesOf(match).map((value) => head + text + value))
      .slice(0, MOST_TARGETS);
    at = match.index + match[0].length;
  }
  return heads.map((head) => joined(head + template.slice(at)));
}
