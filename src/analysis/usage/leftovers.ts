import { isSectionTitle, looksLikeCode } from "../intent/prose.js";
import type { CommentLine } from "./block.js";

const DEFINITION = /^(function\s+[^\s(){}]+(\s*\(\))?|[^\s(){}]+\s*\(\))\s*(\{(\s.*)?)?$/;
const RULE = /^#+\s*([-=─━═]{2}|[*~#_]{3})|([-=─━═]{2}|[*~#_]{3})\s*$/;

/** A comment's lines without what is not about the function below it: a section's banner, and code that is commented out. */
export function withoutLeftovers(lines: readonly CommentLine[], name: string): CommentLine[] {
  const rest = lines.slice(endOfDeadFunctions(lines));
  const said = rest.filter(({ text }) => text !== "");
  const isCode = said.every(({ text }) => looksLikeCode(text) && !text.includes(`${name} `));
  return isCode || isBanner(rest, said) ? [] : rest;
}

function isBanner(lines: readonly CommentLine[], [title, more]: readonly CommentLine[]): boolean {
  if (!title || more) return false;
  const isRuled = RULE.test(title.comment.text);
  const words = title.text.replace(/^[-=*~#_─━═\s]+|[-=*~#_─━═\s]+$/g, "");
  return (isRuled || lines.some(({ comment }) => RULE.test(comment.text))) && isSectionTitle(words, isRuled);
}

/** How many lines belong to functions that are commented out, with the comments of those. An example is introduced. */
function endOfDeadFunctions(lines: readonly CommentLine[]): number {
  let end = 0;
  let open: CommentLine | undefined;
  for (const [index, line] of lines.entries()) {
    if (open) {
      if (line.indent > open.indent || !/^#+\s*\}\s*$/.test(line.comment.text)) continue;
      [open, end] = [undefined, index + 1];
    } else if (/:$|^(```|@example|examples?\b)/i.test(line.text)) {
      break;
    } else if (line.indent <= 1 && DEFINITION.test(line.text)) {
      if (/;\s*\}$/.test(line.text)) end = index + 1;
      else open = line;
    }
  }
  return end;
}
