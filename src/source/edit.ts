import type { Span } from "./span.js";

/** Replaces a span with `text`. An empty span inserts. */
export interface Edit extends Span {
  text: string;
  /** Set for an edit to another file: its path from the project root. */
  path?: string;
}

/** Applies edits that do not overlap. Insertions at one spot keep their order. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let done = 0;
  for (const edit of inOrder(edits)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}

export function inOrder(edits: readonly Edit[]): Edit[] {
  return edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
}
