import type { Comment, FunctionDefinition } from "../../syntax/nodes.js";
import { isOneLineLicence, isReminder, startsLicence } from "../intent/prose.js";
import type { ParsedFile } from "../tree/file.js";
import { memoizeWeakly } from "../memo.js";

export interface CommentLine {
  comment: Comment;
  /** Without the `#` marks, and trimmed. Empty for a blank or ruled line. */
  text: string;
  indent: number;
}

/** The comments that have a line to themselves, and those that follow code. */
const commentsByLine = memoizeWeakly(({ script, lines, text }: ParsedFile) => {
  const [alone, trailing] = [new Map<number, Comment>(), new Map<number, Comment>()];
  for (const comment of script.comments) {
    const line = lines.lineAt(comment.start);
    (text.slice(lines.span(line).start, comment.start).trim() === "" ? alone : trailing).set(line, comment);
  }
  return { alone, trailing };
});

/** The run of comment lines whose last is this line. */
export function commentsEndingAt(line: number, file: ParsedFile): Comment[] {
  const { alone } = commentsByLine(file);
  const comments: Comment[] = [];
  for (let comment = alone.get(line); comment; comment = alone.get(--line)) comments.push(comment);
  return comments.reverse();
}

/** The comment at the end of the line that names a function. */
export function commentBeside(fn: FunctionDefinition, file: ParsedFile): Comment | undefined {
  return commentsByLine(file).trailing.get(file.lines.lineAt(fn.start));
}

export interface CommentBlock {
  comments: Comment[];
  /** The number of lines between it and the function. */
  distance: number;
}

const FARTHEST = 100;

/**
 * The runs of comment lines between a function and the code before it, the nearest first. One-line
 * aliases of the function may stand between it and its comment.
 */
export function commentBlocksAbove(fn: FunctionDefinition, file: ParsedFile): CommentBlock[] {
  const first = file.lines.lineAt(fn.start);
  const blocks: CommentBlock[] = [];
  for (let line = first - 1; line > 0 && first - line < FARTHEST;) {
    const comments = commentsEndingAt(line, file);
    if (comments.length > 0) {
      blocks.push({ comments, distance: first - 1 - line });
      line -= comments.length;
      continue;
    }
    const text = file.lines.text(line--).trim();
    if (text && (blocks.length > 0 || !text.includes(fn.name.text))) break;
  }
  return blocks;
}

/** Whether nothing but one blank line parts the block from the function. */
export function isJustDetached({ comments, distance }: CommentBlock, { lines }: ParsedFile): boolean {
  return distance === 1 && lines.text(lines.lineAt(comments.at(-1)?.start ?? 0) + 1).trim() === "";
}

/** Documentation tools pick their lines out by a mark after the hash, as in `#>` and `#/`. */
const MARKS = /^#+([>/:|']+(?=\s|$))?/;
const DIRECTIVE =
  /^(shellcheck\s+[\w-]+=|bashlint(-disable|-enable|\s+\w+=)|(vim?|ex):\s*(set?\s|\w+=)|-\*-.*-\*-|shfmt:|noinspection\s|editorconfig-checker|(cspell|codespell|spell-checker):|#?(end)?region\b)/;

/** The lines that say something, and the blank ones: no shebang, directive, licence, reminder or markup. */
export function meaningfulLines(comments: readonly Comment[], markup: readonly RegExp[]): CommentLine[] {
  const kept: CommentLine[] = [];
  let inLicence = false;
  let reminderIndent: number | undefined;
  for (const comment of comments) {
    const body = comment.text.replace(MARKS, "");
    const line = { comment, text: undecorated(body), indent: body.length - body.trimStart().length };
    if (line.text === "") {
      inLicence = false;
      reminderIndent = undefined;
      kept.push(line);
    } else if (startsLicence(line.text)) {
      inLicence ||= !isOneLineLicence(line.text);
    } else if (isReminder(line.text)) {
      reminderIndent = line.indent;
    } else if (!inLicence && !(reminderIndent !== undefined && line.indent > reminderIndent)) {
      reminderIndent = undefined;
      const isMarkup = markup.some((pattern) => pattern.test(line.text) || pattern.test(body));
      if (!isMarkup && !DIRECTIVE.test(line.text) && !/^#!\s*\//.test(comment.text)) kept.push(line);
    }
  }
  return kept;
}

/** Drops the rules drawn around a title, and a line that is nothing else. */
function undecorated(body: string): string {
  if (!/[\p{L}\p{N}]|\$[@*]/u.test(body)) return "";
  const text = body.trim().replace(/^[-=*~#]{3,}\s+/, "");
  let end = text.length;
  while (end > 0 && "-=*~#".includes(text.charAt(end - 1))) end--;
  const ruled = text.length - end >= 3 || text.slice(end) === "#";
  return ruled && /\s/.test(text.charAt(end - 1)) ? text.slice(0, end).trimEnd() : text;
}
