const WIDE =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303f\uff01-\uff60]/u;

/** How many cells of a terminal some printable text takes. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const character of text) width += WIDE.test(character) ? 2 : /\p{M}/u.test(character) ? 0 : 1;
  return width;
}

/** As much of the text's start as fits. */
export function fitting(text: string, width: number): string {
  let kept = "";
  for (const character of text) {
    width -= widthOf(character);
    if (width < 0) break;
    kept += character;
  }
  return kept;
}

/** Breaks printable text at spaces, and inside a word only if that is wider than a line. */
export function wrap(text: string, width: number): string[] {
  const room = Math.max(width, 2);
  const lines: string[] = [];
  let line: string | undefined;
  for (const word of text.split(" ")) {
    if (line !== undefined && widthOf(line) + 1 + widthOf(word) <= room) {
      line += ` ${word}`;
      continue;
    }
    if (line !== undefined) lines.push(line.trimEnd());
    line = word;
    for (let head = fitting(line, room); head !== line; head = fitting(line, room)) {
      lines.push(head);
      line = line.slice(head.length);
    }
  }
  return [...lines, line ?? ""];
}

/** Wraps text after `lead`, with its further lines indented as far. */
export function hanging(lead: string, text: string, width: number): string[] {
  const indent = " ".repeat(widthOf(lead));
  return wrap(text, width - indent.length).map((line, index) => (index === 0 ? lead : indent) + line);
}

export function widest(texts: readonly string[]): number {
  return texts.reduce((width, text) => Math.max(width, text.length), 0);
}
