import { posix } from "node:path";
import type { CommandSubstitution, ParameterExpansion, Word, WordPart } from "../../../syntax/nodes.js";
import { builtinCall } from "../../tree/commands.js";
import { flatParts, literalValue, soleExpansion } from "../../tree/words.js";

/*
 * A path template is a path as far as one file's text shows it. It may hold `*`, `${NAME}` for a variable that
 * the file does not set, and these:
 */

/** The project root. */
export const ROOT = "${/}";
/** Any text. */
export const UNKNOWN = "${}";
/** At the very start: the rest is only likely, as a default value is. */
export const GUESS = "${?}";

/** What `bashlint runtime path` prints. */
export const RUNTIME_PATH = "${:}";

/** In a function: the file that calls it, as `${BASH_SOURCE[1]}` gives it. */
export const CALLER = "${^}";

/** In a function: `${2}` is its second argument, and `${2+}` is each from the second on. */
export const PARAMETER = /\$\{(\d+)(\+?)\}/g;

export function parameterTemplate(position: number, each: boolean): string {
  return `\${${position}${each ? "+" : ""}}`;
}

export function hasParameter(template: string): boolean {
  return /\$\{\d/.test(template);
}

/** Where only one word of `"$@"` is used. */
export function firstOfEach(template: string): string {
  return template.replace("+}", "}");
}

/** Whether what it means depends on the working directory. */
export function isRelative(template: string): boolean {
  return /^[^$/~]/.test(template);
}

/** The `command` of an import by Bats' `load`, which tries the ending `.bash` first. */
export const BATS_LOAD = "bats load";

const MOST_TEMPLATES = 64;
const LONGEST_TEMPLATE = 1024;

export interface PathContext {
  /** The file, from the project root. */
  path: string;
  /** Whether `$0` is this file, and not some script that loads it. */
  isProgram: boolean;
  /** What a variable holds at this offset; undefined if the file does not set it. */
  valuesOf(name: string, at: number): string[] | undefined;
}

/** The paths that a word can stand for. */
export function templatesOf(word: Word | undefined, context: PathContext): string[] {
  let templates = [""];
  for (const part of word ? flatParts(word) : []) {
    const endings = partTemplates(part, context);
    templates = templates.flatMap((head) => endings.map((ending) => head + ending)).slice(0, MOST_TEMPLATES);
  }
  return templates.map(joined);
}

/** Tidies a template that was put together from others. */
export function joined(template: string): string {
  if (template.length > LONGEST_TEMPLATE) return UNKNOWN;
  // `$PWD/$self` makes a path absolute that is already known from the root.
  const path = template.slice(Math.max(0, template.lastIndexOf(ROOT)));
  return template.includes(GUESS) ? GUESS + path.replaceAll(GUESS, "") : path;
}

function partTemplates(part: WordPart, context: PathContext): string[] {
  switch (part.type) {
    case "Literal":
      return part.parent.type === "Word" ? expandBraces(part.value) : [part.value];
    case "SingleQuoted":
      return [part.value];
    case "ParameterExpansion":
      return expansionTemplates(part, context);
    case "CommandSubstitution":
      return outputTemplates(part, context);
    default:
      return [UNKNOWN];
  }
}

function expandBraces(text: string): string[] {
  const [, before, choices, after] = /^([^{}]*)\{([^{}]*,[^{}]*)\}([^{}]*)$/.exec(text) ?? [];
  return (
    choices?.split(",").map((choice) => `${before}${choice}${after}`) ?? [text.replace(/\{.*\}/, UNKNOWN)]
  );
}

function expansionTemplates(expansion: ParameterExpansion, context: PathContext): string[] {
  const { name, operator, operand } = expansion;
  if (expansion.prefix) return [UNKNOWN];
  const known = variableTemplates(expansion, context);
  const values = known ?? [/^[A-Za-z_]/.test(name) && !expansion.subscript ? `\${${name}}` : UNKNOWN];
  if (operator === undefined || /^:?\?$/.test(operator)) return values;
  if (/^:?[-=]$/.test(operator)) {
    if (known && operand?.text && known.some(hasParameter)) return known.map((value) => GUESS + value);
    if (known || !operand?.text) return values;
    const defaults = templatesOf(operand, context);
    return defaults.map((fallback) => (fallback.includes(ROOT) ? GUESS + fallback : (values[0] ?? UNKNOWN)));
  }
  if (/^%%?$/.test(operator) && isOwnBaseName(expansion)) return values.map((value) => `${parentOf(value)}/`);
  const pattern = operator === "%" ? literalValue(operand) : undefined;
  if (pattern === "/") return values;
  if (pattern === undefined || !/^(\/\*)+$/.test(pattern)) return [UNKNOWN];
  // What `%/*` strips depends on how the path was spelt, so only the first step up is certain.
  const levels = pattern.length / 2;
  return values.map((value) => (levels > 1 ? GUESS : "") + parentOf(value, levels));
}

/** Whether what is stripped is the value's own last name, as in `${0%$(basename "$0")}` and `${0%${0##…}}`. */
function isOwnBaseName({ name, operand }: ParameterExpansion): boolean {
  const bare = operand?.text.replace(/["{}]|\[0\]|-- /g, "").replace(/^`(.*)`$/, "$$($1)");
  return bare === `$(basename $${name})` || bare === `$${name}##*/`;
}

function variableTemplates(expansion: ParameterExpansion, context: PathContext): string[] | undefined {
  const self = `${ROOT}/${context.path}`;
  const subscript = expansion.subscript?.text;
  if (expansion.name === "0") {
    return context.valuesOf("BASH_ARGV0", expansion.start) ?? [context.isProgram ? self : GUESS + self];
  }
  if (expansion.name === "BASH_SOURCE")
    return [subscript === undefined || subscript === "0" ? self : subscript === "1" ? CALLER : UNKNOWN];
  if (subscript !== undefined && subscript !== "@") return undefined;
  return context.valuesOf(expansion.name, expansion.start);
}

function parentOf(template: string, levels = 1): string {
  const slash = template.lastIndexOf("/");
  const endsInName = slash > 0 && /^[^${}]*[^${}.]$/.test(template.slice(slash + 1));
  const parent = endsInName ? template.slice(0, slash) : `${template}/..`;
  return levels > 1 ? parentOf(parent, levels - 1) : parent;
}

/** What `$(dirname …)`, `$(realpath …)`, `$(cd … && pwd)` and their kin print. */
function outputTemplates({ body, start }: CommandSubstitution, context: PathContext): string[] {
  let directory: string[] | undefined;
  for (const pipeline of body.statements.flatMap(({ pipelines }) => pipelines)) {
    const call = pipeline.commands.length === 1 ? builtinCall(pipeline.commands[0]) : undefined;
    if (!call) {
      const [command] = pipeline.commands;
      if (command?.type === "SimpleCommand" && command.words.length === 0) continue;
      break;
    }
    const operands = call.args.filter(({ text }) => !text.startsWith("-"));
    const paths = (): string[] => (operands.length === 1 ? templatesOf(operands[0], context) : [UNKNOWN]);
    const from = directory?.[0];
    const absolute = (): string[] =>
      paths().map((path) => (from && /^[^$/~]/.test(path) ? `${from}/${path}` : path));
    switch (posix.basename(call.name)) {
      case "cd":
      case "pushd":
        directory = absolute();
        break;
      case "pwd":
        return directory ?? context.valuesOf("PWD", start) ?? [UNKNOWN];
      case "dirname":
        return paths().map((path) => parentOf(path));
      case "realpath":
      case "grealpath":
      case "readlink":
      case "greadlink":
        return absolute();
      case "echo":
        return directory && soleExpansion(operands[0])?.name === "PWD" ? directory : paths();
      case "git":
        return [call.args.some(({ text }) => text === "--show-toplevel") ? GUESS + ROOT : UNKNOWN];
      case "bashlint":
        return [operands.map(literalValue).join(" ") === "runtime path" ? RUNTIME_PATH : UNKNOWN];
      case "exit":
      case "return":
      case "unset":
        break;
      default:
        return [UNKNOWN];
    }
  }
  return [UNKNOWN];
}
