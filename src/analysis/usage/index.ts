import type { FunctionDefinition } from "../../syntax/nodes.js";
import type { ParsedFile } from "../file.js";
import { commentsAbove, meaningfulLines } from "./block.js";
import type { UsageComment } from "./model.js";
import { parseUsage } from "./parse.js";

const known = new WeakMap<FunctionDefinition, UsageComment | undefined>();

/** The comment above a function; undefined if there is none, or it holds only rules, directives and the like. */
export function usageOf(fn: FunctionDefinition, file: ParsedFile): UsageComment | undefined {
  if (!known.has(fn)) known.set(fn, readUsage(fn, file));
  return known.get(fn);
}

function readUsage(fn: FunctionDefinition, file: ParsedFile): UsageComment | undefined {
  const { comments, detached } = commentsAbove(fn, file);
  const [first, last] = [comments[0], comments.at(-1)];
  const lines = meaningfulLines(comments, file.idioms.commentMarkup);
  if (!first || !last || lines.every(({ text }) => text === "")) return undefined;
  const name = fn.name.text;
  const usage = parseUsage(lines, name, { start: first.start, end: last.end });
  if (!detached) return usage;
  // Across a blank line it may as well be the heading of a file or a section, unless it shows whose it is.
  const opensFile = first.start === 0;
  const namesIt = lines.some(({ text }) =>
    text
      .split(/[\s(`]+|:(?:\s+|$)/)
      .filter(Boolean)
      .slice(0, 2)
      .includes(name),
  );
  return namesIt || (usage.sections.length > 0 && !opensFile) ? usage : undefined;
}
