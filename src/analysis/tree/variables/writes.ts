import type { Span } from "../../../source/span.js";
import type { Assignment, Node, SimpleCommand, Word } from "../../../syntax/nodes.js";
import { positionsFor } from "../../project/calls/arguments.js";
import { builtinOptions } from "../builtin-options.js";
import { builtinCall, DECLARATION_BUILTINS } from "../commands.js";
import type { ArgumentRole, Idioms } from "../../project/idioms.js";
import { enclosingFunction } from "../scope.js";
import { literalValue } from "../words.js";
import { arithmeticNames, arithmeticWords } from "./arithmetic.js";

/** A variable that is given a value or declared. The span is its name. */
export interface VariableWrite extends Span {
  name: string;
  /** The node that was given to `writesOf`. */
  node: Node;
  /** `argument` is a name handed to `read`, `printf -v`, `mapfile`, `getopts` or a framework's assigner. */
  kind: "assignment" | "declaration" | "loop" | "argument" | "arithmetic" | "default";
  /** Set for `name=…`, alone or in a declaration. */
  assignment: Assignment | undefined;
  declaration: Declaration | undefined;
}

export interface Declaration {
  /** `local`, `declare`, `typeset`, `export` or `readonly`. */
  builtin: string;
  /** The option letters switched on, such as `gA`. */
  flags: string;
  /** It makes the variable local to the enclosing function. */
  local: boolean;
  exported: boolean;
}

/** What this node itself writes or declares; its children are not looked at. `NAME=x command` writes nothing. */
export function writesOf(node: Node, idioms?: Idioms): VariableWrite[] {
  switch (node.type) {
    case "SimpleCommand":
      return commandWrites(node, idioms?.assigners ?? []);
    case "For":
      return [writeOf(node.variable.text, node.variable.start, node, "loop")];
    case "ParameterExpansion":
      if ((node.operator !== ":=" && node.operator !== "=") || node.prefix) return [];
      return [writeOf(node.name, node.start + 2, node, "default")];
    case "ArithmeticCommand":
    case "ArithmeticExpansion":
    case "ArithmeticFor":
      return arithmeticWrites(node);
    default:
      return [];
  }
}

/** How a command declares its variables; undefined for other commands and for `-f`, `-F` and `-p`. */
export function declarationOf(command: SimpleCommand): Declaration | undefined {
  const call = builtinCall(command);
  if (!call || !DECLARATION_BUILTINS.has(call.name)) return undefined;
  let flags = "";
  for (const word of call.args) flags += /^-(\w+)$/.exec(literalValue(word) ?? "")?.[1] ?? "";
  if (/[fFp]/.test(flags)) return undefined;
  const scoped = call.name !== "export" && call.name !== "readonly" && !flags.includes("g");
  return {
    builtin: call.name,
    flags,
    local: scoped && enclosingFunction(command) !== undefined,
    exported: call.name === "export" ? !flags.includes("n") : flags.includes("x"),
  };
}

function commandWrites(node: SimpleCommand, assigners: readonly ArgumentRole[]): VariableWrite[] {
  const assigned = (assignment: Assignment): VariableWrite => {
    const { text: name, start, end } = assignment.name;
    return { name, start, end, node, kind: "assignment", assignment, declaration: undefined };
  };
  if (node.words.length === 0) return node.assignments.map(assigned);
  const call = builtinCall(node);
  if (!call) return [];
  if (call.name === "let") return arithmeticWrites(node);

  const declaration = DECLARATION_BUILTINS.has(call.name) ? declarationOf(node) : undefined;
  if (declaration) {
    const writes = node.declarations.map(assigned);
    for (const word of call.args) addWrite(writes, word, node);
    for (const write of writes) {
      write.kind = "declaration";
      write.declaration = declaration;
    }
    return writes.sort((a, b) => a.start - b.start);
  }
  const writes: VariableWrite[] = [];
  for (const word of targetWords(call)) addWrite(writes, word, node);
  for (const position of positionsFor(assigners, call.name)) addWrite(writes, call.args[position - 1], node);
  return writes;
}

/** The arguments in which a builtin expects the name of a variable to fill. */
export function targetWords({ name, args }: { name: string; args: Word[] }): Word[] {
  switch (name) {
    case "read": {
      const { options, operands } = builtinOptions(name, args);
      const array = options.find(({ letter }) => letter === "a")?.valueWord;
      return array ? [array] : operands;
    }
    case "mapfile":
    case "readarray":
      return builtinOptions("mapfile", args).operands.slice(0, 1);
    case "printf":
      return literalValue(args[0]) === "-v" ? args.slice(1, 2) : [];
    case "getopts":
      return args.slice(1, 2);
    default:
      return [];
  }
}

function arithmeticWrites(node: Node): VariableWrite[] {
  return arithmeticWords(node)
    .flatMap(arithmeticNames)
    .filter(({ written }) => written)
    .map(({ name, start }) => writeOf(name, start, node, "arithmetic"));
}

/** Adds the variable in `name`, `"name"`, `name[$i]` or `"name=$value"`, or those in `name_{a,b}`. */
function addWrite(writes: VariableWrite[], word: Word | undefined, node: Node): void {
  if (!word) return;
  const [, before, choices, after] = /^(\w*)\{(\w*(?:,\w*)+)\}(\w*)(?:$|=)/.exec(word.text) ?? [];
  for (const choice of choices?.split(",") ?? [])
    writes.push({ ...writeOf(`${before}${choice}${after}`, word.start, node, "argument"), end: word.end });
  const match = /^(["']?)([A-Za-z_]\w*)(?:\1$|\[|\+?=)/.exec(word.text);
  if (match?.[2]) writes.push(writeOf(match[2], word.start + (match[1] ? 1 : 0), node, "argument"));
}

function writeOf(name: string, start: number, node: Node, kind: VariableWrite["kind"]): VariableWrite {
  return { name, start, end: start + name.length, node, kind, assignment: undefined, declaration: undefined };
}
