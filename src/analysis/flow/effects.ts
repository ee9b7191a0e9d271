import type { Span } from "../../source/span.js";
import type { Node, ParameterExpansion, Redirect, SimpleCommand, Word } from "../../syntax/nodes.js";
import { outline } from "../project/calls/code-strings.js";
import { builtinCall, commandName, DECLARATION_BUILTINS } from "../tree/commands.js";
import { optionChanges } from "../tree/shell-options.js";
import { arithmeticNames } from "../tree/variables/arithmetic.js";
import { isVariableName, readsOf } from "../tree/variables/reads.js";
import { declarationOf, targetWords, type VariableWrite } from "../tree/variables/writes.js";
import { literalValue, soleExpansion } from "../tree/words.js";
import type { Effect, Use } from "./graph.js";

export type Placed = [effect: Effect, where: Span];

const LONGEST_VALUE = 20;

export function allowsForAbsence({ operator }: ParameterExpansion): boolean {
  return /^:?[-+=]$/.test(operator ?? "");
}

/** What an expansion reads, apart from what its subscript and operand expand. */
export function expansionEffects(expansion: ParameterExpansion): Placed[] {
  const { name, prefix, subscript, operator, operand } = expansion;
  if (name === "?") return [[{ effect: "use-status" }, expansion]];
  const listsNames = prefix === "!" && !subscript && (operator === "*" || operator === "@") && !operand?.text;
  if (listsNames || !/^([A-Za-z_]\w*|[1-9]\d*|[@*#])$/.test(name)) return [];
  return [
    [{ effect: "read", name, use: useOf(expansion) }, expansion],
    ...(subscript ? mentionsIn(subscript) : []),
    ...(operator === ":" && operand ? arithmeticReads(operand) : []),
  ];
}

function useOf(expansion: ParameterExpansion): Use {
  if (allowsForAbsence(expansion)) return "guarded";
  if (expansion.operator?.endsWith("?")) return "demanded";
  if (expansion.subscript?.text === "@" || expansion.subscript?.text === "*") return "elements";
  const word = expansion.parent.type === "DoubleQuoted" ? expansion.parent.parent : expansion.parent;
  const test = word.parent;
  if (test.type !== "Conditional" && test.type !== "SimpleCommand") return "value";
  if (test.type === "SimpleCommand" && !/^(\[|test)$/.test(commandName(test) ?? "")) return "value";
  const at = test.words.indexOf(word as Word);
  const [before, after] = [test.words[at - 1]?.text, test.words[at + 1]?.text];
  const isAlone = /^(|\[|test|!|\(|&&|\|\|)$/.test(before ?? "") && /^(|\]|\)|&&|\|\|)$/.test(after ?? "");
  return before === "-z" || before === "-n" || isAlone ? "emptiness" : "value";
}

/** A bare name in a subscript is a variable only if the array is not associative. */
export function mentionsIn(subscript: Word): Placed[] {
  return arithmeticNames(subscript).map((found) => [
    { effect: "read", name: found.name, use: "mention" },
    found,
  ]);
}

export function arithmeticReads(expression: Word): Placed[] {
  const { text, start } = expression;
  return arithmeticNames(expression)
    .filter(({ read }) => read)
    .map((found) => {
      const isKey = /\[["']?$/.test(text.slice(Math.max(0, found.start - start - 2), found.start - start));
      return [{ effect: "read", name: found.name, use: isKey ? "mention" : "arithmetic" }, found];
    });
}

/** The variables that a command names without expanding them, as in `[[ -v name ]]`. */
export function commandMentions(command: Node): Placed[] {
  return readsOf(command).map((name) => [{ effect: "read", name, use: "mention" }, command]);
}

export function writeEffects(write: VariableWrite): Placed[] {
  const { name, kind, assignment, declaration, node } = write;
  const effects: Placed[] = [];
  let valueWord: Word | undefined;
  if (declaration) {
    const implied = declaration.builtin === "readonly" ? "r" : declaration.exported ? "x" : "";
    const flags = declaration.flags.includes(implied) ? declaration.flags : declaration.flags + implied;
    const { local, builtin } = declaration;
    const isScoped = !local && /^(declare|typeset)$/.test(builtin) && !flags.includes("g");
    effects.push([
      { effect: "declare", name, local, flags, ...(isScoped && { localToLoader: true }) },
      write,
    ]);
    // In `local "name=$1"`, the assignment is a plain word.
    const hasValue = (word: Word): boolean =>
      word.start <= write.start && write.end <= word.end && word.text.includes("=");
    valueWord = !assignment && node.type === "SimpleCommand" ? node.words.find(hasValue) : undefined;
    if (!assignment && !valueWord) return effects;
  }
  const effect: Effect = { effect: "write", name, how: kind };
  if (assignment?.append || assignment?.subscript) effect.partly = true;
  else if (assignment?.elements?.length === 0) effect.constant = true;
  else if (valueWord && literalValue(valueWord) !== undefined) effect.constant = true;
  else if (assignment && !assignment.elements) {
    const value = assignment.value ? literalValue(assignment.value) : "";
    const copied = soleExpansion(assignment.value);
    if (value !== undefined) effect.constant = true;
    if (value !== undefined && value.length <= LONGEST_VALUE) effect.value = value;
    if (copied && !copied.prefix && !copied.subscript && /^(:?[-?])?$/.test(copied.operator ?? ""))
      effect.from = copied.name;
  }
  return [...effects, [effect, write]];
}

/** Whether a builtin fails only if something is wrong beyond what a script can test for. */
export function alwaysSucceeds({ redirects }: SimpleCommand, name: string, args: Word[]): boolean {
  if (name === ":" || name === "true" || name === "echo") return true;
  // Whoever silences its errors expects some, as in `declare -A table 2>/dev/null || …`.
  if (redirects.some(({ descriptor, operator }) => descriptor === "2" || operator === "&>")) return false;
  if (DECLARATION_BUILTINS.has(name)) return !args.some(({ text }) => /^-\w*[pfF]/.test(text));
  // A format that is computed, or that converts a number, can be refused.
  if (name === "printf") return /^([^%]|%[-.\d]*[sbq%])*$/.test(formatIn(args) ?? "%");
  return name === "unset" || name === "set" || name === "trap";
}

function formatIn(args: Word[]): string | undefined {
  const first = args[0]?.text;
  return literalValue(args[first === "-v" ? 2 : first === "--" ? 1 : 0]);
}

/** `{name}>file` opens a descriptor and puts its number in the variable; `{name}>&-` closes that one. */
export function descriptorEffects({ descriptor, target, start }: Redirect): Placed[] {
  const name = /^\{(\w+)\}$/.exec(descriptor ?? "")?.[1];
  if (name === undefined) return [];
  const effect: Effect =
    target.text === "-"
      ? { effect: "read", name, use: "mention" }
      : { effect: "write", name, how: "argument" };
  return [[effect, { start: start + 1, end: start + 1 + name.length }]];
}

/** What a builtin does to the shell, beyond the variables that `writesOf` finds. */
export function builtinEffects(command: SimpleCommand): Placed[] {
  const call = builtinCall(command);
  // `$(generator)` as a command runs whatever is printed, which is a way to declare variables.
  if (!call && command.words[0]?.parts[0]?.type === "CommandSubstitution")
    return [[{ effect: "unknown", touches: "variables" }, command]];
  if (!call) return [];
  const { name, args } = call;
  const unknown = (touches: "anything" | "variables" | "options", when = true): Placed[] =>
    when ? [[{ effect: "unknown", touches }, command]] : [];
  const hasComputedName = ({ text }: Word): boolean => /^[^=[]*[$`]/.test(text);
  switch (name) {
    case "eval":
      return unknown("anything");
    case "trap":
      return trapEffects(command, args);
    case "set":
    case "shopt": {
      const changes = optionChanges(command).map(({ name, on, word }): Placed => [
        { effect: "option", name, on },
        word,
      ]);
      const operands = args.findIndex(({ text }) => text === "--");
      return [
        ...changes,
        ...unknown("options", args.slice(0, operands === -1 ? undefined : operands).some(hasComputedName)),
      ];
    }
    case "unset":
      if (args.some(({ text }) => text === "-f")) return [];
      return args.flatMap((word): Placed[] => {
        const variable = literalValue(word);
        return isVariableName(variable) ? [[{ effect: "unset", name: variable }, word]] : [];
      });
    default:
      if (name === "local" && args.some(({ text }) => text === "-"))
        return [[{ effect: "declare", name: "-", local: true, flags: "" }, command]];
      if (DECLARATION_BUILTINS.has(name))
        return unknown("variables", declarationOf(command) !== undefined && args.some(hasComputedName));
      return unknown("variables", targetWords(call).some(hasComputedName));
  }
}

function trapEffects(command: SimpleCommand, args: Word[]): Placed[] {
  const operands = args[0]?.text === "--" ? args.slice(1) : args;
  const [first] = operands;
  if (!first || /^-[lp]/.test(first.text)) return [];
  const action = operands.length > 1 ? outline(first) : "-";
  const signals = (operands.length > 1 ? operands.slice(1) : operands).flatMap((word) => {
    const signal = literalValue(word)?.toUpperCase().replace(/^SIG/, "");
    return signal === "0" ? "EXIT" : (signal ?? []);
  });
  const reads = [
    ...new Set(Array.from(action.matchAll(/\$\{?[#!]?([A-Za-z_]\w*)/g), ([, name = ""]) => name)),
  ].filter((name) => !new RegExp(`\\b${name}=`).test(action));
  return [[{ effect: "trap", signals, reads, resets: action === "-" || action === "" }, command]];
}
