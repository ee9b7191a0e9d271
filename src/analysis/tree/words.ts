import type { ParameterExpansion, Word, WordPart } from "../../syntax/nodes.js";

/** A word's parts, with double quotes opened up. */
export function flatParts(word: { parts: WordPart[] }): WordPart[] {
  // This runs on every word several times over, and flatMap is slow.
  const parts: WordPart[] = [];
  for (const part of word.parts) {
    if (part.type !== "DoubleQuoted") parts.push(part);
    else for (const inner of part.parts) parts.push(inner);
  }
  return parts;
}

/** What a word says once its quotes are removed; undefined if it holds an expansion. */
export function literalValue(word: { parts: WordPart[] } | undefined): string | undefined {
  if (!word) return undefined;
  let value = "";
  for (const part of word.parts) {
    const text = part.type === "DoubleQuoted" ? literalValue(part) : "value" in part ? part.value : undefined;
    if (text === undefined) return undefined;
    value += text;
  }
  return value;
}

/** The expansion, if the word is just `$name` or `${name…}`, quoted or not. */
export function soleExpansion(word: Word | undefined): ParameterExpansion | undefined {
  const parts = word ? flatParts(word) : [];
  return parts.length === 1 && parts[0]?.type === "ParameterExpansion" ? parts[0] : undefined;
}
