import type { Idioms } from "../project/idioms.js";

export type NameTest = (name: string) => boolean;

const matchers = new WeakMap<readonly string[], NameTest>();

/**
 * Matches names against globs. Only `*`, `?` and `[…]` are special: names are not paths, and
 * `@`, `+`, `!` and `.` are ordinary characters in them. Compiled once for each array.
 */
export function nameMatcher(globs: readonly string[]): NameTest {
  let matcher = matchers.get(globs);
  if (!matcher) {
    const exact = new Set(globs);
    const wild = globs.filter((glob) => /[*?[]/.test(glob));
    const pattern = new RegExp(`^(?:${wild.map(globSource).join("|")})$`, "s");
    matcher = (name) => exact.has(name) || (wild.length > 0 && pattern.test(name));
    matchers.set(globs, matcher);
  }
  return matcher;
}

function globSource(glob: string): string {
  return glob.replace(/\[!?(?:[a-z]-[a-z]|[A-Z]-[A-Z]|\d-\d|[\w.:])+\]|\*+|[^\w]/g, (token) => {
    if (token.startsWith("*")) return ".*";
    if (token === "?") return ".";
    return token.length > 1 ? token.replace("[!", "[^") : `\\${token}`;
  });
}

/** `trim` for `acme::text::trim`. */
export function lastSegment(name: string): string {
  const separator = name.lastIndexOf("::");
  return separator === -1 ? name : name.slice(separator + 2);
}

export function isPrivate(name: string, idioms: Idioms): boolean {
  if (idioms.publicNames.some((pattern) => pattern.test(name))) return false;
  if (name.startsWith("_") || lastSegment(name).startsWith("_")) return true;
  return idioms.privateNames.some((pattern) => pattern.test(name));
}

/** The lower-case words of a name's last segment: `is`, `http`, `url` for `net::isHttp_url`. */
export function nameWords(name: string): string[] {
  return (lastSegment(name).match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((word) => word.toLowerCase());
}

/** Also `.name` and `:name`, with which some projects mark their internals. */
export function looksPrivate(name: string, idioms: Idioms): boolean {
  return /^[.:]/.test(name) || isPrivate(name, idioms);
}

/** `trim` for `acme::__trim`. */
export function stemOf(name: string): string {
  return lastSegment(name).replace(/^_+/, "");
}

/** Not a word of ordinary prose. */
export function isDistinctive(token: string): boolean {
  return /_|::\w|[a-z][A-Z]|\w[-.]\w/.test(token) && !token.endsWith(":");
}

/** `cmd_*` tells which functions are meant; `_*` and `*::*` hardly do. */
export function isSpecificGlob(glob: string): boolean {
  return /\p{L}{2}|%/u.test(glob);
}
