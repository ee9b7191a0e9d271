import { posix } from "node:path";
import type { Node, SimpleCommand, Word } from "../../../syntax/nodes.js";
import { builtinCall, commandName } from "../../tree/commands.js";
import type { FileFacts, ImportFact } from "../facts.js";
import type { ParsedFile } from "../../tree/file.js";
import { addTo, lazy, memoize } from "../../memo.js";
import { runsConditionally, runsInSubshell } from "../../tree/scope.js";
import type { Scope } from "../../tree/variables/scopes.js";
import type { VariableWrite } from "../../tree/variables/writes.js";
import { flatParts } from "../../tree/words.js";
import type { PathContext } from "./templates.js";
import { GUESS, ROOT, templatesOf, UNKNOWN } from "./templates.js";

export function collectImports(
  file: ParsedFile,
  scopes: readonly Scope[],
): Pick<FileFacts, "imports" | "pathVariables"> {
  const contextOf = pathContexts(file, scopes);
  const [top] = scopes;
  const guardAt = top ? (top.commands.find(isGuard)?.start ?? Infinity) : 0;
  const changesDirectory = lazy(() =>
    scopes.some(({ commands }) =>
      commands.some((command) => /^(cd|pushd)$/.test(commandName(command) ?? "")),
    ),
  );
  const testedText = lazy(() => {
    const pieces: string[] = [];
    for (const { nodes } of scopes)
      for (const node of nodes) for (const word of testedOrWritten(node)) pieces.push(lastPiece(word));
    return pieces.join("\n");
  });

  const imports: ImportFact[] = [];
  for (const scope of scopes) {
    for (const node of scope.commands) {
      for (const { command, word } of importedWords(node, file)) {
        const context = contextOf(scope);
        const targets = templatesOf(word, context).map((target) =>
          command === "source" ? fromWorkingDirectory(target, word.start, context) : target,
        );
        const fact: ImportFact = { start: word.start, end: word.end, command, targets };
        const directive = command === "source" ? directiveAbove(node, file) : undefined;
        if (directive) fact.directive = directive;
        if (scope.function || isInBranch(node) || runsInSubshell(node)) fact.conditional = true;
        if (node.start > guardAt) fact.afterGuard = true;
        const dependsOnDirectory = command === "source" && targets.some((target) => !target.includes(ROOT));
        if (
          isFailureExpected(node) ||
          (command === "source" && testedText().includes(lastPiece(word))) ||
          (dependsOnDirectory && (scope.function !== undefined || changesDirectory()))
        ) {
          fact.optional = true;
        }
        imports.push(fact);
      }
    }
  }
  return {
    imports: imports.sort((a, b) => a.start - b.start),
    pathVariables:
      top && /BASH_SOURCE|\$\{?0|--show-toplevel/.test(file.text) ? pathVariablesOf(top, contextOf(top)) : [],
  };
}

/** A `return` may be a load guard's, but not the one in `source x || return`. */
function isGuard(command: SimpleCommand): boolean {
  if (commandName(command) !== "return") return false;
  const first = command.parent.type === "Pipeline" ? command.parent.parent.pipelines[0] : undefined;
  return !/^(source|\.)$/.test(commandName(first?.commands[0]) ?? "");
}

/** A name without a slash stays as it is, since bash looks for it on `PATH` first. */
function fromWorkingDirectory(target: string, at: number, context: PathContext): string {
  const [directory] = /^[^$/~][^$]*\//.test(target) ? (context.valuesOf("PWD", at) ?? []) : [];
  return directory === undefined ? target : `${directory}/${target}`;
}

function importedWords(node: SimpleCommand, file: ParsedFile): { command: string; word: Word }[] {
  const call = builtinCall(node);
  if (!call) return [];

  const command = call.name === "." ? "source" : call.name;
  const importer =
    command === "source"
      ? { loadsEach: false }
      : file.idioms.importers.find((known) => known.command === command);
  if (!importer) return [];
  const args = call.args.filter(({ text }) => text !== "--");
  return (importer.loadsEach ? args : args.slice(0, 1))
    .filter(
      ({ text }) =>
        command !== "source" || !file.idioms.frameworkSources.some((pattern) => pattern.test(text)),
    )
    .map((word) => ({ command, word }));
}

/** A `for` loop that does nothing but load each of its words is no branch. */
function isInBranch(command: SimpleCommand): boolean {
  const statement = command.parent.type === "Pipeline" ? command.parent.parent : undefined;
  const loop = statement?.parent.parent;
  const loadsEach = loop?.type === "For" && loop.body.statements[0]?.pipelines[0] === command.parent;
  return runsConditionally(loadsEach ? loop : command);
}

function directiveAbove(command: SimpleCommand, { lines }: ParsedFile): string | undefined {
  for (let line = lines.lineAt(command.start) - 1; line > 0 && /^\s*#/.test(lines.text(line)); line--) {
    const path = /^\s*#\s*shellcheck\s(?:.*\s)?source=["']?([^\s"']+)/.exec(lines.text(line))?.[1];
    if (path) return path === "/dev/null" ? undefined : path;
  }
  return undefined;
}

/** `source x 2>/dev/null`, `source x || true`, `source x || source y` and `if source x`. */
function isFailureExpected(command: SimpleCommand): boolean {
  if (command.redirects.some(({ descriptor, operator }) => descriptor === "2" || operator === "&>"))
    return true;
  if (command.parent.type !== "Pipeline") return false;
  const list = command.parent.parent;
  const at = list.pipelines.indexOf(command.parent);
  const isFallback = (index: number, names: RegExp): boolean =>
    names.test(commandName(list.pipelines[index]?.commands[0]) ?? "");
  if (list.operators[at]?.text === "||" && isFallback(at + 1, /^(:|true|source|\.)$/)) return true;
  if (list.operators[at - 1]?.text === "||" && isFallback(at - 1, /^(source|\.)$/)) return true;
  const owner = list.parent.parent;
  return (
    owner.type === "If" &&
    !command.parent.negated &&
    owner.branches.some(({ condition }) => condition === list.parent)
  );
}

/** The paths that a node tests for, or writes to. */
function testedOrWritten(node: Node): Word[] {
  if (node.type === "Redirect") return node.operator.includes(">") ? [node.target] : [];
  if (node.type !== "Conditional" && node.type !== "SimpleCommand") return [];
  const { words } = node;
  if (
    node.type === "SimpleCommand" &&
    /^(cp|mv|ln|touch|tee|curl|wget|install)$/.test(words[0]?.text ?? "")
  ) {
    return words;
  }
  return words.filter((_, index) => index > 0 && /^-[defrsx]$/.test(words[index - 1]?.text ?? ""));
}

/** A path's last name, or the variable that it ends in: enough to tell that a test and an import mean one file. */
function lastPiece(word: Word): string {
  const last = flatParts(word).at(-1);
  if (last?.type === "ParameterExpansion") return `<$${last.name}>`;
  return last && "value" in last
    ? `<${last.value.slice(last.value.lastIndexOf("/") + 1)}>`
    : `<${word.text}>`;
}

const DEEPEST_CHAIN = 32;

/** For each scope, a way to look variables up: its own writes first, then those of the top level. */
function pathContexts(file: ParsedFile, scopes: readonly Scope[]): (scope: Scope) => PathContext {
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
    value = writtenWords(write)?.flatMap((word) => templatesOf(word, contextOf(scope))) ?? [UNKNOWN];
    if (write.kind !== "loop" && (write.kind === "default" || runsConditionally(write.node))) {
      // A branch that follows links or makes a path absolute says less than the value that it started from.
      const before = value.some(isInProject) ? undefined : contextOf(scope).valuesOf(write.name, write.start);
      value = (before?.some(isInProject) ? before : value).map((template) => GUESS + template);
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

function isInProject(template: string): boolean {
  return template.replaceAll(GUESS, "").startsWith(ROOT);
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

function pathVariablesOf(top: Scope, context: PathContext): FileFacts["pathVariables"] {
  const names = new Set(top.writes.flatMap(({ name, kind }) => (kind === "loop" ? [] : name)));
  return [...names].flatMap((name): FileFacts["pathVariables"] => {
    const [value, ...others] = context.valuesOf(name, Infinity) ?? [];
    const path = value?.replaceAll(GUESS, "");
    return path && others.length === 0 && /^\$\{\/\}[^$\s]*$/.test(path) ? [[name, path]] : [];
  });
}
