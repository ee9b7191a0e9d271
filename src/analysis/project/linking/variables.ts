import type { FileFacts } from "../facts.js";
import { memoizeWeakly } from "../../memo.js";
import { filesByName } from "./name-index.js";

/** The variables that files share. */
export interface Variables {
  /** The files that set it at their top level, or with `export`, `readonly` or `declare -g`. */
  filesDeclaring(variable: string): readonly FileFacts[];
  /** The files that set it in any way. */
  filesAssigning(variable: string): readonly FileFacts[];
  filesReading(variable: string): readonly FileFacts[];
  /** The files whose graphs have a step on it, other than as a local. */
  filesNaming(variable: string): readonly FileFacts[];
  /** The files in which some function has a local of this name. Locals are not among the above. */
  filesWithLocal(variable: string): readonly FileFacts[];
}

export function buildVariables(files: readonly FileFacts[]): Variables {
  const filesDeclaring = filesByName(files, ({ variables }) => variables.declared);
  const filesOnlyAssigning = filesByName(files, ({ variables }) => variables.assigned);
  return {
    filesDeclaring,
    filesAssigning: (variable) => [...filesDeclaring(variable), ...filesOnlyAssigning(variable)],
    filesNaming: filesByName(files, ({ variables }) => variables.named),
    filesWithLocal: filesByName(files, localsOf),
    filesReading: filesByName(files, ({ variables }) => variables.read),
  };
}

const localsOf = memoizeWeakly(({ functions }: FileFacts) => [
  ...new Set(functions.flatMap(({ locals }) => locals)),
]);
