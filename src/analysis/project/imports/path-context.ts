import { posix } from "node:path";
import type { Node, SimpleCommand, Word } from "../../../syntax/nodes.js";
import { addTo, lazy, memoize, memoizeWeakly } from "../../memo.js";
import { builtinCall, commandName } from "../../tree/commands.js";
import type { ParsedFile } from "../../tree/file.js";
import { runsConditionally, runsInSubshell } from "../../tree/scope.js";
import { isBats } from "../../tree/shebang.js";
import type { Scope } from "../../tree/variables/scopes.js";
import type { VariableWrite } from "../../tree/variables/writes.js";
import { literalValue } from "../../tree/words.js";
import type { FileFacts } from "../facts.js";
import type { PathContext } from "./templates.js";
import { GUESS, parameterTemplate, ROOT, templatesOf, UNKNOWN } from "./templates.js";

const DEEPEST_CHAIN = 32;
const MOST_SHIFTS = 32;

/** For each scope, a way to look variables up: its own writes first, then those of the top level. */
export function pathContexts(file: ParsedFile, scopes: readonly Scope[]): (scope: Scope) => PathContext {
  const writesByName = new Map<Scope, Map<string, VariableWrite[]>>();
  const values = new Map<VariableWrite, string[]>();
  let depth = 0;
  const isProgram = file.role !== "library" && file.shebang !== undefined;

  const writesIn = (scope: Scope, name: string): VariableWrite[] => {
    let byName = writesByName.get(scope);
    if (!byName) {
      writesByName.set(scope, (byName = new Map<string, VariableWrite[]>()));
      for (const write of scope.writes)
        if (write.assignment || !write.declaration) addTo(byName, write.name, write);
    }
    return byName.get(name) ?? [];
  };

  const valueOf = (write: VariableWrite, scope: Scope): string[] => {
    let value = values.get(write);
    if (value) return value;
    if (depth >= DEEPEST_CHAIN) return [UNKNOWN];
    depth++;
    const { node } = write;
    value = (node.type === "For" && !node.words
      ? contextOf(scope).valuesOf("@", node.start)
      : writtenWords(write)?.flatMap((word) => templatesOf(word, contextOf(scope)))) ?? [UNKNOWN];
    if (write.kind !== "loop" && (write.kind === "default" || runsConditionally(write.node))) {
      // A branch that follows links or makes a path absolute says less than the value that it started from.
      const before = value.some(isInProject) ? undefined : contextOf(scope).valuesOf(write.name, write.start);
      if (before?.some(isInProject)) value = before;
      else if (before && isChoiceOfName(value, before)) value = [UNKNOWN];
      value = value.map((template) => GUESS + template);
    }
    depth--;
    values.set(write, value);
    return value;
  };

  const moves = lazy(() =>
    scopes.map((scope) =>
      scope.commands.filter((command) => /^(cd|pushd|popd)$/.test(builtinCall(command)?.name ?? "")),
    ),
  );

  /** Only a folder that holds the file counts: any other may be made, or filled, by the run. */
  const destinationOf = memoize((move: SimpleCommand): string[] | undefined => {
    const [top] = scopes;
    if (!top || depth >= DEEPEST_CHAIN || runsConditionally(move) || runsInSubshell(move)) return undefined;
    const operand = builtinCall(move)?.args.find(({ text }) => !text.startsWith("-"));
    depth++;
    const [directory, ...others] = templatesOf(operand, contextOf(top));
    depth--;
    if (!directory?.startsWith(ROOT) || others.length > 0) return undefined;
    const folder = posix.normalize(`.${directory.slice(ROOT.length)}/`);
    return folder === "./" || file.path.startsWith(folder) ? [directory] : undefined;
  });

  /** Known at the top level after a plain `cd`, as long as no function of the file moves too. */
  const workingDirectory = (at: number): string[] | undefined => {
    const [ofTop = [], ...ofFunctions] = moves();
    const move = ofTop.findLast(({ end }) => end <= at);
    return move && ofFunctions.every(({ length }) => length === 0) ? destinationOf(move) : undefined;
  };

  const contextOf = (scope: Scope): PathContext => ({
    path: file.path,
    isProgram,
    valuesOf(name, at) {
      if (name === "PWD") return scope.function ? undefined : workingDirectory(at);
      if (name === "BATS_TEST_DIRNAME" && isBats(file.path, file.shebang))
        return [`${ROOT}/${posix.dirname(file.path)}`];
      if (/^[1-9@]$/.test(name)) return scope.function && [parameterAt(name, at, scope)];
      const own = writesIn(scope, name).findLast((write) => takesEffectAt(write) <= at);
      if (own) return valueOf(own, scope);
      if (scope.locals.has(name)) return [UNKNOWN];
      const [top] = scopes;
      const global = scope.function && top ? writesIn(top, name).at(-1) : undefined;
      return global && top ? valueOf(global, top) : undefined;
    },
  });
  return contextOf;
}

const parameterChanges = memoizeWeakly(({ commands }: Scope) =>
  commands.filter(
    (command) =>
      commandName(command) === "shift" ||
      (commandName(command) === "set" && command.words.some(({ text }) => text === "--")),
  ),
);

/** Which of a function's arguments `$1`, `$2` or `$@` holds at an offset, given the shifts on the way there. */
function parameterAt(name: string, at: number, scope: Scope): string {
  let position = name === "@" ? 1 : Number(name);
  let each = name === "@";
  const changes = parameterChanges(scope);
  if (changes.length > MOST_SHIFTS) return UNKNOWN;
  for (const change of changes) {
    const [command, operand] = change.words;
    const count = command?.text !== "shift" ? NaN : operand ? Number(literalValue(operand)) : 1;
    const loop = loopAround(change);
    if (loop && loop.start <= at && at < loop.end) {
      // `while (($#)); do source "$1"; shift; done` goes through them all.
      const isStep = change.parent.parent.parent?.parent === loop && count === 1 && at < change.start;
      if (!isStep || each || name !== "1") return UNKNOWN;
      each = true;
    } else if (change.start < at) {
      position += runsConditionally(change) && !followsAssignment(change) ? NaN : count;
    }
  }
  return Number.isInteger(position) ? parameterTemplate(position, each) : UNKNOWN;
}

/** `local name=$1 && shift` always shifts. */
function followsAssignment({ parent }: SimpleCommand): boolean {
  if (parent.type !== "Pipeline" || parent.parent.operators[0]?.text !== "&&") return false;
  const [first] = parent.parent.pipelines[0]?.commands ?? [];
  const assigns = first?.type === "SimpleCommand" && /^(local|declare|)$/.test(first.words[0]?.text ?? "");
  return assigns && !runsConditionally(parent.parent);
}

function loopAround(node: Node): Node | undefined {
  for (let above = node.parent; above && above.type !== "FunctionDefinition"; above = above.parent) {
    if (above.type === "While" || above.type === "For" || above.type === "ArithmeticFor") return above;
  }
  return undefined;
}

function isInProject(template: string): boolean {
  return template.replaceAll(GUESS, "").startsWith(ROOT);
}

/** Branches that set `os=linux` and `os=mac`: the last is no likelier than the others. */
function isChoiceOfName([name = ""]: string[], before: string[]): boolean {
  return /^[\w.-]+$/.test(name) && before.some((other) => !["", name].includes(other.replace(GUESS, "")));
}

function takesEffectAt({ assignment, node }: VariableWrite): number {
  return node.type === "For" ? node.body.start : (assignment ?? node).end;
}

function writtenWords({ assignment, node }: VariableWrite): (Word | undefined)[] | undefined {
  if (assignment)
    return assignment.append || assignment.subscript
      ? undefined
      : (assignment.elements ?? [assignment.value]);
  if (node.type === "For") return node.words;
  return node.type === "ParameterExpansion" ? [node.operand] : undefined;
}

export function pathVariablesOf(top: Scope, context: PathContext): FileFacts["pathVariables"] {
  const names = new Set(top.writes.flatMap(({ name, kind }) => (kind === "loop" ? [] : name)));
  return [...names].flatMap((name): FileFacts["pathVariables"] => {
    const [value, ...others] = context.valuesOf(name, Infinity) ?? [];
    const path = value?.replaceAll(GUESS, "");
    return path && others.length === 0 && /^\$\{\/\}[^$\s]*$/.test(path) ? [[name, path]] : [];
  });
}
