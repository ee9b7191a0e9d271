import type { Comment, FunctionDefinition } from "../../syntax/nodes.js";
import type { ParsedFile } from "../tree/file.js";
import { nameWords } from "../intent/names.js";
import { editDistance } from "../intent/nearest.js";
import {
  commentBeside,
  commentBlocksAbove,
  type CommentLine,
  isJustDetached,
  meaningfulLines,
} from "./block.js";
import { isSignature } from "./headings.js";
import { withoutLeftovers } from "./leftovers.js";
import type { UsageComment } from "./model.js";
import { requiredByUsageLines } from "./parameters.js";
import { parseUsage } from "./parse.js";

interface Reading {
  lines: CommentLine[];
  usage: UsageComment;
}

const REMARK_LINES = 2;

const known = new WeakMap<FunctionDefinition, UsageComment | undefined>();

/** The comment above a function, or else on its first line; undefined if there is none, or it holds only rules, directives and the like. */
export function usageOf(fn: FunctionDefinition, file: ParsedFile): UsageComment | undefined {
  if (!known.has(fn)) {
    const usage = usageAbove(fn, file) ?? usageBeside(fn, file);
    const placeholders = usage ? requiredByUsageLines(usage, fn) : [];
    known.set(fn, usage && placeholders.length > 0 ? { ...usage, placeholders } : usage);
  }
  return known.get(fn);
}

function readComments(comments: readonly Comment[], name: string, file: ParsedFile): Reading | undefined {
  const [first, last] = [comments[0], comments.at(-1)];
  const lines = withoutLeftovers(meaningfulLines(comments, file.idioms.commentMarkup), name);
  if (!first || !last || lines.every(({ text }) => text === "")) return undefined;
  return { lines, usage: parseUsage(lines, name, { start: first.start, end: last.end }, file.text) };
}

function usageBeside(fn: FunctionDefinition, file: ParsedFile): UsageComment | undefined {
  const comment = commentBeside(fn, file);
  // A bare signature describes nothing, and nor does the mark at which an editor folds.
  if (!comment || /^#+\s*([<[$]|\{\{\{)/.test(comment.text)) return undefined;
  return readComments([comment], fn.name.text, file)?.usage;
}

function usageAbove(fn: FunctionDefinition, file: ParsedFile): UsageComment | undefined {
  const name = fn.name.text;
  const read = (comments: readonly Comment[]): Reading | undefined => readComments(comments, name, file);
  const [nearest, before] = commentBlocksAbove(fn, file);
  const own = nearest && read(nearest.comments);
  // A remark or a directive may have been put between a function and its description.
  if (nearest && before && !own?.usage.sections.length && nearest.comments.length <= REMARK_LINES) {
    const earlier = read(before.comments);
    if (earlier && showsCall(earlier.lines, name))
      return read([...before.comments, ...nearest.comments])?.usage;
  }
  if (!own || nearest.distance === 0 || showsCall(own.lines, name)) return own?.usage;
  if (!isJustDetached(nearest, file)) return undefined;
  // Across a blank line it may as well be the heading of a file or a section, unless it shows whose it is.
  const { lines, usage } = own;
  const namesIt =
    lines.some(({ text }) => openingWords(text).includes(name)) || opensWithSimilarName(lines, name);
  return namesIt || (usage.sections.length > 0 && usage.start > 0) ? usage : undefined;
}

function openingWords(text: string): string[] {
  return text
    .split(/[\s(`]+|:(?:\s+|$)/)
    .filter(Boolean)
    .slice(0, 2);
}

/** `Usage: name …`, `name FILE` or `x=$(name …)`; not a function that has been commented out. */
function showsCall(lines: readonly CommentLine[], name: string): boolean {
  if (lines.some(({ text }) => text.endsWith("{"))) return false;
  return lines.some(({ text }) => {
    const at = text.indexOf(`${name} `);
    if (at === -1) return false;
    const lead = text.slice(0, at);
    return /^usage:\s*$|=\(?\s*"?(`|\$\()$/i.test(lead) || (lead === "" && isSignature(text));
  });
}

/** It opens with a way to call the function, under a name that is slightly off: `Round NUM`, `join_list LIST`. */
function opensWithSimilarName(lines: readonly CommentLine[], name: string): boolean {
  const opening = lines.find(({ text }) => text !== "")?.text ?? "";
  if (!isSignature(opening)) return false;
  const [written = ""] = opening.split(/\s/, 1);
  const wordsOf = (text: string): string => nameWords(text).sort().join();
  return wordsOf(written) === wordsOf(name) || (name.length > 5 && editDistance(written, name) <= 2);
}
