import type { Word } from "../../syntax/nodes.js";
import { flatParts } from "./words.js";

/** A word as written, with each expansion overwritten by a row of `mask`, so that offsets still hold. */
export function withExpansionsMasked(word: Word, mask: string): string {
  let text = "";
  for (const part of flatParts(word)) {
    if ("value" in part) continue;
    text += word.text.slice(text.length, part.start - word.start) + mask.repeat(part.end - part.start);
  }
  return text + word.text.slice(text.length);
}
