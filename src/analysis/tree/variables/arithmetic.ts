import type { Span } from "../../../source/span.js";
import type { Node, Word } from "../../../syntax/nodes.js";
import { builtinCall } from "../commands.js";
import { withExpansionsMasked } from "../masked-text.js";

/** A variable named without `$` in an arithmetic expression. */
export interface ArithmeticName extends Span {
  name: string;
  written: boolean;
  read: boolean;
}

/** The words of this node that bash evaluates as arithmetic and that can assign. */
export function arithmeticWords(node: Node): Word[] {
  switch (node.type) {
    case "ArithmeticCommand":
    case "ArithmeticExpansion":
    case "ArithmeticFor":
      return [node.expression];
    case "SimpleCommand": {
      const call = builtinCall(node);
      return call?.name === "let" ? call.args : [];
    }
    default:
      return [];
  }
}

const NAME = /(?<![\w#$])[A-Za-z_]\w*\b(?!\$)/g;
const ASSIGNMENT = /(?:\[[^\]]*\])?\s*(?:(=)(?!=)|(?:[-+*/%&|^]|<<|>>)=|\+\+|--)/y;

export function arithmeticNames(word: Word): ArithmeticName[] {
  // With `$` as the mask, `prefix_$n` is not taken for a name.
  const text = withExpansionsMasked(word, "$");
  const names: ArithmeticName[] = [];
  for (let match; (match = NAME.exec(text));) {
    const { 0: name, index } = match;
    ASSIGNMENT.lastIndex = index + name.length;
    const assignment = ASSIGNMENT.exec(text);
    const written = assignment !== null || text.endsWith("++", index) || text.endsWith("--", index);
    const start = word.start + index;
    names.push({ name, start, end: start + name.length, written, read: !assignment?.[1] });
  }
  return names;
}
