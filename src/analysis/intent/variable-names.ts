import type { FunctionDefinition } from "../../syntax/nodes.js";
import { memoizeWeakly } from "../memo.js";
import { isInNamespace } from "../project/namespaces.js";
import type { ParsedFile } from "../tree/file.js";
import { commentBlocksAbove } from "../usage/block.js";
import { usageOf } from "../usage/index.js";
import { WELL_KNOWN_PROGRAMS } from "./programs.js";

const NAMED_BY_TOOLS = /^((precmd|preexec|chpwd)_functions|VIRTUAL_ENV|RUBYLIB|RUBYOPT)$/;

/** Prompt hooks and language environments, which many tools know by these names. */
export function isNamedByTools(name: string): boolean {
  return NAMED_BY_TOOLS.test(name);
}

/** Whether the name is that of a well-known program's setting, as `GIT_DIR` is. */
export function configuresProgram(name: string): boolean {
  const program = /^([A-Z][A-Z\d]+)_/.exec(name)?.[1]?.toLowerCase();
  return program !== undefined && WELL_KNOWN_PROGRAMS.has(program);
}

export function looksLikeEnvironmentVariable(name: string): boolean {
  return /^[A-Z][A-Z\d]*(_[A-Z\d]+)+$|^(HOME|PATH|USER|TERM|EDITOR)$/.test(name);
}

/** By its prefix, or in the function's comment other than as the name of an argument. */
export function isAnnounced(name: string, fn: FunctionDefinition, file: ParsedFile): boolean {
  if (isInNamespace(name, file.path, { separator: "_", prefix: undefined })) return true;
  if (name.includes("_") && describedVariables(file).has(name)) return true;
  const comment = commentBlocksAbove(fn, file)
    .reverse()
    .flatMap(({ comments }) => comments.map(({ text }) => text))
    .join("\n");
  if (!new RegExp(`\\b${name}\\b`).test(comment)) return false;
  const isPlainWord =
    /^[a-z]+$/.test(name) || usageOf(fn, file)?.arguments.some((argument) => argument.name === name);
  return (
    !isPlainWord ||
    new RegExp(
      `\\$\\{?${name}\\b|\`${name}\`|\\b(global|variable|var|sets?|assigns?|stores?|into)s?\\b[^]*\\b${name}\\b`,
      "i",
    ).test(comment)
  );
}

/** The words of the comment lines, outside any function's body, that speak of variables. */
const describedVariables = memoizeWeakly(({ script, text }: ParsedFile) => {
  const lines = script.comments.filter(
    (comment) => (text[comment.start - 1] ?? "\n") === "\n" && /\b(variable|global)s?\b/i.test(comment.text),
  );
  return new Set(lines.flatMap((comment) => comment.text.split(/\W+/)));
});
