import type { FileFacts } from "./facts.js";
import type { Host } from "./host.js";
import type { Idioms } from "./idioms.js";

export interface ProjectInput {
  /** Sorted by path. */
  files: readonly FileFacts[];
  idioms: Idioms;
  libraryPath: readonly string[];
  knownCommands: readonly string[];
  host: Host;
}
