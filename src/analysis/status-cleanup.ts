import { contains } from "../source/span.js";
import type { AndOrList, Node, SimpleCommand, Word } from "../syntax/nodes.js";
import { traverse } from "../syntax/walk.js";
import { commandName } from "./commands.js";
import { memoizeWeakly } from "./memo.js";
import { optionChanges } from "./shell-options.js";
import { flatParts, literalValue } from "./words.js";

/** What a function, or a file's top level, sets up and takes down. A key names the thing. */
interface Housekeeping {
  /** Where the first setting-up of each thing ends. */
  setUp: Map<string, number>;
  takenDown: { key: string; node: Node }[];
}

const TEMPORARY = /te?mp(?!lat|t)|scratch/i;
/** A statement that calls one of these on failure has its own way to clean up. */
const CLEANS_UP = /clean|undo/i;
const housekeepingIn = memoizeWeakly(housekeepingOf);

/** Whether returning after this statement would skip a `popd`, a `set +a` or the removal of a temporary file. */
export function cleanupFollows(statement: AndOrList): boolean {
  if (statement.pipelines.slice(1).some(({ commands }) => CLEANS_UP.test(commandName(commands[0]) ?? "")))
    return false;
  let scope: Node = statement;
  while (scope.parent && scope.parent.type !== "FunctionDefinition") scope = scope.parent;
  const { setUp, takenDown } = housekeepingIn(scope);
  return takenDown.some(
    ({ key, node }) =>
      node.start >= statement.end &&
      (setUp.get(key) ?? 0) <= statement.start &&
      !inOtherBranch(node, statement),
  );
}

function housekeepingOf(scope: Node): Housekeeping {
  const housekeeping: Housekeeping = { setUp: new Map(), takenDown: [] };
  traverse(scope, (node) => {
    if (node.type === "Unreadable") housekeeping.takenDown.push({ key: "unknown", node });
    if (node.type === "SimpleCommand") readCommand(node, housekeeping);
    return node.type !== "FunctionDefinition";
  });
  return housekeeping;
}

function readCommand(command: SimpleCommand, { setUp, takenDown }: Housekeeping): void {
  const up = (key: string): unknown => setUp.has(key) || setUp.set(key, command.end);
  const down = (key: string): unknown => takenDown.push({ key, node: command });
  for (const { name, value } of [...command.assignments, ...command.declarations]) {
    const isSet = value !== undefined && literalValue(value) !== "";
    if (isSet && (TEMPORARY.test(name.text) || TEMPORARY.test(value.text))) up(`$${name.text}`);
  }
  for (const { name, on } of optionChanges(command)) (on ? up : down)(`-o ${name}`);
  // The command may stand behind a wrapper, as in `muzzle popd`.
  for (const [index, { text }] of command.words.entries()) {
    const next = command.words[index + 1]?.text ?? "";
    if (text === "pushd" || text === "mount") up(text);
    else if (text === "popd") down("pushd");
    else if (text === "umount") down("mount");
    else if (text === "cd")
      (/^-$|^"?\$\{?_*(old|orig|prev|save|start|[cp]wd|here)/i.test(next) ? down : up)("cd");
    else if (text === "trap") (next === "-" ? down : up)("trap");
    else if (text === "rm" || text === "rmdir" || text === "unlink") {
      for (const word of command.words.slice(index + 1)) temporariesIn(word, setUp).forEach(down);
    }
  }
}

function temporariesIn(word: Word, setUp: Housekeeping["setUp"]): string[] {
  const keys = flatParts(word).flatMap((part) => (part.type === "ParameterExpansion" ? `$${part.name}` : []));
  const assigned = keys.filter((key) => setUp.has(key));
  return assigned.length === 0 && TEMPORARY.test(word.text) ? [word.text] : assigned;
}

function inOtherBranch(later: Node, statement: AndOrList): boolean {
  let shared = later;
  while (shared.parent && !contains(shared, statement)) shared = shared.parent;
  if (shared.type === "If") return !shared.branches.some(({ condition }) => contains(condition, statement));
  return shared.type === "Case";
}
