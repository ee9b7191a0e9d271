import { posix } from "node:path";
import type { SimpleCommand, Word } from "../../../syntax/nodes.js";
import { WELL_KNOWN_PROGRAMS } from "../../intent/programs.js";
import { lazy } from "../../memo.js";
import { builtinCall, BUILTINS, commandName } from "../../tree/commands.js";
import type { ParsedFile } from "../../tree/file.js";
import { runsConditionally, runsInSubshell } from "../../tree/scope.js";
import { isBats } from "../../tree/shebang.js";
import type { Scope } from "../../tree/variables/scopes.js";
import { isCommandName, isSpread, valueStart } from "../calls/arguments.js";
import type { FileFacts, ImportFact, ImportManner, PathArgument, PathCall } from "../facts.js";
import { insistsOn, isFailureExpected, testedPaths, waivers } from "./optional.js";
import { pathContexts, pathVariablesOf } from "./path-context.js";
import type { PathContext } from "./templates.js";
import { BATS_LOAD, firstOfEach, GUESS, hasParameter, isRelative, ROOT, templatesOf } from "./templates.js";

export function collectImports(
  file: ParsedFile,
  scopes: readonly Scope[],
): Pick<FileFacts, "imports" | "runs" | "pathVariables"> & { pathCalls: PathCall[] } {
  const contextOf = pathContexts(file, scopes);
  const [top] = scopes;
  const changesDirectory = lazy(() =>
    scopes.some(({ commands }) =>
      commands.some((command) => /^(cd|pushd)$/.test(commandName(command) ?? "")),
    ),
  );
  const isTested = lazy(() => testedPaths(scopes));
  const isWaived = waivers(file.script);

  const imports: ImportFact[] = [];
  const pathCalls: PathCall[] = [];
  const runs = new Set<string>();
  for (const scope of scopes) {
    const context = contextOf(scope);
    const guardAt = scope.commands.find(isGuard)?.start ?? Infinity;
    const mannerOf = (node: SimpleCommand): ImportManner => {
      const manner: ImportManner = {};
      if (scope.function || isInBranch(node) || runsInSubshell(node)) manner.conditional = true;
      if (node.start > guardAt || (scope.function && isInBranch(node))) manner.afterGuard = true;
      if (isWaived(node) || isFailureExpected(node)) manner.optional = true;
      return Object.assign(manner, directivesAbove(node, file));
    };

    for (const node of scope.commands) {
      for (const target of scriptsRunBy(node, context)) runs.add(target);
      const imported = importedWords(node, file);
      for (const { command, word } of imported) {
        const fact: ImportFact = {
          start: word.start,
          end: word.end,
          command,
          targets: templatesOf(word, context),
          ...mannerOf(node),
        };
        imports.push(fact);
        if (command === BATS_LOAD) fact.targets = fact.targets.map((target) => besideTest(target, file));
        if (command !== "source") continue;
        if (isSpread(word)) fact.targets = fact.targets.slice(0, 1).map(firstOfEach);
        fact.targets = fact.targets.map((target) => fromWorkingDirectory(target, word.start, context));
        const isAllowedFor =
          isTested()(word) && !(fact.targets.some(hasParameter) && insistsOn(word, scope, file.text));
        if (isAllowedFor || (fact.targets.some(isRelative) && (scope.function || changesDirectory())))
          fact.optional = true;
      }

      const call = imported.length === 0 ? pathCallOf(node, context) : undefined;
      if (!call) continue;
      pathCalls.push(Object.assign(call, mannerOf(node)));
      // A test may hand a loader a file that is not there, to see it fail.
      if ((file.role === "test" && scope.function) || node.words.slice(1).some(isTested()))
        call.optional = true;
    }
  }
  return {
    imports: imports.sort((a, b) => a.start - b.start),
    pathCalls,
    runs: [...runs],
    pathVariables:
      top && /BASH_SOURCE|\$\{?0|--show-toplevel/.test(file.text) ? pathVariablesOf(top, contextOf(top)) : [],
  };
}

/** `"$dir/x.sh"` or `bash x.sh`, also after `exec` and its kin. */
function scriptsRunBy({ words }: SimpleCommand, context: PathContext): string[] {
  const at = words.findIndex(
    ({ text }) => !/^(exec|command|sudo|nohup|env|-\w+|\w+=.*|(\S*\/)?(ba)?sh)$/.test(text),
  );
  const word = words[at];
  const isGivenToShell = words.slice(0, Math.max(0, at)).some(({ text }) => text.endsWith("sh"));
  if (
    !word ||
    !(isGivenToShell || /[/$]/.test(word.text)) ||
    words.slice(0, at).some(({ text }) => /^-\w*[nvV]$/.test(text))
  )
    return [];
  return templatesOf(word, context).filter(
    (target) => /^[^/\s]\S*\w$/.test(target) && (isGivenToShell || target.includes("/")),
  );
}

/** A Bats file, or what could be one of its helpers. */
function mayUseBats({ path, shebang, role }: ParsedFile): boolean {
  return isBats(path, shebang) || (role === "test" && path.endsWith(".bash"));
}

/** Bats looks in the folder of the test, which a helper need not share. */
function besideTest(target: string, { path, shebang }: ParsedFile): string {
  if (!isRelative(target)) return target;
  return `${isBats(path, shebang) ? "" : GUESS}${ROOT}/${posix.dirname(path)}/${target}`;
}

/** Whether the command is a loader shows only in the project phase, so any call that could be an import is kept. */
function pathCallOf(node: SimpleCommand, context: PathContext): PathCall | undefined {
  const [first, ...words] = node.words;
  const name = words.length > 0 ? commandName(node) : undefined;
  if (!first || !name || BUILTINS.has(name) || WELL_KNOWN_PROGRAMS.has(name) || !isCommandName(name))
    return undefined;
  const args = words.map((word): PathArgument | null => {
    const targets = templatesOf(word, context);
    const { start, end } = word;
    if (isSpread(word)) return { start, end, targets, spread: true };
    return targets.length > 0 && targets.every(mayBePath) ? { start, end, targets } : null;
  });
  return args.some(Boolean) ? { name, start: valueStart(first, name), args } : undefined;
}

function mayBePath(template: string): boolean {
  if (/^-|[\s=%]/.test(template)) return false;
  return hasParameter(template) || /[A-Za-z*]/.test(template.replace(/\$\{[^}]*\}/g, ""));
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

  const [first] = call.args;
  if (first && /^(load|bats_load_library)$/.test(call.name) && mayUseBats(file))
    return [{ command: call.name === "load" ? BATS_LOAD : call.name, word: first }];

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

/** What a `source=` directive says of an import: where its target is, or that it is not to be looked for. */
function directivesAbove(command: SimpleCommand, { lines }: ParsedFile): ImportManner {
  const manner: ImportManner = {};
  for (let line = lines.lineAt(command.start) - 1; line > 0 && /^\s*#/.test(lines.text(line)); line--) {
    const path = /^\s*#\s*shellcheck\s(?:.*\s)?source=["']?([^\s"']+)/.exec(lines.text(line))?.[1];
    if (path === "/dev/null") manner.optional = true;
    if (path && path !== "/dev/null") manner.directive ??= path;
  }
  return manner;
}
