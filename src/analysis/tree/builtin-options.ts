import type { Word } from "../../syntax/nodes.js";
import { VALUE_FLAGS } from "./bash-additions.js";
import { flatParts, literalValue } from "./words.js";

export interface BuiltinOption {
  letter: string;
  /** The word that holds the letter. */
  word: Word;
  /** The option's value, as far as it is literal text. */
  value: string | undefined;
  /** The value, where it is a word of its own. */
  valueWord?: Word | undefined;
}

/** Splits a builtin's arguments into options and operands, as the builtin does. */
export function builtinOptions(
  name: string,
  args: readonly Word[],
): { options: BuiltinOption[]; operands: Word[] } {
  const takesValue = VALUE_FLAGS.get(name) ?? "";
  const options: BuiltinOption[] = [];
  const operands = [...args];
  for (let word = operands[0]; word && /^-./.test(leadingText(word)); word = operands[0]) {
    operands.shift();
    const text = leadingText(word);
    if (text.startsWith("--")) break;
    for (let at = 1; at < text.length; at++) {
      const letter = text.charAt(at);
      if (!takesValue.includes(letter)) {
        options.push({ letter, word, value: undefined });
        continue;
      }
      // In `-d''` the quotes vanish, so the value is still the next word.
      const attached = at + 1 < text.length || literalValue(word) === undefined;
      const next = attached ? undefined : operands.shift();
      options.push({ letter, word, value: next ? leadingText(next) : text.slice(at + 1), valueWord: next });
      break;
    }
  }
  return { options, operands };
}

function leadingText(word: Word): string {
  let text = "";
  for (const part of flatParts(word)) {
    if (!("value" in part)) break;
    text += part.value;
  }
  return text;
}
