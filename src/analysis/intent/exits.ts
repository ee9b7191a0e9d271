import type { SimpleCommand } from "../../syntax/nodes.js";
import { builtinCall } from "../tree/commands.js";
import { lastSegment, stemOf } from "./names.js";

// Whether a command leaves, going by its name. The lists differ, since each analysis can afford another mistake.

const ENDS_THE_SHELL = /(^|[^a-z])(die|fatal|abort|bail|panic|croak|exit|quit)($|[^a-z])/;

export function isNamedToExit(name: string): boolean {
  return ENDS_THE_SHELL.test(name.replace(/[A-Z][a-z]/g, "_$&").toLowerCase());
}

/** `returnClean`, `throwArgument` and `undo $?` fail in their turn; `echo "failed with $?"` does not. */
export function passesStatusOn(command: SimpleCommand): boolean {
  const name = builtinCall(command)?.name ?? "";
  if (name === "false" || /^_*(return|throw|catch)([A-Z_]|$)/.test(lastSegment(name))) return true;
  return !/^(echo|printf)$/.test(name) && command.words.some(({ text }) => /^"?\$\?"?$/.test(text));
}

/** The next command is not reached: `return`, `break`, `log::die`. */
export function seemsToJump(name: string): boolean {
  return /^(return|break|continue|exit)$|(^|[_:.])(die|fatal|abort)$/.test(name);
}

/** The rest of the file or function is not run: `return`, `exec`, `die`. */
export function seemsToStopFile(name: string): boolean {
  return /^(return|exit|exec)$|(die|fatal|abort)$/.test(name);
}

/** As the last command of a branch, it keeps that branch from the code below. */
export function seemsToEndBranch(name: string): boolean {
  return /^(return|exit|die|usage)$/.test(name);
}

export function seemsToReportError(code: string): boolean {
  return /\b(return [^0]|exit|throw|usage|die|err|fail)|>&2/i.test(code);
}

/** It turns a function's arguments down. */
export function isNamedToRefuse(name: string): boolean {
  return /^_*(throw|usage|help|die|fatal|error|return[A-Z])/.test(name);
}

/** `throwArgument`, `db::catch_error`: it reports an error, and returns a status for its caller to pass on. */
export function isNamedToThrow(name: string): boolean {
  return /^(throw|catch)([A-Z_]|$)/.test(stemOf(name));
}

/** `throwArgument` and `returnEnvironment` never succeed. */
export function isNamedToFail(name: string): boolean {
  return /^(throw|return[A-Z])/.test(stemOf(name));
}
