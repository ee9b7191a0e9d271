import type { Script } from "../../syntax/nodes.js";
import type { FileFacts } from "./facts.js";
import type { Host } from "./host.js";

/** What the frameworks in use add to plain bash. Every field is a list, so that several frameworks add up. */
export interface Idioms extends Names {
  /** Names that look private and are not, and the reverse. */
  publicNames: RegExp[];
  privateNames: RegExp[];
  /** Globs of commands that a library may run while it loads, such as class declarations. */
  topLevelCommands: string[];
  /** Comment lines, without their `#`, that are markup and not prose. */
  commentMarkup: RegExp[];
  /** Commands that load files, as `source` does. */
  importers: Importer[];
  /** Arguments of `source`, as written, that load the framework itself from outside the project. */
  frameworkSources: RegExp[];
  /** Arguments that name a function. */
  callbacks: ArgumentRole[];
  /** Commands that take functions at positions which depend on their options. */
  runners: Runner[];
  /** Arguments that name a variable which the command creates. */
  assigners: ArgumentRole[];
  /** Arguments that name a variable which the command changes in place. */
  mutators: ArgumentRole[];
  /** Regions, from a line that matches `start` to one that matches `end`, that are copies by design. */
  copiedRegions: { start: RegExp; end: RegExp }[];
  extensions: Extension[];
}

/** Globs of names that exist, or are used, with nothing in the project's text to show it. */
export interface Names {
  /** Functions that the framework defines or creates at run time. */
  providedFunctions: string[];
  /** Functions that the framework calls. */
  implicitFunctions: string[];
  /** Variables that the framework sets. */
  providedVariables: string[];
  /** Variables that the framework reads. */
  implicitVariables: string[];
  /** Paths, from the project root, of files that the framework loads unasked. */
  preloadedFiles: string[];
}

export interface ArgumentRole {
  /** A glob of command names. */
  command: string;
  /** 1 is the first argument. */
  position: number;
}

export interface Runner {
  command: string;
  /** The indexes of the arguments that name a function. A computed argument is undefined. */
  callbacksAmong(args: readonly (string | undefined)[]): number[];
}

export interface Importer {
  /** With `source`, it is asked about the targets that are not found in the ordinary way. */
  command: string;
  /** Whether every argument is loaded, or only the first. */
  loadsEach: boolean;
  /** `name` is one argument. A computed one is given only when it is a path, from the project root. */
  resolve(name: string, context: ImportContext): ImportResult;
}

export interface ImportContext {
  /** The importing file. */
  from: string;
  /** Every indexed file. */
  paths: readonly string[];
  libraryPath: readonly string[];
  host: Host;
}

export type ImportResult =
  | { kind: "files"; paths: string[] }
  /** Part of a framework whose names are listed in `providedFunctions`. */
  | { kind: "provided" }
  /** Outside the project, or not knowable: it could define anything. */
  | { kind: "unknown" }
  | { kind: "missing"; message: string };

/** Names that follow from the project's own code, such as the methods of the objects that it creates. */
export interface Extension<Data = unknown> {
  key: string;
  /** Runs in the file phase. The result must survive JSON, and is kept in the file's facts under `key`. */
  extract(script: Script, path: string): Data | undefined;
  /** Runs once, before the index is built. `extracted` is keyed by path. */
  link(extracted: ReadonlyMap<string, Data>, files: readonly FileFacts[], host: Host): Partial<Names>;
}

export function mergeIdioms(all: readonly Partial<Idioms>[]): Idioms {
  const joined = <Key extends keyof Idioms>(key: Key): Idioms[Key] =>
    all.flatMap((idioms): unknown[] => idioms[key] ?? []) as Idioms[Key];
  return {
    providedFunctions: joined("providedFunctions"),
    implicitFunctions: joined("implicitFunctions"),
    providedVariables: joined("providedVariables"),
    implicitVariables: joined("implicitVariables"),
    preloadedFiles: joined("preloadedFiles"),
    publicNames: joined("publicNames"),
    privateNames: joined("privateNames"),
    topLevelCommands: joined("topLevelCommands"),
    commentMarkup: joined("commentMarkup"),
    importers: joined("importers"),
    frameworkSources: joined("frameworkSources"),
    callbacks: joined("callbacks"),
    runners: joined("runners"),
    assigners: joined("assigners"),
    mutators: joined("mutators"),
    copiedRegions: joined("copiedRegions"),
    extensions: joined("extensions"),
  };
}
