/** Control characters, the marks that reorder text, and lone surrogates (bytes that were not UTF-8). */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Text from a linted file, made safe to show on one line of a terminal or a report. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, escapeCharacter);
}

/** The same for text that is meant to have newlines and tabs. */
export function printableLines(text: string): string {
  return text.replace(UNPRINTABLE, (found) =>
    found === "\n" || found === "\t" ? found : escapeCharacter(found),
  );
}

function escapeCharacter(character: string): string {
  if (character === "\n") return "\\n";
  if (character === "\r") return "\\r";
  if (character === "\t") return "\\t";
  const code = character.charCodeAt(0);
  const isByte = code <= 0xff || (code >= 0xdc80 && code <= 0xdcff);
  return isByte ? `\\x${(code & 0xff).toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
}

/** One UTF-16 code unit, as JSON and YAML escape it. */
export function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** JSON that is safe to print: `JSON.stringify` leaves DEL, C1 controls and reordering marks raw. */
export function printableJson(value: unknown): string {
  const escape = (found: string): string => (found === "\n" ? found : unicodeEscape(found));
  return `${JSON.stringify(value, null, 2).replace(UNPRINTABLE, escape)}\n`;
}
