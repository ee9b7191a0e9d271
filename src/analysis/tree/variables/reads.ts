import type { Node, SimpleCommand, Word } from "../../../syntax/nodes.js";
import { builtinCall } from "../commands.js";
import { literalValue } from "../words.js";
import { arithmeticNames } from "./arithmetic.js";
import { declarationOf } from "./writes.js";

export function isVariableName(text: string | undefined): text is string {
  return text !== undefined && /^[A-Za-z_]\w*$/.test(text);
}

/** The variables that this node itself reads; its children are not looked at. */
export function readsOf(node: Node): string[] {
  switch (node.type) {
    case "ParameterExpansion": {
      if (!node.subscript && node.operator !== ":") return isVariableName(node.name) ? [node.name] : [];
      const offset = node.operator === ":" ? node.operand : undefined;
      return [
        ...(isVariableName(node.name) ? [node.name] : []),
        ...namesIn(node.subscript),
        ...namesIn(offset),
      ];
    }
    case "Assignment":
      return namesIn(node.subscript);
    case "Conditional":
      return testedNames(node.words);
    case "SimpleCommand":
      return commandReads(node);
    case "ArithmeticCommand":
    case "ArithmeticExpansion":
    case "ArithmeticFor":
      return namesIn(node.expression);
    default:
      return [];
  }
}

function commandReads(command: SimpleCommand): string[] {
  const call = builtinCall(command);
  switch (call?.name) {
    case "let":
      return call.args.flatMap(namesIn);
    case "[":
    case "test":
      return testedNames(call.args);
    case "eval":
    case "trap":
    case "alias":
      return call.args.flatMap((word) =>
        Array.from(word.text.matchAll(/\$\{?[#!]?([A-Za-z_]\w*)/g), (match) => match[1] ?? ""),
      );
    case "local":
    case "declare":
    case "typeset":
      if (literalValue(call.args[0]) === "-p") return call.args.map(literalValue).filter(isVariableName);
      if (!declarationOf(command)?.flags.includes("n")) return [];
      return command.declarations.map(({ value }) => literalValue(value)).filter(isVariableName);
    default:
      return [];
  }
}

const NUMERIC_TESTS = new Set<string | undefined>(["-eq", "-ne", "-lt", "-le", "-gt", "-ge"]);

/** `-v name`, and the bare operands of `-eq` and its kin. */
function testedNames(words: Word[]): string[] {
  const names: string[] = [];
  let before: string | undefined;
  words.forEach((word, index) => {
    if (before === "-v" || NUMERIC_TESTS.has(before) || NUMERIC_TESTS.has(words.at(index + 1)?.text))
      for (const name of namesIn(word)) names.push(name);
    before = word.text;
  });
  return names;
}

function namesIn(word: Word | undefined): string[] {
  const names: string[] = [];
  if (word) for (const { name, read } of arithmeticNames(word)) if (read) names.push(name);
  return names;
}
