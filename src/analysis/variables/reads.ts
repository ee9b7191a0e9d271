import type { Node, SimpleCommand, Word } from "../../syntax/nodes.js";
import { builtinCall } from "../commands.js";
import { literalValue } from "../words.js";
import { arithmeticNames, arithmeticWords } from "./arithmetic.js";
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
    default:
      return arithmeticWords(node).flatMap(namesIn);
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

const NUMERIC_TEST = /^-(eq|ne|lt|le|gt|ge)$/;

/** `-v name`, and the bare operands of `-eq` and its kin. */
function testedNames(words: Word[]): string[] {
  return words.flatMap((word, index) => {
    const before = words[index - 1]?.text ?? "";
    const isOperand = NUMERIC_TEST.test(before) || NUMERIC_TEST.test(words[index + 1]?.text ?? "");
    return before === "-v" || isOperand ? namesIn(word) : [];
  });
}

function namesIn(word: Word | undefined): string[] {
  return word ? arithmeticNames(word).flatMap(({ name, read }) => (read ? name : [])) : [];
}
