import type { SimpleCommand } from "../../syntax/nodes.js";
import { BUILTINS, commandName, KEYWORDS } from "../tree/commands.js";
import { memoize } from "../memo.js";
import type { Reference } from "../project/linking/references.js";
import { editDistance } from "./nearest.js";
import { wordsOf } from "./name-search.js";
import { lastSegment, nameWords } from "./names.js";
import { hasProgramExtension } from "./paths.js";

const RESERVED = [...BUILTINS, ...KEYWORDS].filter((word) => /^[a-z]{4,}$/.test(word));

const reservedOfLength = memoize((length: number) =>
  RESERVED.filter((word) => Math.abs(word.length - length) <= 1),
);

/** One slip changes a word's length by one at most, and leaves one of its ends as it was. */
function reservedLike(name: string): string[] {
  const [first, last] = [name[0]?.toLowerCase(), name.at(-1)?.toLowerCase()];
  return reservedOfLength(name.length).filter((word) => word[0] === first || word.at(-1) === last);
}

/** Long and common enough that no program is named one letter away from them, apart from those below. */
const LONG =
  /^(return|printf|export|source|declare|readonly|continue|function|mapfile|readarray|builtin|compgen)$/;
const COMMON = /^(echo|exit|local|shift|break|unset|false)$/;
const PROGRAMS_NEARBY = /^(print[a-z]?|sift|expor[a-z]|import|sourcer|_\w+|locale?|eco|exi[fm]|shit)$/;

/** The builtin or keyword that a command's name is a slip for. `helm` is no slip for `help`: any program may be near a short word. */
export const misspeltBuiltin = memoize((name: string): string | undefined => {
  const lower = name.toLowerCase();
  return reservedLike(name).find((word) => {
    if (lower === word) return name !== word && (LONG.test(word) || COMMON.test(word) || word === "true");
    if (editDistance(name, word) !== 1) return false;
    if (hasSameLetters(name, word))
      return word.length > 4 || COMMON.test(word) || /^(true|eval|read|trap|then|else|done)$/.test(word);
    if (PROGRAMS_NEARBY.test(name)) return false;
    if (LONG.test(word)) return true;
    return COMMON.test(word) && (name.length < word.length || name.replace(/(.)\1|\d$/, "$1") === word);
  });
}, 1000);

/** Whether a name looks as only functions do: `_x`, `a::b`, `snake_case` or `camelCase`. */
export function looksLikeFunction(name: string): boolean {
  return /_|::|^[a-z]+[A-Z][a-z]|^[A-Z][a-z]+[A-Z][a-z]/.test(name);
}

/** Whether a command is more likely a slip for this function than a program with a similar name. */
export function isTypoOf(name: string, fn: string): boolean {
  const letters = (text: string): string => text.toLowerCase().replace(/[-_\d]/g, "");
  const edits = editDistance(name.toLowerCase(), fn.toLowerCase());
  if (!looksLikeFunction(name)) {
    // A wrapper is often named after its program: `_kubectl`, `docker_compose`, `python` for `python3`.
    if (letters(name) === letters(fn) || edits !== 1) return false;
    // Programs are named after one another in this way: `dockerd`, `bundler`, `ginstall`.
    const isDerived = name.length > fn.length && (name.startsWith(fn) || name === `g${fn}`);
    return (
      (name.length >= 7 && !isDerived) ||
      (fn.length >= 5 &&
        (hasSameLetters(name, fn) || differsByDoubledLetter(name, fn) || differsByDoubledLetter(fn, name)))
    );
  }
  if (fn.replace(/^_+|_+$/g, "") === name) return false;
  return edits <= mostEditsOfTypo(name);
}

/** No function that is further from a command than this passes `isTypoOf`. */
export function mostEditsOfTypo(name: string): number {
  if (!looksLikeFunction(name)) return 1;
  return name.length >= 12 ? 2 : name.length >= 6 ? 1 : 0;
}

/** Programs have `-` in their names, and `.` too, as `mkfs.ext4` has. It takes a function in the same style to suggest a slip. */
function isInStyleOf(name: string, fn: string): boolean {
  return !hasProgramExtension(name) && ["-", "."].some((mark) => name.includes(mark) && fn.includes(mark));
}

/** Whether a command with the very words of this function, `fewest` or more, is more likely a slip for it than a program. */
export function isRewordingOf(name: string, fn: string, fewest: number): boolean {
  const words = wordsOf(name);
  if (words.join() !== wordsOf(fn).join()) return looksLikeFunction(name) || isInStyleOf(name, fn);
  // `docker_compose` and `_docker-compose` are named after `docker-compose`.
  return looksLikeFunction(name) ? words.length >= fewest : words.length > 2 && isInStyleOf(name, fn);
}

/** The same for a function that has one word more or fewer, and shares at least `fewest`. */
export function differsByWord(name: string, fn: string, fewest: number): boolean {
  const shared = Math.min(wordsOf(name).length, wordsOf(fn).length);
  // `run_pg_dump` and `pg_dump_all` are named after `pg_dump`.
  if (fn.includes(name)) return shared > 2 && looksLikeFunction(name);
  return looksLikeFunction(name) ? shared >= fewest : shared > 2 && isInStyleOf(name, fn);
}

/** Whether a function's name is evidently made from another: `arctan` and `show_atan` from `atan`. */
export function isNamedAfter(name: string, other: string): boolean {
  if (nameWords(name).includes(other)) return true;
  if (name.length <= other.length || name.length > other.length + 3) return false;
  let found = 0;
  for (const letter of name) if (letter === other[found]) found++;
  return found === other.length;
}

export function hasSameLetters(a: string, b: string): boolean {
  return a.split("").sort().join("") === b.split("").sort().join("");
}

function differsByDoubledLetter(longer: string, shorter: string): boolean {
  return Array.from(longer.matchAll(/(.)(?=\1)/g)).some(
    ({ index }) => longer.slice(0, index) + longer.slice(index + 1) === shorter,
  );
}

export function isMisspeltReturn(command: SimpleCommand): boolean {
  const name = commandName(command);
  if (name === undefined) return /^(return|exit)\$\?$/.test(command.words[0]?.text ?? "");
  if (name === "return" || name === "exit") return false;
  if (name + command.words[1]?.text === "return") return true;
  if (command.words.length > 2) return false;
  if (/^(return|exit)\d+$/.test(name)) return true;
  if (!/^"?(\$\?|\d+)"?$/.test(command.words[1]?.text ?? "0") || !/^[a-z]+$/i.test(name)) return false;
  const lower = name.toLowerCase();
  return (
    editDistance(lower, "return") <= 1 || (command.words.length === 2 && editDistance(lower, "exit") <= 1)
  );
}

/** `return $#` or `exit ?`: a slip for `$?`. */
export function returnsNoStatus(command: SimpleCommand): boolean {
  const status = command.words[1]?.text.replace(/["{}]/g, "") ?? "";
  return (
    /^(return|exit)$/.test(commandName(command) ?? "") &&
    /^(\$[#!$@*_0-]?|\$?\?\?|[#&%\\]?\?\$?|'\$\?'|\\\$\?)$/.test(status)
  );
}

/** A name that nothing defines may be a program or an alias, unless it is in the function's namespace or nearly its name. */
export function looksLikeOldName(written: string, name: string): boolean {
  const namespace = name.slice(0, name.length - lastSegment(name).length);
  return (
    (namespace !== "" && written.startsWith(namespace)) ||
    (name.length > 5 && editDistance(written, name) <= 2)
  );
}

/** `r eturn`: a space has slipped into the word. */
export function splitBuiltin({ name, args: [first] }: Reference): string | undefined {
  const joined = first?.position === 1 ? name + first.name : "";
  return /^(return|printf|echo|exit|local|export|continue)$/.test(joined) ? joined : undefined;
}
