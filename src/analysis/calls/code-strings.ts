import type { Word, WordPart } from "../../syntax/nodes.js";
import { BUILTINS, KEYWORDS } from "../commands.js";

import { withExpansionsMasked } from "../masked-text.js";
import { isNameLike } from "./arguments.js";

/** Stands for an expansion in a word's outline. */
export const HOLE = "\0";

/** A word's value, with whatever `fill` gives in place of each expansion. */
export function outline(word: { parts: WordPart[] }, fill: (part: WordPart) => string = () => HOLE): string {
  let text = "";
  for (const part of word.parts) {
    text += part.type === "DoubleQuoted" ? outline(part, fill) : "value" in part ? part.value : fill(part);
  }
  return text;
}

/** The patterns below are slow on huge strings. The names in those are still found, as plain words. */
const LONGEST_CODE = 4000;

const COMMAND_START =
  /(?:^|[;&|\n`{]|\$\()\s*(?:(?:if|then|else|elif|do|while|until|!)\s+)*([^\s;&|()<>`]+)(?![^\s;&|)<>`])/g;

/** The commands in a word that bash will run as code, such as a trap's action. `skip` is the length of `name=`. */
export function commandsInString(word: Word, skip = 0): { name: string; start: number }[] {
  if (word.text.length > LONGEST_CODE) return [];
  const [, quote = "", code = ""] =
    /^(["']?)(.*)\1$/s.exec(withExpansionsMasked(word, HOLE).slice(skip)) ?? [];
  const offset = word.start + skip + quote.length;
  const unquoted = code.replace(/\\?"[^"]*"|'[^']*'|\$\{[^}]*\}|\(\(.*?\)\)|\[\[.*?\]\]|\\./gs, (text) =>
    HOLE.repeat(text.length),
  );
  return Array.from(unquoted.matchAll(COMMAND_START)).flatMap(({ 0: whole, 1: name = "", index }) =>
    isNameLike(name) && !BUILTINS.has(name) && !KEYWORDS.has(name)
      ? { name, start: offset + index + whole.length - name.length }
      : [],
  );
}

/** The runs of name characters in an outline. An expansion that is still to come, as in `'cmd_$1'`, is a hole too. */
export function tokensIn(text: string): string[] {
  const holed = text.includes("$") ? text.replace(/\$(?:\{[^{}]*\}|\w+)/g, HOLE) : text;
  return holed.match(/[\p{L}\p{N}_:.@+?!\0\uffff-]+/gu) ?? [];
}

/** The names, with holes, that this text defines if it is evaluated: `name() {` and `function name {`. */
export function definitionsIn(text: string): string[] {
  if (!text.includes("()") && !text.includes("function")) return [];
  const found = text.matchAll(
    /(?<![^\s;])(?:function\s+([^\s;(){}]+)\s*[({]|([^\s;(){}=]+)\s*\(\)\s*[({\0])/g,
  );
  return Array.from(found, (match) => match[1] ?? match[2] ?? "");
}
