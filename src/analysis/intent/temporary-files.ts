import type { FunctionDefinition, Node, SimpleCommand, Word } from "../../syntax/nodes.js";
import { isNamedToClean } from "./cleanup.js";
import { builtinCall, commandName, type CommandWord, commandWord, soleCommand } from "../tree/commands.js";
import type { ParsedFile } from "../tree/file.js";
import { addTo, memoizeWeakly } from "../memo.js";
import { enclosingFunction } from "../tree/scope.js";
import { usesInFile } from "../tree/uses-in-file.js";
import { type Scope, scopesOf } from "../tree/variables/scopes.js";
import { flatParts, literalValue, soleExpansion } from "../tree/words.js";

/** A `mktemp` result that nothing in its file is seen to take care of. */
export interface UnremovedTemporary {
  /** Undefined if the name is not kept at all. */
  variable: string | undefined;
  /** The variables that hold it and that other files can see. */
  globals: string[];
  /** Commands from outside the file that are given the name. */
  receivers: string[];
}

const DISPOSES = /^(rm|rmdir|unlink|shred|mv|trash|-delete|--remove(-source)?-files)$/;
const PASSES_ON = /^(echo|printf|trap|eval|set|export|realpath|readlink|dirname|basename)$/;

/** The word `mktemp`, where running it would create something. */
export function mktempWord(command: SimpleCommand): CommandWord | undefined {
  const word = commandWord(command, /^(.*\/)?g?mktemp$/);
  const onlyPrints = ({ text }: Word): boolean => /^(-[dqt]*u|--(dry-run|help|version))/.test(text);
  return word && !command.words.some(onlyPrints) ? word : undefined;
}

export function unremovedTemporary(mktemp: SimpleCommand, file: ParsedFile): UnremovedTemporary | undefined {
  const word = receivingWord(mktemp);
  if (!word || isInManagedDirectory(mktemp, file)) return undefined;
  const scopes = scopesOf(file);
  const owner = enclosingFunction(mktemp);
  const { scopeOf, mentions } = indexOf(file);
  const home = scopeOf.get(owner);
  if (!home) return undefined;
  const parent = word.parent as Node;
  if (parent.type !== "Assignment") {
    const isDropped =
      parent.type === "Redirect" ||
      /^(cd|pushd)$/.test(parent.type === "SimpleCommand" ? (commandName(parent) ?? "") : "");
    return isDropped && !scopes.some(removesSomething)
      ? { variable: undefined, globals: [], receivers: [] }
      : undefined;
  }

  const unremoved: UnremovedTemporary = { variable: parent.name.text, globals: [], receivers: [] };
  const holders = new Set([parent.name.text]);
  for (const name of holders) {
    const isLocal = home.locals.has(name);
    if (!isLocal) unremoved.globals.push(name);
    if (home.writes.some((write) => write.name === name && /n/.test(write.declaration?.flags ?? "")))
      return undefined;
    const seen = mentions.get(name);
    const uses = [...(seen?.get(undefined) ?? []), ...(isLocal ? (seen?.get(home) ?? []) : [])];
    if (uses.some(({ type }) => type === "SimpleCommand")) return undefined;
    // A function that sets a variable and never looks at it again is returning it.
    if (owner && !isLocal && uses.length === 0) return undefined;
    for (const use of uses) if (cleansUp(use, file, holders, unremoved)) return undefined;
  }
  return unremoved;
}

/** The word that `$(mktemp)` stands in, unless the name is also sent elsewhere. */
function receivingWord(mktemp: SimpleCommand): Node | undefined {
  if (mktemp.parent.type !== "Pipeline" || mktemp.parent.commands.length > 1) return undefined;
  const statement = mktemp.parent.parent;
  // Of `mktemp -d || mktemp -d -t name`, the first speaks for both.
  if (
    statement.pipelines
      .slice(0, statement.pipelines.indexOf(mktemp.parent))
      .some(({ commands }) => commands.some((each) => each.type === "SimpleCommand" && mktempWord(each)))
  )
    return undefined;
  const substitution = statement.parent.parent;
  if (substitution.type !== "CommandSubstitution") return undefined;
  return substitution.parent.type === "DoubleQuoted" ? substitution.parent.parent : substitution.parent;
}

/** Below a directory of the program's own, which goes with all that it holds. */
function isInManagedDirectory(mktemp: SimpleCommand, file: ParsedFile): boolean {
  const args = mktemp.words.slice(mktemp.words.findIndex(({ text }) => /mktemp["']?$/.test(text)) + 1);
  const isOwn = (word: Word, index: number): boolean => {
    const value = word.text.replace(/["']/g, "");
    const isDirectory =
      value.includes("/") || /^-\w*p$/.test(args[index - 1]?.text ?? "") || value.startsWith("--tmpdir=");
    const first = flatParts(word).find(
      (part) => part.type !== "Literal" || !part.value.startsWith("--tmpdir="),
    );
    return (
      isDirectory && !!first && !("value" in first) && !/^(--tmpdir=)?\$\{?(TMPDIR|TMP|TEMP)\b/.test(value)
    );
  };
  const { setsTmpdir } = indexOf(file);
  const isTmpdir = /\bTMPDIR=\S*$/.test(file.text.slice(Math.max(0, mktemp.start - 12), mktemp.start));
  return args.some(isOwn) || (setsTmpdir && !isTmpdir);
}

/** `mentions` is keyed by variable, then by the scope that it is local to, if any. */
const indexOf = memoizeWeakly((file: ParsedFile) => {
  const scopes = scopesOf(file);
  const mentions = new Map<string, Map<Scope | undefined, Node[]>>();
  for (const scope of scopes) {
    for (const node of scope.nodes) {
      for (const name of node.type === "ParameterExpansion" ? [node.name] : namesInCode(node)) {
        const byScope = mentions.get(name) ?? new Map<Scope | undefined, Node[]>();
        addTo(byScope, scope.locals.has(name) ? scope : undefined, node);
        mentions.set(name, byScope);
      }
    }
  }
  const setsTmpdir = scopes.some(({ writes }) =>
    writes.some(({ name, assignment }) => name === "TMPDIR" && assignment?.value?.text.includes("mktemp")),
  );
  return { mentions, setsTmpdir, scopeOf: new Map(scopes.map((scope) => [scope.function, scope])) };
});

/** The variables in code that runs later, such as `trap 'rm -f "$name"' EXIT`, or named to a cleaner. */
function namesInCode(node: Node): string[] {
  if (node.type !== "SimpleCommand") return [];
  const values = [...node.assignments, ...node.declarations].flatMap(({ value }) => value ?? []);
  const texts = [...node.words, ...values]
    .flatMap(flatParts)
    .flatMap((part) => ("value" in part ? part.value : []));
  const quoted = texts.flatMap((text) => text.match(/(?<=\$\{?)\w+/g) ?? []);
  return isNamedToClean(commandName(node) ?? "") ? [...quoted, ...texts] : quoted;
}

/** Adds what the use hands the name to, and says whether that settles the matter. */
function cleansUp(use: Node, file: ParsedFile, holders: Set<string>, unremoved: UnremovedTemporary): boolean {
  let above = use.parent;
  while (above && /^(Word|DoubleQuoted|ParameterExpansion)$/.test(above.type)) above = above.parent;
  switch (above?.type) {
    case "Assignment":
      holders.add(above.name.text);
      return false;
    case "For":
      holders.add(above.variable.text);
      return false;
    case "HereDocument":
      return true;
    case "Redirect":
      return above.operator === "<<<";
    case "SimpleCommand":
      break;
    default:
      return false;
  }
  const name = builtinCall(above)?.name;
  if (name === undefined) return soleExpansion(above.words[0]) !== use;
  if (PASSES_ON.test(name) || isNamedToClean(name) || disposes(above) || feedsRemoval(above)) return true;
  const { definitions } = usesInFile(file);
  if (/^(cd|pushd)$/.test(name))
    return scopesOf(file).some((scope) => removesSomething(scope) && scope.reads.has("PWD"));
  for (const word of above.words) {
    const callee = literalValue(word) ?? "";
    const definition = definitions.get(callee);
    if (definition && mayCleanUp(definition, file)) return true;
    if (!definition && /^[A-Za-z_][\w:.-]*$/.test(callee)) unremoved.receivers.push(callee);
  }
  return false;
}

function disposes(command: SimpleCommand): boolean {
  return command.words.some((word) => DISPOSES.test(literalValue(word)?.replace(/^\/.*\//, "") ?? ""));
}

/** `find "$dir" | xargs rm` */
function feedsRemoval({ parent }: SimpleCommand): boolean {
  return (
    parent.type === "Pipeline" &&
    parent.commands.some((each) => each.type === "SimpleCommand" && disposes(each))
  );
}

function removesSomething({ nodes, writes }: Scope): boolean {
  // A command line that is put together first, and run through a wrapper.
  if (writes.some(({ assignment }) => /^["'](sudo )?rm /.test(assignment?.value?.text ?? ""))) return true;
  return nodes.some(
    (node) => node.type === "SimpleCommand" && (disposes(node) || commandName(node) === "trap"),
  );
}

/** It removes things, keeps things in a list, or prints what it is given. */
function mayCleanUp(definition: FunctionDefinition, file: ParsedFile): boolean {
  const scope = indexOf(file).scopeOf.get(definition);
  if (!scope || removesSomething(scope) || scope.writes.some(({ name }) => !scope.locals.has(name)))
    return true;
  const { definitions } = usesInFile(file);
  return scope.nodes.some((node) => {
    if (node.type !== "SimpleCommand" || node.parent.type !== "Pipeline") return false;
    const name = commandName(node) ?? "";
    const prints =
      /^(echo|printf)$/.test(name) &&
      soleCommand(node.parent.parent) === node &&
      node.redirects.every(({ operator }) => operator === ">&");
    return prints || definitions.has(name) || isNamedToClean(name);
  });
}
