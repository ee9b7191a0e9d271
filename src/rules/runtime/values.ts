import type { ParsedFile } from "../../analysis/tree/file.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import { type Scope, scopesOf } from "../../analysis/tree/variables/scopes.js";
import { flatParts, soleExpansion } from "../../analysis/tree/words.js";
import { memoizeWeakly } from "../../analysis/memo.js";
import type { Assignment, Node, Word } from "../../syntax/nodes.js";

/** What a word says, with `*` for each part that is computed. */
export function globOf(word: Word): string {
  return flatParts(word)
    .map((part) => ("value" in part ? part.value : "*"))
    .join("");
}

const scopesByFunction = memoizeWeakly(
  (file: ParsedFile) => new Map(scopesOf(file).map((scope) => [scope.function, scope])),
);

/** The scope that has this variable, seen from a node: the node's function if it is local there, else the top level. */
export function ownerOf(variable: string, node: Node, file: ParsedFile): Scope | undefined {
  const scopes = scopesByFunction(file);
  const own = scopes.get(enclosingFunction(node));
  return own?.locals.has(variable) ? own : scopes.get(undefined);
}

/** For a word that is just `$name` or `${name[@]}`: the assignments to it, if nothing else in its scope may set it. */
export function assignmentsBehind(word: Word, file: ParsedFile): Assignment[] {
  const expansion = soleExpansion(word);
  if (!expansion || expansion.prefix || expansion.operator) return [];
  if (expansion.subscript && expansion.subscript.text !== "@") return [];
  const scope = ownerOf(expansion.name, word, file);
  // Any function may set a global.
  const scopes = scope?.function
    ? [scope]
    : scopesOf(file).filter(({ locals }) => !locals.has(expansion.name));
  const writes = scopes.flatMap(({ writes }) =>
    writes.filter(
      ({ name, kind, assignment }) => name === expansion.name && (assignment || kind !== "declaration"),
    ),
  );
  const isSetByName = scopes.some(({ commands }) =>
    commands.some(({ words }) => words[1]?.text === "-v" && words[2]?.text === expansion.name),
  );
  const assignments = writes.flatMap(({ assignment }) =>
    assignment && !assignment.subscript ? assignment : [],
  );
  const isReference = writes.some(({ declaration }) => /[ni]/.test(declaration?.flags ?? ""));
  return isSetByName || isReference || assignments.length < writes.length ? [] : assignments;
}

/** The words that this one can start with: those assigned to it if it is a variable, or else itself. */
export function valuesOf(word: Word, file: ParsedFile): Word[] {
  const values = assignmentsBehind(word, file).flatMap(({ append, value, elements }) =>
    append ? [] : (value ?? elements?.[0] ?? []),
  );
  return values.length > 0 ? values : [word];
}
