import type { Position, Range, TextEdit } from "vscode-languageserver";
import type { Source } from "../../source/decode.js";
import type { Edit } from "../../source/edit.js";
import { Lines } from "../../source/lines.js";
import type { Span } from "../../source/span.js";

/** Converts between offsets in a source's text and the protocol's positions, which count UTF-16 units from 0. */
export class Positions {
  readonly #lines: Lines;
  readonly #newline: string;
  readonly #mark: number;

  /** Most editors hide a byte-order mark; `showsMark` is for one that has it in its text. */
  constructor({ text, crlf }: Source, showsMark = false) {
    // In the protocol, a lone carriage return ends a line too.
    this.#lines = new Lines(text.replaceAll("\r", "\n"));
    this.#newline = crlf.length * 2 >= this.#lines.count ? "\r\n" : "\n";
    this.#mark = showsMark ? 1 : 0;
  }

  position(offset: number): Position {
    const line = this.#lines.lineAt(offset) - 1;
    return { line, character: offset - this.#lines.span(line + 1).start + (line === 0 ? this.#mark : 0) };
  }

  /** A position past the end of its line, or of the text, is that end. */
  offset({ line, character }: Position): number {
    const { start, end } = this.#lines.span(line + 1);
    if (line >= this.#lines.count) return end;
    return Math.min(start + Math.max(0, character - (line === 0 ? this.#mark : 0)), end);
  }

  range({ start, end }: Span): Range {
    return { start: this.position(start), end: this.position(end) };
  }

  span({ start, end }: Range): Span {
    return { start: this.offset(start), end: this.offset(end) };
  }

  edit(edit: Edit): TextEdit {
    return { range: this.range(edit), newText: edit.text.replaceAll("\n", this.#newline) };
  }
}
