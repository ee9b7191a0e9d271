import { contains } from "../../source/span.js";
import type { AndOrList, Node, SimpleCommand, Word } from "../../syntax/nodes.js";
import { traverse } from "../../syntax/walk.js";
import { isNamedToUndo, isPlainlyTemporary, mentionsTemporary } from "../intent/cleanup.js";
import { looksLikeWayBack } from "../intent/directories.js";
import { commandName } from "../tree/commands.js";
import { addTo, memoizeWeakly } from "../memo.js";
import { optionChanges } from "../tree/shell-options.js";
import { flatParts, literalValue } from "../tree/words.js";

interface Step {
  kind: "up" | "down";
  command: SimpleCommand;
}

/** What a function, or a file's top level, sets up and takes down. */
interface CleanupSteps {
  /** For each thing, in the order of the text. */
  steps: Map<string, Step[]>;
  /** Which way each shell option is first switched. */
  options: Map<string, boolean>;
  /** Where the last unreadable region starts, which may hold anything. */
  unreadableAt: number;
}

/** Taking these down is cleanup even where the setting up is out of sight. */
const EVIDENT_ALONE = /^(pushd$|mount$|-o allexport$|path )/;
const cleanupStepsIn = memoizeWeakly(cleanupStepsOf);

/** Whether returning after this statement would skip a `popd`, a `set +a` or the removal of a temporary file. */
export function cleanupFollows(statement: AndOrList): boolean {
  if (statement.pipelines.slice(1).some(({ commands }) => isNamedToUndo(commandName(commands[0]) ?? "")))
    return false;
  let scope: Node = statement;
  while (scope.parent && scope.parent.type !== "FunctionDefinition") scope = scope.parent;
  const { steps, unreadableAt } = cleanupStepsIn(scope);
  if (unreadableAt >= statement.end) return true;
  for (const [key, ofKey] of steps) {
    const isUndone = ({ kind, command }: Step): boolean =>
      kind === "down" && command.start >= statement.end && !inOtherBranch(command, statement);
    if (isInForce(key, ofKey, statement) && ofKey.some(isUndone)) return true;
  }
  return false;
}

function isInForce(key: string, steps: Step[], statement: AndOrList): boolean {
  if (steps.every(({ kind }) => kind === "down")) return EVIDENT_ALONE.test(key);
  let depth = 0;
  for (const { kind, command } of steps) {
    if (command.end > statement.start) break;
    // Only the directory stack nests.
    if (kind === "up") depth = key === "pushd" ? depth + 1 : 1;
    else if (depth > 0 && alwaysPrecedes(command, statement)) depth--;
  }
  return depth > 0;
}

function alwaysPrecedes({ parent }: SimpleCommand, statement: AndOrList): boolean {
  if (parent.type !== "Pipeline" || parent.parent.pipelines[0] !== parent) return false;
  return contains(parent.parent.parent, statement);
}

function cleanupStepsOf(scope: Node): CleanupSteps {
  const found: CleanupSteps = { steps: new Map(), options: new Map(), unreadableAt: -1 };
  traverse(scope, (node) => {
    if (node.type === "Unreadable") found.unreadableAt = node.start;
    if (node.type === "SimpleCommand") readCommand(node, found);
    return node.type !== "FunctionDefinition";
  });
  return found;
}

function readCommand(command: SimpleCommand, { steps, options }: CleanupSteps): void {
  const up = (key: string): void => addTo(steps, key, { kind: "up", command });
  const down = (key: string): void => addTo(steps, key, { kind: "down", command });
  for (const { name, value, elements } of [...command.assignments, ...command.declarations]) {
    const values = (elements ?? (value ? [value] : [])).filter((word) => literalValue(word) !== "");
    if (values.some(({ text }) => mentionsTemporary(name.text) || mentionsTemporary(text)))
      up(`$${name.text}`);
  }
  for (const { name, on } of optionChanges(command)) {
    if (!options.has(name)) options.set(name, on || name === "allexport");
    (on === options.get(name) ? up : down)(`-o ${name}`);
  }
  if (/^(echo|printf)$/.test(commandName(command) ?? "")) return;
  // The command may stand behind a wrapper, as in `muzzle popd`.
  for (const [index, { text }] of command.words.entries()) {
    const next = command.words[index + 1]?.text ?? "";
    if (text === "pushd" || text === "mount") up(text);
    else if (text === "popd") down("pushd");
    else if (text === "umount") down("mount");
    else if (text === "cd") (looksLikeWayBack(next) ? down : up)("cd");
    else if (text === "trap") (next === "-" ? down : up)("trap");
    else if (text === "rm" || text === "rmdir" || text === "unlink") {
      for (const word of command.words.slice(index + 1)) temporariesIn(word, steps).forEach(down);
    }
  }
}

function temporariesIn(word: Word, steps: CleanupSteps["steps"]): string[] {
  const parts = flatParts(word);
  const keys = parts.flatMap((part) => (part.type === "ParameterExpansion" ? `$${part.name}` : []));
  const assigned = keys.filter((key) => steps.has(key));
  if (assigned.length === 0) return isPlainlyTemporary(word.text) ? [`path ${word.text}`] : [];
  // To remove one file from a temporary directory leaves the directory.
  return word.text.includes("/") ? [`path ${word.text}`] : assigned;
}

function inOtherBranch(later: Node, statement: AndOrList): boolean {
  let shared = later;
  while (shared.parent && !contains(shared, statement)) shared = shared.parent;
  if (shared.type === "If") return !shared.branches.some(({ condition }) => contains(condition, statement));
  return shared.type === "Case";
}
