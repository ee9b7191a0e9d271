import type { Redirect } from "../../syntax/nodes.js";
import { commandName } from "../tree/commands.js";
import type { ParsedFile } from "../tree/file.js";
import { reachable } from "../project/imports/graph.js";
import { addTo } from "../memo.js";
import { isTest } from "./predicates.js";
import { runsConditionally, runsInSubshell } from "../tree/scope.js";
import { optionChanges } from "../tree/shell-options.js";
import { effectsOfCalling, type LoadEffect } from "./load-effects.js";
import { usesInFile } from "../tree/uses-in-file.js";

/** composure's keywords, which describe a function and do nothing. */
const METADATA = /^_?(about|author|example|group|param)$/;
const SHELL_STATE: readonly LoadEffect["kind"][] = ["option", "trap", "directory", "exit"];

/** Whether whoever loads the file can notice the effect. */
export function isNoticeable({ command, kind, onlyWhenRun, refusing }: LoadEffect): boolean {
  if (
    onlyWhenRun ||
    refusing ||
    kind === "probe" ||
    (kind === "command" && isTest(command) && commandName(command))
  )
    return false;
  const onlyTraces = kind === "option" && optionChanges(command).every(({ name }) => name === "xtrace");
  if (onlyTraces && runsConditionally(command)) return false;
  const onlyRedirects = commandName(command) === "exec" && command.words.length === 1;
  if (onlyRedirects && command.redirects.every(copiesDescriptor)) return false;
  return !(SHELL_STATE.includes(kind) || onlyRedirects) || !runsInSubshell(command);
}

/** `{name}>&1` takes a descriptor that nobody uses, and so does no more than assign. */
function copiesDescriptor({ descriptor, operator, target }: Redirect): boolean {
  return !!descriptor?.startsWith("{") && operator.endsWith("&") && target.text !== "-";
}

/** Makes a test of whether calling one of the file's functions does no more than define and assign. */
export function onlyDefines(file: ParsedFile): (name: string) => boolean {
  const { definitions } = usesInFile(file);
  const callers = new Map<string, string[]>();
  const noticeable: string[] = [];
  for (const [name, definition] of definitions) {
    for (const { command } of effectsOfCalling(definition, file.script, file.idioms).filter(isNoticeable)) {
      const callee = commandName(command) ?? "";
      if (definitions.has(callee)) addTo(callers, callee, name);
      else if (callee !== "shift" && !METADATA.test(callee)) noticeable.push(name);
    }
  }
  const active = reachable(noticeable, (name) => callers.get(name) ?? []);
  return (name) => !active.has(name);
}
