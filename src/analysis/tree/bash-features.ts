import type { Span } from "../../source/span.js";
import type { Node, ParameterExpansion, Script, SimpleCommand, Word } from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";
import {
  isOlder,
  NEW_BUILTINS,
  NEW_COMPLETION_OPTIONS,
  NEW_FLAGS,
  NEW_SETTINGS,
  NEW_SHELL_OPTIONS,
  NEW_TRANSFORMATIONS,
  NEW_VARIABLES,
} from "./bash-additions.js";
import { builtinOptions } from "./builtin-options.js";
import { builtinCall } from "./commands.js";
import { lazy } from "../memo.js";
import { optionChanges } from "./shell-options.js";
import { literalValue } from "./words.js";

export interface Feature extends Span {
  /** Fit to start a sentence: `'declare -A'`, `A negative subscript`. */
  name: string;
  since: string;
}

export interface FeatureUse extends Feature {
  node: Node;
}

/** Does nothing without a `since`, so that a table's answer can be passed straight in. */
type Found = (node: Node, name: string, since: string | undefined, where?: Span) => void;

/** All that the script uses and bash `version` lacks, in order, guarded or not. */
export function newerFeatures(script: Script, version: string): Feature[] {
  return featureUses(script, version).map(({ start, end, name, since }) => ({ start, end, name, since }));
}

export function featureUses(script: Script, version: string): FeatureUse[] {
  const uses: FeatureUse[] = [];
  const found: Found = (node, name, since, { start, end } = node) => {
    if (since && isOlder(version, since)) uses.push({ start, end, name, since, node });
  };
  const associative = lazy(() => associativeArrays(script));
  const negative = (name: string, subscript: Word | undefined): boolean =>
    /^\s*-\s*[1-9]\d*\s*$/.test(subscript?.text ?? "") && !associative().has(name);

  walk(script, {
    Pipeline(pipeline) {
      for (const pipe of pipeline.operators) if (pipe.text === "|&") found(pipeline, "'|&'", "4.0", pipe);
    },
    CaseItem(item) {
      const end = item.terminator;
      if (end && end.text !== ";;") found(item, `'${end.text}'`, "4.0", end);
    },
    Coproc: (node) =>
      found(node, "'coproc'", "4.0", { start: node.start, end: node.start + "coproc".length }),
    Redirect(redirect) {
      const { operator, descriptor = "" } = redirect;
      if (operator === "&>>") found(redirect, "'&>>'", "4.0");
      if (descriptor.startsWith("{")) {
        found(redirect, `'${descriptor}${operator}'`, descriptor.includes("[") ? "4.3" : "4.1");
      }
    },
    Conditional: ({ words }) => testOperators(words, "[[", found),
    SimpleCommand: (command) => builtinFeatures(command, found),
    Assignment(assignment) {
      const name = assignment.name.text;
      found(assignment, name, NEW_SETTINGS.get(name), assignment.name);
      if (negative(name, assignment.subscript)) found(assignment, "Assigning to a negative subscript", "4.3");
      const first = assignment.elements?.[0]?.text;
      if (first && /^["']?\w/.test(first) && declaresAssociative(assignment.parent)) {
        found(assignment, "A list of keys and values without [key]=", "5.1");
      }
    },
    ParameterExpansion(expansion) {
      expansionFeatures(expansion, found);
      if (negative(expansion.name, expansion.subscript)) found(expansion, "A negative subscript", "4.2");
    },
    CommandSubstitution(node) {
      if (script.text.startsWith("${", node.start)) found(node, "'${ command; }'", "5.3");
    },
    SingleQuoted(node) {
      const text = script.text.slice(node.start, node.end);
      if (text.startsWith("$") && hasUnicodeEscape(text)) found(node, "A \\u escape", "4.2");
    },
    Word(word) {
      if (word.text.includes("..") && expandsBraces(word)) sequenceFeatures(word, script, found);
    },
  });
  return uses.sort((a, b) => a.start - b.start);
}

function expansionFeatures(expansion: ParameterExpansion, found: Found): void {
  const { name, prefix, operator = "" } = expansion;
  const operand = expansion.operand?.text ?? "";
  found(expansion, `$${name}`, NEW_VARIABLES.get(name));
  if (/^(,,?|\^\^?)$/.test(operator)) found(expansion, `'\${${name}${operator}}'`, "4.0");
  if (operator === "@") {
    found(expansion, `'\${${prefix ?? ""}${name}@${operand}}'`, NEW_TRANSFORMATIONS.get(operand));
  }
  if (operator === ":" && /^[^?:]*:\s*\(?-\s*(0*[1-9]\d*|\$\{#[^}]+\})\)?\s*$/.test(operand)) {
    found(expansion, "A negative length in a substring", "4.2");
  }
}

const SYNONYMS = new Map(
  Object.entries({ typeset: "declare", local: "declare", readarray: "mapfile", ".": "source" }),
);

function builtinFeatures(command: SimpleCommand, found: Found): void {
  const call = builtinCall(command);
  if (!call) return;
  const { name, args } = call;
  const builtin = SYNONYMS.get(name) ?? name;
  found(command, `'${name}'`, NEW_BUILTINS.get(name), command.words.at(-args.length - 1));
  const { options, operands } = builtinOptions(builtin, args);
  for (const { letter, word, value = "" } of options) {
    // The letters of `kill -KILL` are no options.
    if (name === "kill" && word.text.length > 2) continue;
    found(command, `'${name} -${letter}'`, NEW_FLAGS.get(`${builtin} -${letter}`), word);
    if (letter === "o" && /^comp(lete|gen|opt)$/.test(name)) {
      found(command, `'${name} -o ${value}'`, NEW_COMPLETION_OPTIONS.get(value), word);
    } else if (name === "read" && letter === "t" && /^\d*\.\d+$/.test(value)) {
      found(command, "A fraction in 'read -t'", "4.0", word);
    } else if (name === "read" && letter === "t" && value === "0") {
      found(command, "'read -t 0'", "4.0", word);
    } else if (name === "printf" && letter === "v" && /^\w+\[/.test(value)) {
      found(command, "'printf -v' into an array element", "4.1", word);
    } else if (name === "history" && letter === "d" && /^\d*-\d+$/.test(args[1]?.text ?? "")) {
      found(command, "A range or negative offset in 'history -d'", "5.0", word);
    }
  }
  const letters = options.map(({ letter }) => letter).join("");
  const [first] = operands;
  if (name === "shopt") {
    for (const option of optionChanges(command)) {
      found(command, `The shell option ${option.name}`, NEW_SHELL_OPTIONS.get(option.name), option.word);
    }
  } else if (name === "[" || name === "test") {
    testOperators(args, name, found);
  } else if (name === "printf" && first) {
    formatFeatures(first, operands.length > 1, found);
  } else if (name === "echo" && letters.includes("e")) {
    for (const word of operands) if (printsUnicode(word)) found(word, "A \\u escape", "4.2");
  } else if (name === "local" && first?.text === "-") {
    found(command, "'local -'", "4.4", first);
  } else if (name === "wait" && letters.includes("n") && first) {
    found(command, "'wait -n' with a list of jobs", "5.1", first);
  } else if (name === "unset") {
    for (const word of operands) {
      if (/^\w+\[-[1-9]\d*\]$/.test(literalValue(word) ?? ""))
        found(word, "Unsetting a negative subscript", "4.3");
    }
  }
}

const BEFORE_OPERATOR = new Set(["!", "(", "\\(", "&&", "||", "-a", "-o"]);

function testOperators(words: readonly Word[], test: string, found: Found): void {
  for (const [index, word] of words.entries()) {
    if (word.text !== "-v" && word.text !== "-R") continue;
    const operand = words[index + 1]?.text ?? "]";
    const before = words[index - 1]?.text;
    if ((before && !BEFORE_OPERATOR.has(before)) || /^(\]|!?==?|=~|&&|\|\||\))$/.test(operand)) continue;
    if (word.text === "-R") found(word, `'${test} -R'`, "4.3");
    else if (/^["']?\d+["']?$/.test(operand)) found(word, `'${test} -v' on a positional parameter`, "5.1");
    else if (/^["']?\w+\[/.test(operand)) found(word, `'${test} -v' on an array element`, "4.3");
    else found(word, `'${test} -v'`, "4.2");
  }
}

function formatFeatures(word: Word, hasArguments: boolean, found: Found): void {
  const format = word.text.replaceAll("%%", "");
  if (/%[-\d.]*\([^)]*\)T/.test(format)) {
    if (hasArguments) found(word, "'printf %(…)T'", "4.2");
    else found(word, "'printf %(…)T' without an argument", "4.3");
  }
  const directives = (literalValue(word) ?? "").replace(/%%|%[-\d.]*\([^)]*\)T/g, "");
  if (/%[-\d.*]*Q/.test(directives)) found(word, "'printf %Q'", "5.2");
  if (/%#[-\d.*]*[qQ]/.test(directives)) found(word, "'printf %#q'", "5.3");
  if (/%[-\d.*]*[SC]/.test(directives)) found(word, "A wide-character format in 'printf'", "5.3");
  if (printsUnicode(word)) found(word, "A \\u escape", "4.2");
}

function printsUnicode(word: Word): boolean {
  return hasUnicodeEscape(literalValue(word) ?? "");
}

function hasUnicodeEscape(text: string): boolean {
  return /\\[uU][\da-fA-F]{2}/.test(text.replaceAll("\\\\", ""));
}

function expandsBraces(word: Word): boolean {
  const { parent } = word;
  if (parent.type === "Assignment") return parent.elements?.includes(word) ?? false;
  return parent.type === "SimpleCommand" || parent.type === "For";
}

function sequenceFeatures(word: Word, script: Script, found: Found): void {
  for (const part of word.parts) {
    if (part.type !== "Literal") continue;
    const text = script.text.slice(part.start, part.end);
    if (/(?<!\\)\{(-?\d+\.\.-?\d+|[a-zA-Z]\.\.[a-zA-Z])\.\.-?\d+\}/.test(text)) {
      found(word, "A step in a brace expansion", "4.0");
    } else if (/(?<!\\)\{(-?0\d+\.\.-?\d+|-?\d+\.\.-?0\d+)\}/.test(text)) {
      found(word, "Zero-padding in a brace expansion", "4.0");
    }
  }
}

function declaresAssociative(command: SimpleCommand): boolean {
  return (
    /^(declare|typeset|local|readonly)$/.test(command.words[0]?.text ?? "") &&
    command.words.some((word) => /^-\w*A/.test(word.text))
  );
}

/** In these, `-1` is a key like any other. */
function associativeArrays(script: Script): Set<string> {
  const names = new Set<string>();
  walk(script, {
    SimpleCommand(command) {
      if (!declaresAssociative(command)) return;
      for (const { text } of command.words) names.add(text);
      for (const { name } of command.declarations) names.add(name.text);
    },
  });
  return names;
}
