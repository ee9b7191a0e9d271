import { countBelow } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import type { AndOrList, Node, SimpleCommand } from "../../syntax/nodes.js";
import { traverse } from "../../syntax/walk.js";
import { memoizeWeakly } from "../memo.js";
import { commandName, DECLARATION_BUILTINS } from "../tree/commands.js";
import { runsInSubshell } from "../tree/scope.js";
import { flatParts } from "../tree/words.js";
import { type NameTest, nameWords } from "./names.js";
import { isStatusTested, isTest } from "./predicates.js";

const words = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

const RELEASES =
  words(`rm rmdir unlink shred mv kill pkill killall wait close stop end finish finalize done off down free
  drop delete del remove destroy clean cleanup clear purge teardown restore reset revert undo rollback commit pop
  leave disconnect detach deactivate deregister unregister unload logout shutdown terminate resume thaw unfreeze`);
/** These give back what a caller may have taken. */
const RELEASES_ALONE = words("popd umount unmount unlock release");
/** What these take has to be given back, whatever the command is called that does so. */
const TAKES = words(
  "pushd mount lock flock lockfile acquire take grab claim hold reserve begin enter open pause suspend freeze stop disable",
);
const INERT = /^(echo|printf|shift|read|return|exit|break|continue|true|false|:|validate)$|^_*return[A-Z]/;
/** By their names, these only print, or run the command that follows. */
const PRINTS = words("throw log message decorate print info warn warning error debug");
const WRAPS = words("catch sudo command builtin muzzle");
const TEMPORARY = /te?mp(?!lat|t)|scratch/i;

/**
 * Whether to leave after this statement, because `call` failed, may skip the release of something
 * taken earlier: a lock, a temporary file, a process, a setting. In doubt, it may.
 */
export function releaseFollows(call: SimpleCommand, statement: AndOrList): boolean {
  let scope: Node = statement;
  while (scope.parent && scope.parent.type !== "FunctionDefinition") scope = scope.parent;
  const { spans, starts, farthestEnds } = heldIn(scope);
  const begun = countBelow(starts, call.start + 1);
  if ((farthestEnds[begun - 1] ?? -1) < statement.end) return false;
  const cleaned = cleanedBy(statement);
  return (
    cleaned.size === 0 ||
    spans.some(
      ({ end, removes }, index) =>
        index < begun && end >= statement.end && !removes?.every((path) => cleaned.has(path)),
    )
  );
}

/** What the statement itself hands to a clean-up when it fails, as in `… || returnClean $? "$tmp"`. */
function cleanedBy({ pipelines }: AndOrList): Set<string> {
  const handlers = pipelines
    .slice(1)
    .flatMap(({ commands: [command] }) =>
      command?.type === "SimpleCommand" && /clean/i.test(commandName(command) ?? "") ? command.words : [],
    );
  return new Set(handlers.map(({ text }) => text));
}

interface Held extends Span {
  /** The operands, if it ends at an `rm`. */
  removes?: string[];
}

const heldIn = memoizeWeakly((scope: Node) => {
  const spans = heldSpans(scope).sort((a, b) => a.start - b.start);
  let farthest = -1;
  return {
    spans,
    starts: spans.map(({ start }) => start),
    farthestEnds: spans.map(({ end }) => (farthest = Math.max(farthest, end))),
  };
});

/** The stretches of a function, or of a file's top level, from a taking to its release. */
function heldSpans(scope: Node): Held[] {
  const spans: Held[] = [];
  const locals = new Set<string>();
  const isShared = (name: string): boolean =>
    !locals.has(name) && (scope.type !== "Script" || name === "IFS");
  const firstSettings = new Map<string, SimpleCommand>();
  let [firstAction, firstTaking] = [Infinity, Infinity];
  traverse(scope, (node) => {
    if (node.type === "Unreadable") spans.push({ start: 0, end: node.start });
    if (node.type !== "SimpleCommand") return node.type !== "FunctionDefinition";
    const names = namesIn(node);
    const removes = names[0] === "rm" ? operandsOfRm(node) : undefined;
    const heldFrom = (start: number): void => void spans.push({ start, end: node.start, removes });
    const says = (verbs: ReadonlySet<string>): boolean =>
      names.some((name) => allWords(name).some((word) => verbs.has(word)));
    const acts = names.length > 0 || isComputed(node) || writtenFiles(node).length > 0;
    if (says(RELEASES) || isComputed(node)) heldFrom(firstAction);
    if (acts) heldFrom(firstTaking);
    if (acts || namesTemporary(node)) firstAction = Math.min(firstAction, node.end);
    if (says(RELEASES_ALONE)) {
      if (firstTaking === Infinity) heldFrom(0);
      firstTaking = Infinity;
    } else if (says(TAKES)) firstTaking = Math.min(firstTaking, node.end);
    for (const name of declaredBy(node)) locals.add(name);
    // What is set twice, and differently, may be set back: `stty -echo` and `stty echo`, or IFS.
    for (const setting of settingsOf(node, names[0], isShared)) {
      const first = firstSettings.get(setting) ?? node;
      firstSettings.set(setting, first);
      if (wording(first) !== wording(node)) heldFrom(first.end);
    }
    return true;
  });
  return spans;
}

/** The bare words that may say what a command does, from the program on; none if it only asks or prints. */
function namesIn(command: SimpleCommand): string[] {
  if (isTest(command) || DECLARATION_BUILTINS.has(commandName(command) ?? "")) return [];
  const bare = command.words
    .map(({ text }) => text.replace(/^(\.?\/[\w./-]*\/|\.\/)/, ""))
    .filter((text) => /^[\w:.-]+$/.test(text));
  const at = bare.findIndex((text) => !text.startsWith("-") && !WRAPS.has(nameWords(text)[0] ?? ""));
  const program = bare[at];
  if (program === undefined || INERT.test(program)) return [];
  const said = allWords(program);
  const onlyPrints =
    said.some((word) => PRINTS.has(word)) && !said.some((word) => RELEASES.has(word) || TAKES.has(word));
  return onlyPrints ? [] : bare.slice(at);
}

function operandsOfRm({ words }: SimpleCommand): string[] {
  const texts = words.map(({ text }) => text);
  return texts.slice(texts.indexOf("rm") + 1).filter((text) => !text.startsWith("-"));
}

function allWords(name: string): string[] {
  return name.split("::").flatMap(nameWords);
}

function isComputed(command: SimpleCommand): boolean {
  const name = commandName(command);
  return command.words.length > 0 && !isStatusTested(command) && (name === undefined || name === "eval");
}

function writtenFiles({ redirects }: SimpleCommand): string[] {
  return redirects.flatMap(({ operator, target }) =>
    /^&?>\|?$/.test(operator) && !/^"?\/dev\//.test(target.text) ? target.text : [],
  );
}

function namesTemporary({ assignments, declarations }: SimpleCommand): boolean {
  return [...assignments, ...declarations].some(
    ({ name, value }) => value && TEMPORARY.test(`${name.text} ${value.text}`),
  );
}

function declaredBy(command: SimpleCommand): string[] {
  if (!/^(local|declare|typeset)$/.test(commandName(command) ?? "")) return [];
  return [...command.words.map(({ text }) => text), ...command.declarations.map(({ name }) => name.text)];
}

/** The program that a command runs, the files that it writes, and the variables that it sets for others to see. */
function settingsOf(command: SimpleCommand, program: string | undefined, isShared: NameTest): string[] {
  const files = writtenFiles(command).map((file) => `>${file}`);
  if (runsInSubshell(command)) return files;
  const variables =
    program === "unset" ? command.words.slice(1).map(({ text }) => text) : plainlyAssigned(command);
  return [...files, ...variables.filter(isShared).map((name) => `$${name}`), ...(program ? [program] : [])];
}

/** A command's output is a result, and no setting. */
function plainlyAssigned({ words, assignments, declarations }: SimpleCommand): string[] {
  return (words.length === 0 ? assignments : declarations)
    .filter(({ value }) => !value || flatParts(value).every(({ type }) => type !== "CommandSubstitution"))
    .map(({ name }) => name.text);
}

const wording = memoizeWeakly(({ assignments, words, declarations, redirects }: SimpleCommand): string => {
  const values = [...assignments, ...declarations].map(({ value }) => value?.text);
  const isBare = words.length <= 1;
  return [
    ...values,
    ...words.map(({ text }) => text),
    ...(isBare ? redirects.map(({ target }) => target.text) : []),
  ].join(" ");
});
