import type { Edit } from "../../source/edit.js";
import type { Definition, FileFacts } from "./facts.js";
import type { Host } from "./host.js";
import type { Idioms } from "./idioms.js";
import type { ImportGraph } from "./imports/graph.js";
import type { References } from "./linking/references.js";
import type { UnreadCode } from "./linking/unread.js";
import type { Variables } from "./linking/variables.js";

export interface CallEdge {
  /** Without a name, the file's top level. */
  from: { path: string; name: string | undefined };
  to: { path: string; name: string };
}

/** The index of a whole project. */
export interface Project extends ImportGraph, References, Variables, UnreadCode {
  readonly files: readonly FileFacts[];
  /** With the names that the frameworks' extensions found. */
  readonly idioms: Idioms;
  readonly host: Host;
  file(path: string): FileFacts | undefined;
  functionNames(): Iterable<string>;
  definitions(name: string): readonly Definition[];
  /** A function that comes from a framework or from `knownCommands`, or is made by `alias` or `eval`. */
  isProvided(name: string): boolean;
  /** Each pair of a caller and a function of the project that it runs or hands on, once. */
  callGraph(): CallEdge[];
  /** Edits, each with its path, that rename a function everywhere; or why that cannot be done safely. */
  renameEdits(name: string, newName: string): Edit[] | { declined: string };
}
