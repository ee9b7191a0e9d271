import type { Word, WordPart } from "../../../syntax/nodes.js";
import { BUILTINS, KEYWORDS } from "../../tree/commands.js";

import { withExpansionsMasked } from "../../tree/masked-text.js";
import { isNameLike } from "./arguments.js";
import { letterPattern } from "./letters.js";

/** Stands for an expansion in a word's outline. */
export const HOLE = "\0";

/** A word's value, with whatever `fill` gives in place of each expansion. */
export function outline(word: { parts: WordPart[] }, fill?: (part: WordPart) => string): string {
  let text = "";
  for (const part of word.parts) {
    if (part.type === "Literal" || part.type === "SingleQuoted") text += part.value;
    else if (part.type === "DoubleQuoted") text += outline(part, fill);
    else text += fill ? fill(part) : HOLE;
  }
  return text;
}

/** The patterns below are slow on huge strings. The names in those are still found, as plain words. */
const LONGEST_CODE = 4000;

const NOT_CODE = /\\?"[^"]*"|'[^']*'|\$\{[^}]*\}|\(\(.*?\)\)|\[\[.*?\]\]|\\./gs;
const COMMAND_START =
  /(?:^|[;&|\n`{]|\$\()\s*(?:(?:if|then|else|elif|do|while|until|!)\s+)*([^\s;&|()<>`]+)(?![^\s;&|)<>`])/g;

/** The commands in a word that bash will run as code, such as a trap's action. `skip` is the length of `name=`. */
export function commandsInString(word: Word, skip = 0): { name: string; start: number }[] {
  if (word.text.length > LONGEST_CODE) return [];
  const text = withExpansionsMasked(word, HOLE).slice(skip);
  const quotes = /^(["']).*\1$/s.test(text) ? 1 : 0;
  const code = text
    .slice(quotes, text.length - quotes)
    .replace(NOT_CODE, (hidden) => HOLE.repeat(hidden.length));
  const commands: { name: string; start: number }[] = [];
  for (let match; (match = COMMAND_START.exec(code));) {
    const name = match[1] ?? "";
    if (isNameLike(name) && !BUILTINS.has(name) && !KEYWORDS.has(name))
      commands.push({ name, start: word.start + skip + quotes + COMMAND_START.lastIndex - name.length });
  }
  return commands;
}

const TOKEN = letterPattern(String.raw`[\p{L}\p{N}_:.@+?!\0\uffff-]+`, "g");

/** The runs of name characters in an outline. An expansion that is still to come, as in `'cmd_$1'`, is a hole too. */
export function tokensIn(text: string): string[] {
  const holed = text.includes("$") ? text.replace(/\$(?:\{[^{}]*\}|\w+)/g, HOLE) : text;
  return holed.match(TOKEN(holed)) ?? [];
}

/** The names, with holes, that this text defines if it is evaluated: `name() {` and `function name {`. */
export function definitionsIn(text: string): string[] {
  if (!text.includes("()") && !text.includes("function")) return [];
  const found = text.matchAll(
    /(?<![^\s;])(?:function\s+([^\s;(){}]+)\s*[({]|([^\s;(){}=]+)\s*\(\)\s*[({\0])/g,
  );
  return Array.from(found, (match) => match[1] ?? match[2] ?? "");
}
