import type { Source } from "../source/decode.js";
import { countBelow } from "../source/lines.js";
import type { Span } from "../source/span.js";
import { NestingError } from "../syntax/limits.js";
import { walk } from "../syntax/walk.js";

/**
 * How many of a file's CRLFs are data: in a here-document, a string or a payload, where a script may
 * well mean them. Where every line ends in CRLF, that is how the file was saved, and none is data.
 */
export async function carriageReturnsInData({ text, crlf }: Source): Promise<number> {
  if (crlf.length === 0 || crlf.length === text.split("\n").length - 1) return 0;
  const { loadParser } = await import("../syntax/parse.js");
  const inData = new Set<number>();
  const mark = ({ start, end }: Span): void => {
    for (const offset of crlf.slice(countBelow(crlf, start), countBelow(crlf, end))) inData.add(offset);
  };
  try {
    const script = (await loadParser()).parse(text);
    if (script.payload) mark(script.payload);
    walk(script, {
      SingleQuoted: mark,
      Literal: (literal) => (literal.parent.type === "Word" ? undefined : mark(literal)),
    });
  } catch (error) {
    if (!(error instanceof NestingError)) throw error;
  }
  return inData.size;
}
