import type { Edit } from "../source/edit.js";
import type { FileFacts, FunctionFact } from "./facts.js";
import type { Idioms } from "./idioms.js";

/** The world outside the facts. Paths are from the project root. */
export interface Host {
  kindOf(path: string): "file" | "directory" | undefined;
  readText(path: string): string | undefined;
  /** Every file of the project that is not ignored, shell or not. */
  paths(): readonly string[];
  /** Whether a program of this name is installed here. */
  isOnPath(name: string): boolean;
}

export interface ProjectInput {
  /** Sorted by path. */
  files: readonly FileFacts[];
  idioms: Idioms;
  libraryPath: readonly string[];
  knownCommands: readonly string[];
  host: Host;
}

export interface Definition {
  file: FileFacts;
  function: FunctionFact;
}

/** The index of a whole project. */
export interface Project {
  readonly files: readonly FileFacts[];
  readonly idioms: Idioms;
  readonly host: Host;
  file(path: string): FileFacts | undefined;
  functionNames(): Iterable<string>;
  definitions(name: string): readonly Definition[];
  /** A function that comes from a framework or from `knownCommands`, or is made by `alias` or `eval`. */
  isProvided(name: string): boolean;
  /** The paths that a file loads, directly or not, itself included; `complete` unless an import is unresolved. */
  loadedBy(path: string): { paths: ReadonlySet<string>; complete: boolean };
  /** Edits, each with its path, that rename a function everywhere; undefined if that cannot be done safely. */
  renameEdits(name: string, newName: string): Edit[] | undefined;
}
