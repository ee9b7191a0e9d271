// Whether the author of an import allows for a target that is not there.
import { contains, type Span } from "../../../source/span.js";
import type { Node, Script, SimpleCommand, Word } from "../../../syntax/nodes.js";
import { isNamedToExit } from "../../intent/exits.js";
import { commandName } from "../../tree/commands.js";
import { commandDirectives } from "../../tree/shellcheck-directives.js";
import type { Scope } from "../../tree/variables/scopes.js";
import { flatParts } from "../../tree/words.js";

/** Tells whether ShellCheck's SC1091, which import-resolves stands in for, is disabled for a command. */
export function waivers(script: Script): (command: SimpleCommand) => boolean {
  const firstCode = script.body.statements[0]?.start ?? 0;
  const mentions = script.comments.filter(({ text }) =>
    /^#\s*shellcheck\s[^#]*\bdisable=\S*1091\b/.test(text),
  );
  if (mentions.some(({ start }) => start < firstCode)) return () => true;
  const spans =
    mentions.length > 0 ? commandDirectives(script).filter(({ codes }) => codes.includes(1091)) : [];
  return (command) => spans.some((span) => contains(span, command));
}

/** Tells whether a file tests for a path, or writes to it. */
export function testedPaths(scopes: readonly Scope[]): (word: Word) => boolean {
  const pieces = new Set<string>();
  for (const { nodes } of scopes)
    for (const node of nodes) for (const word of testedOrWritten(node)) pieces.add(lastPiece(word));
  return (word) => pieces.has(lastPiece(word));
}

/** Whether a function tests for a path only to fail aloud without it, as in `[ -f "$1" ] || die "no $1"`. */
export function insistsOn(word: Word, { nodes }: Scope, text: string): boolean {
  return nodes.some((node) => {
    const isTest = testedOrWritten(node).some((tested) => lastPiece(tested) === lastPiece(word));
    const branch = isTest ? whenAbsent(node) : undefined;
    const code = branch ? text.slice(branch.start, branch.end) : "";
    return isNamedToExit(code.replace(/exit 0/g, "")) || /\w.*\breturn [1-9]/s.test(code);
  });
}

/** The code that runs when a test for a file finds none. */
function whenAbsent(test: Node): Span | undefined {
  if ((test.type !== "Conditional" && test.type !== "SimpleCommand") || test.parent.type !== "Pipeline")
    return undefined;
  const isNegated = test.parent.negated || test.words.some(({ text }) => text === "!");
  const list = test.parent.parent;
  const at = list.pipelines.indexOf(test.parent);
  if (list.operators[at]?.text === (isNegated ? "&&" : "||")) return list.pipelines[at + 1];
  const owner = list.parent.parent;
  if (owner.type !== "If") return undefined;
  const branch = owner.branches.find(({ condition }) => condition === list.parent);
  return branch && (isNegated ? branch.body : owner.otherwise);
}

/** `source x 2>/dev/null`, `source x || true`, `source x || source y` and `if source x`. */
export function isFailureExpected(command: SimpleCommand): boolean {
  if (command.redirects.some(({ descriptor, operator }) => descriptor === "2" || operator === "&>"))
    return true;
  if (command.parent.type !== "Pipeline") return false;
  const list = command.parent.parent;
  const at = list.pipelines.indexOf(command.parent);
  const nameAt = (index: number): string => commandName(list.pipelines[index]?.commands[0]) ?? "";
  const isFallback = (index: number, names: RegExp): boolean =>
    names.test(nameAt(index)) || nameAt(index) === nameAt(at);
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
