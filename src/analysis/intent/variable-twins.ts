import { addTo } from "../memo.js";
import { hasSameLetters } from "./misspellings.js";
import { editDistance } from "./nearest.js";

/**
 * How two names of variables differ: in underscores alone, or in letter case too; by a `slip`, which adds, drops or
 * swaps a letter in a long name; or, as may well be meant, in one other `letter`, or in a last `word` that the misspelling lacks.
 */
export type Difference = "underscores" | "case" | "slip" | "letter" | "word";

export interface Twin {
  name: string;
  difference: Difference;
}

const LONGEST_NAME = 60;

const squeezed = (name: string): string => name.replaceAll("_", "");

/** `APP_CONF` for `APP_CONF_FILE`. A single word says too little, so a shorter name stays whole. */
const withoutLastWord = (name: string): string => name.replace(/^(.*[^_]_+[^_]+)_[A-Za-z]+$/, "$1");

/** Names that are twins share one of these, unless they differ by a word. */
function keysOf(name: string): Set<string> {
  const key = squeezed(name).toLowerCase().slice(0, LONGEST_NAME);
  const keys = new Set([key]);
  for (let at = 0; at < key.length; at++)
    if (!/\d/.test(key.charAt(at))) keys.add(key.slice(0, at) + key.slice(at + 1));
  return keys;
}

function differenceOf(a: string, b: string): Difference | undefined {
  if (a === b) return undefined;
  if (squeezed(a) === squeezed(b)) return "underscores";
  if (squeezed(a).toLowerCase() === squeezed(b).toLowerCase()) return "case";
  if (withoutLastWord(b) === a) return "word";
  // `file` and `files` are meant to differ, and so are the short names of settings.
  const singular = (name: string): string => name.replace(/s(?![a-z])/gi, "");
  const shortest = /[A-Z]/.test(a) ? 5 : 3;
  if (singular(a) === singular(b) || Math.min(a.length, b.length) < shortest || editDistance(a, b) !== 1)
    return undefined;
  if (hasSameLetters(a, b)) return "slip";
  let at = 0;
  while (a[at] === b[at]) at++;
  // So are names in which a word starts with another letter: `lpad` and `rpad`, `pos_x` and `pos_y`.
  const startsWord =
    at === 0 || a[at - 1] === "_" || /[a-z][A-Z]/.test((a.length > b.length ? a : b).slice(at - 1, at + 1));
  if (startsWord) return undefined;
  return a.length === b.length || Math.min(a.length, b.length) < 5 ? "letter" : "slip";
}

/** Finds those among some names that another could be a misspelling of. Names that differ in a digit are no twins. */
export function twinFinder(names: Iterable<string>): (name: string) => Twin[] {
  const byKey = new Map<string, string[]>();
  // The key for a word is never asked for in turn, or each of `MSG_OF_A`, `MSG_OF_B`… would meet all the others.
  for (const name of names)
    for (const key of keysOf(name).add(squeezed(withoutLastWord(name)).toLowerCase()))
      addTo(byKey, key, name);
  return (name) =>
    [...new Set([...keysOf(name)].flatMap((key) => byKey.get(key) ?? []))].flatMap((other) => {
      const difference = differenceOf(name, other);
      return difference ? { name: other, difference } : [];
    });
}
