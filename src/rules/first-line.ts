import type { Span } from "../source/span.js";

/** Where to report what concerns a file as a whole. */
export function firstLine(text: string): Span {
  const end = text.indexOf("\n");
  return { start: 0, end: end === -1 ? text.length : end };
}
