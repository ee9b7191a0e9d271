import { memoizeWeakly } from "../../analysis/memo.js";
import { builtinCall } from "../../analysis/tree/commands.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { arithmeticNames, arithmeticWords } from "../../analysis/tree/variables/arithmetic.js";
import { isVariableName, readsOf } from "../../analysis/tree/variables/reads.js";
import { type Scope, scopesOf } from "../../analysis/tree/variables/scopes.js";
import type { VariableWrite } from "../../analysis/tree/variables/writes.js";
import type { Span } from "../../source/span.js";
import type { Node, Word } from "../../syntax/nodes.js";

/** A name that certainly stands for a variable. The span is the name. */
export interface VariableUse extends Span {
  path: string;
  name: string;
  scope: Scope;
  node: Node;
  write: VariableWrite | undefined;
}

/** In the order of the text. */
export const variableUses = memoizeWeakly((file: ParsedFile): VariableUse[] => {
  const uses = new Map<number, VariableUse>();
  for (const scope of scopesOf(file)) {
    const add = (name: string, start: number, node: Node, write?: VariableWrite): void => {
      if (isVariableName(name) && file.text.startsWith(name, start))
        uses.set(start, { path: file.path, name, start, end: start + name.length, scope, node, write });
    };
    for (const node of scope.nodes) for (const { name, start } of namesIn(node, file)) add(name, start, node);
    for (const write of scope.writes) add(write.name, write.start, write.node, write);
  }
  return [...uses.values()].sort((a, b) => a.start - b.start);
});

/** Whether the use is of a local of its function. */
export function isLocal({ scope, name }: VariableUse): boolean {
  return scope.locals.has(name);
}

function namesIn(node: Node, { text }: ParsedFile): { name: string; start: number }[] {
  const inArithmetic = (...words: (Word | undefined)[]): ReturnType<typeof arithmeticNames> =>
    words.flatMap((word) => (word ? arithmeticNames(word) : []));
  const among = (words: Word[], names: string[]): { name: string; start: number }[] =>
    words.flatMap(({ text: name, start }) => (names.includes(name) ? { name, start } : []));
  switch (node.type) {
    case "ParameterExpansion":
      return [
        { name: node.name, start: text.indexOf(node.name, node.start) },
        ...inArithmetic(node.operator === ":" ? node.operand : undefined),
      ];
    case "Assignment":
      return [{ name: node.name.text, start: node.name.start }];
    case "Conditional":
      return among(node.words, readsOf(node));
    case "SimpleCommand": {
      const call = builtinCall(node);
      const args = call?.args.map((word) => word.text) ?? [];
      const named = call?.name === "unset" && !args.includes("-f") ? args : readsOf(node);
      return [...among(node.words.slice(1), named), ...inArithmetic(...arithmeticWords(node))];
    }
    default:
      return inArithmetic(...arithmeticWords(node));
  }
}

/** A bare name in `list[name]`: a variable, unless the array is associative. */
export function subscriptNames({ nodes }: Scope): ReturnType<typeof arithmeticNames> {
  return nodes.flatMap((node) =>
    "subscript" in node && node.subscript ? arithmeticNames(node.subscript) : [],
  );
}
