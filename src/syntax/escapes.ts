const ANSI_C_ESCAPE =
  /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|u([\da-fA-F]{1,4})|U([\da-fA-F]{1,8})|c([^])|([abeEfnrtv\\'"?]))/g;

const LETTERS = "abeEfnrtv";
const CONTROLS = "\x07\b\x1b\x1b\f\n\r\t\v";

/** The value of `$'text'`. */
export function decodeAnsiC(text: string): string {
  return text.replace(ANSI_C_ESCAPE, (escape, ...groups: (string | undefined)[]) => {
    const [octal, byte, short, long, control, letter] = groups;
    if (letter) return CONTROLS[LETTERS.indexOf(letter)] ?? letter;
    if (control) return control === "?" ? "\x7f" : String.fromCharCode(control.charCodeAt(0) & 0x1f);
    const code = octal ? parseInt(octal, 8) & 0xff : parseInt(byte ?? short ?? long ?? "", 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : escape;
  });
}

/**
 * The code that bash runs for the text between two backticks, and for each offset in that code
 * (its end included) the offset in `text`. Undefined when the code is the text itself.
 */
export function unescapeBackticks(
  text: string,
  inDoubleQuotes: boolean,
): { code: string; offsets: number[] } | undefined {
  const escape = inDoubleQuotes ? /\\([$`\\"])/g : /\\([$`\\])/g;
  const escapes = new Set(Array.from(text.matchAll(escape), (match) => match.index));
  if (escapes.size === 0) return undefined;
  const offsets: number[] = [];
  for (let offset = 0; offset <= text.length; offset += escapes.has(offset) ? 2 : 1) offsets.push(offset);
  return { code: text.replace(escape, "$1"), offsets };
}
