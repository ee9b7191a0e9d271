import type { SimpleCommand } from "../../syntax/nodes.js";
import { builtinCall } from "../tree/commands.js";
import { lastSegment, stemOf } from "./names.js";

// What a command is taken to do, going by its name.

const ENDS_THE_SHELL = /(^|[^a-z])(die|fatal|abort|bail|panic|croak|exit|quit)($|[^a-z])/;

/** For a command that the project may define, ask `seemsToExitAt`, which goes by its body. */
export function isNamedToExit(name: string): boolean {
  return ENDS_THE_SHELL.test(name.replace(/[A-Z][a-z]/g, "_$&").toLowerCase());
}

/** `returnClean`, `throwArgument` and `undo $?` fail in their turn; `echo "failed with $?"` does not. */
export function passesStatusOn(command: SimpleCommand): boolean {
  const name = builtinCall(command)?.name ?? "";
  if (name === "false" || /^_*(return|throw|catch)([A-Z_]|$)/.test(lastSegment(name))) return true;
  return !/^(echo|printf)$/.test(name) && command.words.some(({ text }) => /^"?\$\?"?$/.test(text));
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
