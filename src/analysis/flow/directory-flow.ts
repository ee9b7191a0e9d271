import type {
  AndOrList,
  Command,
  FunctionDefinition,
  List,
  Node,
  Script,
  SimpleCommand,
} from "../../syntax/nodes.js";
import { traverse, walk } from "../../syntax/walk.js";
import { mayWrapBuiltin } from "../intent/command-names.js";
import { isNamedToGoBack, namesSavedDirectory } from "../intent/directories.js";
import { seemsToJump } from "../intent/exits.js";
import { builtinCall } from "../tree/commands.js";
import type { ParsedFile } from "../tree/file.js";
import { memoizeWeakly } from "../memo.js";
import { runsConditionally, startsSubshell } from "../tree/scope.js";
import { usesInFile } from "./uses-in-file.js";
import { literalValue } from "../tree/words.js";

/** A `cd` or `pushd` that is still in force at a `return`, or at the end of its function. */
export interface DirectoryLeak {
  move: SimpleCommand;
  builtin: string;
  leavesAt: SimpleCommand | undefined;
}

/** The move that some path to here has not undone; `home` if none has; undefined if nothing gets here. */
type Place = SimpleCommand | "home" | undefined;

interface Outcome {
  succeeded: Place;
  failed: Place;
}

interface Flow {
  file: ParsedFile;
  /** Variables that hold a directory to return to, or a command that does so. */
  savedDirectories: Set<string>;
  leaks: Map<SimpleCommand, DirectoryLeak>;
  /** Where the `break` and `continue` commands of the innermost loop left things. */
  jumps: Place[];
  returns: number;
  unsure: boolean;
}

const CURRENT_DIRECTORY = /\$\{?(OLD)?PWD\b|\bpwd\b|\bdirs\b|\b(realpath|readlink -f) \.[)`]/;
const GOES_BACK = /\bpopd\b|\bcd\s/;

export function directoryLeaks(definition: FunctionDefinition, file: ParsedFile): DirectoryLeak[] {
  const flow: Flow = {
    file,
    savedDirectories: savedDirectories(file.script),
    leaks: new Map(),
    jumps: [],
    returns: 0,
    unsure: false,
  };
  leave(either(runCommand(definition.body, "home", flow)), undefined, flow);
  return flow.unsure ? [] : [...flow.leaks.values()];
}

/** `cd` or `pushd`, also behind wrappers such as `catchEnvironment "$handler"`. */
export function movingBuiltin(command: SimpleCommand): string | undefined {
  const call = builtinCall(command);
  if (!call) return undefined;
  const names = mayWrapBuiltin(call.name) ? call.args.slice(0, 3).map(literalValue) : [call.name];
  const name = names.find((each) => each === "cd" || each === "pushd");
  return name === "pushd" && command.words.some(({ text }) => text === "-n") ? undefined : name;
}

const savedDirectories = memoizeWeakly((script: Script): Set<string> => {
  const names = new Set(["OLDPWD"]);
  walk(script, {
    Assignment({ name, end }) {
      const value = script.text.slice(name.end, end);
      // `$(cd "$dir" && pwd)` names some other directory.
      if (/\$\(\s*cd\s/.test(value)) return;
      if (CURRENT_DIRECTORY.test(value) || GOES_BACK.test(value)) names.add(name.text);
    },
  });
  return names;
});

function join(a: Place, b: Place): Place {
  return a === undefined || (a === "home" && b !== undefined) ? b : a;
}

function either({ succeeded, failed }: Outcome): Place {
  return join(succeeded, failed);
}

function both(place: Place): Outcome {
  return { succeeded: place, failed: place };
}

function leave(place: Place, leavesAt: SimpleCommand | undefined, { leaks }: Flow): void {
  if (place === undefined || place === "home" || leaks.has(place)) return;
  leaks.set(place, { move: place, builtin: movingBuiltin(place) ?? "cd", leavesAt });
}

function runList(list: List, start: Place, flow: Flow): Outcome {
  let outcome = both(start);
  for (const statement of list.statements) {
    const before = either(outcome);
    const { returns } = flow;
    outcome = runStatement(statement, before, flow);
    // A move under a condition, and a way back under a condition: they are taken to be the same one.
    const after = either(outcome);
    if (flow.returns > returns && after === before && typeof after === "object" && runsConditionally(after)) {
      if (!endsInReturn(statement)) outcome = both("home");
    }
  }
  return outcome;
}

function endsInReturn(statement: AndOrList): boolean {
  const command = statement.pipelines.at(-1)?.commands[0];
  const body =
    command?.type === "If" ? command.branches[0]?.body : command?.type === "BraceGroup" && command.body;
  return !!body && builtinCall(body.statements.at(-1)?.pipelines[0]?.commands[0])?.name === "return";
}

function runStatement(statement: AndOrList, start: Place, flow: Flow): Outcome {
  let outcome = both(start);
  if (statement.background) return outcome;
  for (const [index, pipeline] of statement.pipelines.entries()) {
    const operator = statement.operators[index - 1]?.text;
    const before = operator === "||" ? outcome.failed : outcome.succeeded;
    const [command] = pipeline.commands;
    const ran = command && !startsSubshell(pipeline) ? runCommand(command, before, flow) : both(before);
    const { succeeded, failed } = pipeline.negated ? { succeeded: ran.failed, failed: ran.succeeded } : ran;
    outcome = {
      succeeded: operator === "||" ? join(outcome.succeeded, succeeded) : succeeded,
      failed: operator === "&&" ? join(outcome.failed, failed) : failed,
    };
  }
  return outcome;
}

function runCommand(command: Command, start: Place, flow: Flow): Outcome {
  if (start === undefined) return both(start);
  switch (command.type) {
    case "SimpleCommand":
      return runSimple(command, start, flow);
    case "BraceGroup":
      return runList(command.body, start, flow);
    case "If": {
      let rest: Place = start;
      let end: Place;
      for (const { condition, body } of command.branches) {
        const tested = runList(condition, rest, flow);
        end = join(end, either(runList(body, tested.succeeded, flow)));
        rest = tested.failed;
      }
      return both(join(end, command.otherwise ? either(runList(command.otherwise, rest, flow)) : rest));
    }
    case "Case": {
      const ends = command.items.map(({ body }) => either(runList(body, start, flow)));
      const hasDefault = command.items.some(({ patterns }) => patterns.some(({ text }) => text === "*"));
      return both(ends.reduce(join, hasDefault ? undefined : start));
    }
    case "While":
    case "For":
    case "ArithmeticFor": {
      const outer = flow.jumps;
      flow.jumps = [];
      const entry = command.type === "While" ? either(runList(command.condition, start, flow)) : start;
      const end = either(runList(command.body, entry, flow));
      const ends = [end, ...flow.jumps];
      flow.jumps = outer;
      return both(ends.reduce(join, undefined) ?? entry);
    }
    case "Unreadable":
      flow.unsure = true;
      return both(start);
    default:
      return both(start);
  }
}

function runSimple(command: SimpleCommand, start: SimpleCommand | "home", flow: Flow): Outcome {
  const name = builtinCall(command)?.name ?? "";
  if (name === "return") leave(start, command, flow);
  if (name === "break" || name === "continue") flow.jumps.push(start);
  if (seemsToJump(name)) return both(undefined);
  if (name === "exec" && command.words.length > 1) return both(undefined);
  if (name === "trap") {
    flow.unsure ||= command.words.some(({ text }) => /^["']?RETURN/i.test(text));
    return both(start);
  }
  const moves = movingBuiltin(command) !== undefined;
  if (start !== "home" && goesBack(command, moves, flow)) {
    flow.returns++;
    // If `popd` fails there is no way back, so what is done instead is no leak.
    return name === "popd" ? { succeeded: "home", failed: undefined } : both("home");
  }
  if (moves && start === "home" && !goesBack(command, moves, flow))
    return { succeeded: command, failed: start };
  return both(start);
}

function goesBack(command: SimpleCommand, moves: boolean, { file, savedDirectories }: Flow): boolean {
  if (command.words.some((word) => literalValue(word) === "popd")) return true;
  const target = command.words.at(-1)?.text ?? "";
  const name = builtinCall(command)?.name;
  // `run "cd $start"`: a wrapper that evaluates its argument.
  const inString =
    mayWrapBuiltin(name ?? "") && /^["'](?:popd\b|cd (?:-["']|[\\"']*\$\{?(\w+)[^/]*$))/.exec(target);
  if (inString && (inString[1] === undefined || savedDirectories.has(inString[1]))) return true;
  if (moves && /^["']?(~?-|\.\.(\/\.\.)*\/?)["']?$/.test(target)) return true;
  if (moves || name === undefined || /undo|^eval$/i.test(name)) {
    const variables = command.words.map(({ text }) => /^"?\$\{?(\w+)[^/]*$/.exec(text)?.[1] ?? "");
    if (variables.some((variable) => savedDirectories.has(variable) || namesSavedDirectory(variable)))
      return true;
    return !moves && command.words.some(({ text }) => text === "cd");
  }
  const callee = usesInFile(file).definitions.get(name);
  return callee ? changesDirectory(callee.body) : isNamedToGoBack(name);
}

const changesDirectory = memoizeWeakly((body: Node): boolean => {
  let found = false;
  traverse(body, (node) => {
    if (node.type === "SimpleCommand") found ||= /^(cd|popd)$/.test(builtinCall(node)?.name ?? "");
    return !startsSubshell(node);
  });
  return found;
});
