import { printable } from "../source/printable.js";

/** XML or HTML that is ready to print. A plain string, by contrast, is always text. */
export interface Markup {
  readonly source: string;
}

type Content = string | number | Markup | readonly Markup[];

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

const ENTITIES = new Map([
  ["&", "&amp;"],
  ["<", "&lt;"],
  [">", "&gt;"],
  ['"', "&quot;"],
  ["'", "&#39;"],
  // XML forbids these two even as character references.
  ["\ufffe", "\\ufffe"],
  ["\uffff", "\\uffff"],
]);

/** A template tag that escapes every string put into it, for element content or a quoted attribute. */
export function markup(template: TemplateStringsArray, ...contents: Content[]): Markup {
  return { source: String.raw({ raw: template }, ...contents.map(sourceOf)) };
}

function sourceOf(content: Content): string {
  if (typeof content === "object")
    return "source" in content ? content.source : content.map(sourceOf).join("");
  return printable(String(content)).replace(/[&<>"'\ufffe\uffff]/g, (found) => ENTITIES.get(found) ?? found);
}
