import { isCondition, isLastInFunction } from "../../analysis/tree/statements.js";
import { mentionsDebugging, mentionsVerbosity } from "../../analysis/intent/command-names.js";
import { memoizeWeakly } from "../../analysis/memo.js";
import { commandName, DECLARATION_BUILTINS, soleCommand } from "../../analysis/tree/commands.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { enclosingFunction, runsInSubshell } from "../../analysis/tree/scope.js";
import { optionChanges } from "../../analysis/tree/shell-options.js";
import type { AndOrList, FunctionDefinition, List, Node, SimpleCommand } from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";
import { savesOptions, TRACE_SETTINGS } from "./no-xtrace-fix.js";

// Why a `set -x` is there.

/** The most other commands that a function may have and still do little else than switch tracing on. */
const FEW_COMMANDS = 7;

/** The trace is confined to a subshell, or comes on only when someone asks for it. */
export function isDeliberate(command: SimpleCommand): boolean {
  if (runsInSubshell(command) || isUnderSwitch(command)) return true;
  const owner = enclosingFunction(command);
  if (!owner) return false;
  return (
    (mentionsDebugging(owner.name.text) || endsSetUp(command, owner)) && workIn(owner.body) <= FEW_COMMANDS
  );
}

/** A script traces itself: among its other options, or until it switches the trace off or puts it back. */
export function isIntended(command: SimpleCommand, file: ParsedFile): boolean {
  if (file.role === "library") return false;
  const owner = enclosingFunction(command);
  const isClosed = switchesOff(file).some(
    (off) => off.start > command.start && enclosingFunction(off) === owner,
  );
  const isPutBack = (firstSaves(file).get(owner) ?? Infinity) < command.start;
  return isClosed || isPutBack || (!owner && isAmongOptions(command));
}

/** Where each function, and the top level, first saves its options. */
const firstSaves = memoizeWeakly(({ script }: ParsedFile): Map<FunctionDefinition | undefined, number> => {
  const first = new Map<FunctionDefinition | undefined, number>();
  walk(script, {
    SimpleCommand(command) {
      if (savesOptions(command) && !first.has(enclosingFunction(command)))
        first.set(enclosingFunction(command), command.start);
    },
  });
  return first;
});

const switchesOff = memoizeWeakly(({ script }: ParsedFile): SimpleCommand[] => {
  const last = new Map<FunctionDefinition | undefined, SimpleCommand>();
  walk(script, {
    SimpleCommand(command) {
      if (optionChanges(command).some(({ name, on }) => name === "xtrace" && !on))
        last.set(enclosingFunction(command), command);
    },
  });
  return [...last.values()];
});

/** `set -ex`, or a `set -x` with no work between it and a `set -e` or a `PS4=`. */
function isAmongOptions(command: SimpleCommand): boolean {
  if (command.parent.type !== "Pipeline") return false;
  const statement = command.parent.parent;
  return setsUpShell(statement) || besideSetUp(statement.parent).has(statement);
}

const besideSetUp = memoizeWeakly(({ statements }: List): Set<AndOrList> => {
  const stretches: AndOrList[][] = [[]];
  for (const statement of statements) {
    if (workIn(statement) > 0) stretches.push([]);
    else stretches.at(-1)?.push(statement);
  }
  return new Set(stretches.filter((stretch) => stretch.some(setsUpShell)).flat());
});

function setsUpShell(statement: AndOrList): boolean {
  const command = soleCommand(statement);
  if (!command) return false;
  let setsUp = optionChanges(command).some(({ name }) => name !== "xtrace");
  walk(command, { Assignment: ({ name }) => void (setsUp ||= TRACE_SETTINGS.test(name.text)) });
  return setsUp;
}

/** Whether the function says how or where to trace, and switching it on is the last thing that it does. */
function endsSetUp({ parent }: SimpleCommand, owner: FunctionDefinition): boolean {
  if (parent.type !== "Pipeline" || !isLastInFunction(parent.parent)) return false;
  let setsUp = false;
  walk(owner.body, { Assignment: ({ name }) => void (setsUp ||= TRACE_SETTINGS.test(name.text)) });
  return setsUp;
}

/** A branch is a switch for tracing if it does no work of its own, or its condition or function is about debugging. */
function isUnderSwitch(command: SimpleCommand): boolean {
  const isForDebugging = mentionsDebugging(enclosingFunction(command)?.name.text ?? "");
  for (let node = command as Node; node.parent; node = node.parent) {
    const conditions = conditionsOf(node, node.parent);
    if (conditions && (isForDebugging || workIn(node) === 0 || conditions.some(asksForTrace))) return true;
    if (node.parent.type === "List" && firstDebugGuard(node.parent) < node.start) return true;
  }
  return false;
}

/** What decides whether a branch runs; undefined for a node that is no branch. */
function conditionsOf(node: Node, above: Node): Node[] | undefined {
  if (above.type === "CaseItem") return [above.parent.word, ...above.patterns];
  if (above.type === "AndOrList" && above.pipelines[0] !== node)
    return above.pipelines.filter(({ start }) => start < node.start);
  if (above.type === "If" && node.type === "List" && !isCondition(node))
    return above.branches.map(({ condition }) => condition).filter(({ start }) => start < node.start);
  return undefined;
}

const asksForTrace = memoizeWeakly((condition: Node): boolean => {
  let script = condition;
  while (script.parent) script = script.parent;
  const text = script.type === "Script" ? script.text.slice(condition.start, condition.end) : "";
  // `$-` holds the options that are on, and `-x)` is a script's own flag.
  return mentionsDebugging(text) || mentionsVerbosity(text) || /\$\{?-|^-[xv]$/.test(text);
});

/** Where a statement such as `[ -n "$DEBUG" ] || return 0` starts, which makes all that follows conditional. */
const firstDebugGuard = memoizeWeakly(({ statements }: List): number => {
  const guard = statements.find((statement) => {
    const first = statement.pipelines[0]?.commands[0];
    const branch = first?.type === "If" ? first.branches[0] : undefined;
    const leaving = (branch?.body.statements.at(-1) ?? statement).pipelines.at(-1)?.commands[0];
    if (!first || leaving === first || !/^(return|exit)$/.test(commandName(leaving) ?? "")) return false;
    return asksForTrace(branch?.condition ?? first);
  });
  return guard?.start ?? Infinity;
});

/** How many commands do more than set things: it takes several to set up `PS4` and `BASH_XTRACEFD`. */
const workIn = memoizeWeakly((node: Node): number => {
  let count = 0;
  walk(node, {
    SimpleCommand(command) {
      const name = commandName(command) ?? "";
      const setsOnly = command.words.length === 0 || DECLARATION_BUILTINS.has(name) || SETTERS.has(name);
      const isAboutTrace = command.words.some(({ text }) => mentionsDebugging(text));
      if (!setsOnly && !isAboutTrace && !(name === "exec" && command.words.length === 1)) count++;
    },
  });
  return count;
});

const SETTERS = new Set(["set", "shopt", "shift", "unset", "return", ":"]);
