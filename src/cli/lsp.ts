import { serve } from "../lsp/server.js";
import { InputError } from "../source/input-error.js";
import { type CheckFlags, lintOptions } from "./flags.js";

/** The editor says what to check and shows the findings. The other flags hold as they do for a run. */
const FOR_A_RUN_ONLY = [
  "fix",
  "fixUnsafe",
  "diff",
  "format",
  "output",
  "maxWarnings",
  "stdinFilename",
  "staged",
  "changed",
  "writeBaseline",
  "watch",
  "shard",
] as const;

export function lspCommand(paths: readonly string[], flags: CheckFlags): Promise<never> {
  if (paths.length > 0) throw new InputError("--lsp takes no paths; the editor names the files.");
  const other = FOR_A_RUN_ONLY.find((flag) => flags[flag] !== undefined);
  if (other)
    throw new InputError(`--${other.replace(/[A-Z]/, "-$&").toLowerCase()} does not work with --lsp.`);
  return serve(lintOptions(flags));
}
