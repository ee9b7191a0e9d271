const IN_ASCII = new Map([
  ["L", "A-Za-z"],
  ["Lu", "A-Z"],
  ["Ll", "a-z"],
  ["N", "0-9"],
]);

/**
 * Gives the pattern to use on a text. One with Unicode classes takes milliseconds to compile, so ASCII text,
 * which is nearly all, gets a plain equal. Each `\p{…}` in `source` must stand inside brackets.
 */
export function letterPattern(source: string, flags = ""): (text: string) => RegExp {
  const ascii = new RegExp(
    source.replace(/\\p\{(\w+)\}/g, (whole, name: string) => IN_ASCII.get(name) ?? whole),
    flags,
  );
  let unicode: RegExp | undefined;
  // U+FFFF is no character, and serves as a marker.
  return (text) => (/[\x80-\ufffe]/.test(text) ? (unicode ??= new RegExp(source, `${flags}u`)) : ascii);
}
