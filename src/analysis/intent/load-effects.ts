import type {
  AndOrList,
  Command,
  FunctionDefinition,
  If,
  List,
  Pipeline,
  Script,
  SimpleCommand,
} from "../../syntax/nodes.js";
import { traverse } from "../../syntax/walk.js";
import { isNamedToDeclare, isNamedToImport, seemsToDefine } from "./command-names.js";
import { builtinCall, commandName, DECLARATION_BUILTINS } from "../tree/commands.js";
import type { Idioms } from "../project/idioms.js";
import { firstOnlyWhenRun, mainCondition, returnsWhenSourced } from "../tree/main-guard.js";
import { nameMatcher } from "./names.js";
import { runsConditionally } from "../tree/scope.js";
import { optionChanges } from "../tree/shell-options.js";
import { literalValue, soleExpansion } from "../tree/words.js";

/** A command that a file runs as it loads, beyond defining, assigning, testing and importing. */
export interface LoadEffect {
  command: SimpleCommand;
  /** A `probe` is run for its status, to choose what to define or whether to load at all. */
  kind: "option" | "trap" | "directory" | "print" | "exit" | "probe" | "command";
  /** Behind a `BASH_SOURCE` main guard, so not run when the file is sourced. */
  onlyWhenRun: boolean;
  /** In a branch that gives up loading, such as the message before a `return 1`. */
  refusing: boolean;
}

interface Place {
  onlyWhenRun: boolean;
  refusing: boolean;
  tested: boolean;
}

interface Scan {
  script: Script;
  idioms: Idioms;
  effects: LoadEffect[];
}

const ANYWHERE: Place = { onlyWhenRun: false, refusing: false, tested: false };

const DECLARATIVE = new Set([
  ...DECLARATION_BUILTINS,
  ...". source : true false [ test type hash which unset let alias unalias complete".split(" "),
  ..."return break continue read mapfile readarray".split(" "),
]);

const CHANGES_THINGS =
  /^(mkdir|touch|rm|rmdir|cp|mv|ln|chmod|chown|install|tee|curl|wget|sudo|make|umask|exec)$/;

const KINDS = new Map<string, LoadEffect["kind"]>([
  ["trap", "trap"],
  ["cd", "directory"],
  ["pushd", "directory"],
  ["popd", "directory"],

  ["exit", "exit"],
]);

export function loadEffects(script: Script, idioms: Idioms): LoadEffect[] {
  const scan: Scan = { script, idioms, effects: [] };
  scanList(script.body, undefined, scan);
  return scan.effects;
}

/** The same for the body of a function that the file calls as it loads. */
export function effectsOfCalling({ body }: FunctionDefinition, script: Script, idioms: Idioms): LoadEffect[] {
  const scan: Scan = { script, idioms, effects: [] };
  if (body.type === "BraceGroup") scanList(body.body, undefined, scan);
  else scanCommand(body, ANYWHERE, scan);
  return scan.effects;
}

function scanList(list: List, outer: Place | undefined, scan: Scan): void {
  let onlyWhenRun = outer?.onlyWhenRun ?? false;
  // Braces around a whole script make bash read it all first, and their last `exit` refuses nothing.
  const isWrapping = list.parent.type === "BraceGroup" && !runsConditionally(list.parent);
  const refusing =
    !!outer && (outer.refusing || (!isWrapping && givesUp(list.statements.at(-1)?.pipelines[0])));
  for (const statement of list.statements) {
    const guarded = firstOnlyWhenRun(statement, scan.script) ?? Infinity;
    const lastGivingUp = statement.pipelines.findLastIndex(givesUp);
    const lastDependent = statement.pipelines.findLastIndex(
      (next, index) => index > 0 && dependsOnTest(next, scan.idioms),
    );
    for (const [index, pipeline] of statement.pipelines.entries()) {
      const here = {
        onlyWhenRun: onlyWhenRun || index >= guarded,
        refusing: refusing || (index > 0 && index <= lastGivingUp),
        tested: !!outer?.tested || index < lastDependent,
      };
      for (const command of pipeline.commands) scanCommand(command, here, scan);
    }
    onlyWhenRun ||= returnsWhenSourced(statement, scan.script);
  }
}

function scanCommand(command: Command, place: Place, scan: Scan): void {
  switch (command.type) {
    case "SimpleCommand": {
      const kind = effectOf(command, scan.idioms);
      const { tested, ...where } = place;
      const isPiped = command.parent.type === "Pipeline" && command.parent.commands.at(-1) !== command;
      const mayProbe =
        kind === "print" ? isPiped : kind === "command" && !CHANGES_THINGS.test(commandName(command) ?? "");
      if (kind) scan.effects.push({ command, kind: tested && mayProbe ? "probe" : kind, ...where });
      return;
    }
    case "If":
      return scanIf(command, place, scan);
    case "While":
      scanList(command.condition, { ...place, tested: true }, scan);
      return scanList(command.body, place, scan);
    case "Case":
      for (const item of command.items) scanList(item.body, place, scan);
      return;
    case "Coproc":
      return scanCommand(command.body, place, scan);
    case "BraceGroup":
    case "Subshell":
    case "For":
    case "ArithmeticFor":
      return scanList(command.body, place, scan);
  }
}

function scanIf({ branches, otherwise }: If, place: Place, scan: Scan): void {
  let rest = place;
  for (const { condition, body } of branches) {
    const whenRun = mainCondition(condition, scan.script);
    scanList(condition, { ...rest, tested: true }, scan);
    scanList(body, whenRun === "succeeds" ? { ...rest, onlyWhenRun: true } : rest, scan);
    if (whenRun === "fails") rest = { ...rest, onlyWhenRun: true };
  }
  if (otherwise) scanList(otherwise, rest, scan);
}

function effectOf(command: SimpleCommand, idioms: Idioms): LoadEffect["kind"] | undefined {
  if ((command.words.length === 0 || commandName(command) === ":") && writesFile(command)) return "command";
  if (command.words.length === 0) return undefined;
  const first = literalValue(command.words[1]);
  if (commandName(command) === "command" && /^-p?[vV]$/.test(first ?? "")) return undefined;
  const name = builtinCall(command)?.name;
  if (name === undefined) return isComputedDeclaration(command) ? undefined : "command";
  if (name === "read" && command.words.some(({ text }) => /^-[ers]*p$/.test(text))) return "command";
  if (DECLARATIVE.has(name) || isImport(command, idioms) || nameMatcher(idioms.topLevelCommands)(name)) {
    return undefined;
  }
  if (isNamedToImport(name) && command.words.length === 2) return undefined;
  if (name === "set" || name === "shopt") return optionChanges(command).length > 0 ? "option" : undefined;
  if (name === "printf" && first === "-v") return undefined;
  // How object frameworks spell an assignment: `server.port = 80`.
  if (first === "=" && name.includes(".")) return undefined;
  if (
    name === "eval" &&
    seemsToDefine(
      command.words
        .slice(1)
        .map(({ text }) => text)
        .join(" "),
    )
  )
    return undefined;
  if (name === "echo" || name === "printf") {
    return command.redirects.some(({ operator }) => /^>[>|]?$/.test(operator)) ? "command" : "print";
  }
  return KINDS.get(name) ?? "command";
}

/** `$DECLARE -A cache`, where the builtin and its flags depend on the shell. */
function isComputedDeclaration({ words }: SimpleCommand): boolean {
  const variable = soleExpansion(words[0])?.name ?? "";
  return words.length > 1 && isNamedToDeclare(variable);
}

/** `: >log` empties a file. */
function writesFile({ redirects }: SimpleCommand): boolean {
  return redirects.some(
    ({ operator, target }) => /^>[>|]?$/.test(operator) && !/^"?\/dev\//.test(target.text),
  );
}

/** `source`, a framework's importer, or the runtime's `require`. */
export function isImport(command: Command | undefined, idioms: Idioms): boolean {
  const name = builtinCall(command)?.name;
  if (name === "source" || name === "." || name === "require") return true;
  return idioms.importers.some((importer) => importer.command === name);
}

/** Whether the pipeline is `return` or `exit`, or a group that ends in one. */
function givesUp(pipeline: Pipeline | undefined): boolean {
  const command = pipeline?.commands[0];
  if (command?.type === "BraceGroup") return givesUp(command.body.statements.at(-1)?.pipelines[0]);
  return ["return", "exit"].includes(commandName(command) ?? "");
}

/** What follows `probe &&` or `probe ||`: a return, a definition, an assignment or an import. */
function dependsOnTest(pipeline: Pipeline, idioms: Idioms): boolean {
  const command = pipeline.commands[0];
  if (command?.type === "BraceGroup") {
    const last = command.body.statements.at(-1)?.pipelines[0];
    return !!last && dependsOnTest(last, idioms);
  }
  if (command?.type !== "SimpleCommand") return command?.type === "FunctionDefinition";
  return ![":", "true"].includes(commandName(command) ?? "") && effectOf(command, idioms) === undefined;
}

/**
 * Whether loading the file a second time can stop early: it has a `return` outside its functions,
 * or all it imports stands under a test of a variable or function that it goes on to define.
 */
export function hasLoadGuard(script: Script): boolean {
  let returns = false;
  traverse(script, (node) => {
    if (node.type === "SimpleCommand" && commandName(node) === "return") returns = true;
    return !["FunctionDefinition", "Subshell", "SimpleCommand"].includes(node.type);
  });
  return returns || script.body.statements.some((statement) => wrapsOnce(statement, script));
}

/** `if [ -z "$LOADED" ]; then LOADED=1; …; fi` */
function wrapsOnce(statement: AndOrList, script: Script): boolean {
  const command = statement.pipelines[0]?.commands[0];
  const condition = command?.type === "If" ? command.branches[0]?.condition : statement.pipelines[0];
  if (!condition) return false;
  const tested = new Set(script.text.slice(condition.start, condition.end).match(/[A-Za-z_]\w*(::\w+)*/g));
  let defines = false;
  let imports = false;
  traverse(statement, (node) => {
    if (node.type === "SimpleCommand") imports ||= [".", "source"].includes(commandName(node) ?? "");
    if (node.type !== "Assignment" && node.type !== "FunctionDefinition") return true;
    defines ||= node.start >= condition.end && tested.has(node.name.text);
    return false;
  });
  return defines && imports;
}
