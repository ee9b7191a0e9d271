import type { Edit } from "../../source/edit.js";
import { Lines } from "../../source/lines.js";
import type { Script } from "../../syntax/nodes.js";
import { traverse } from "../../syntax/walk.js";

const NEXT_LINE =
  /^(\s*#\s*bashlint-disable-next-line\s+[\w@][^\s,]*(?:[\s,]+[\w@][^\s,]*)*)(?:\s+--.*|\s*)$/;

/** Directives that suppress a rule on the line of an offset. Where no comment can stand, they go around the nearest lines. */
export function suppressionEdits(script: Script, rule: string, offset: number): Edit[] {
  const { text } = script;
  const lines = new Lines(text);
  const line = lines.lineAt(offset);
  const isFree = (at: number): boolean => takesComment(script, lines.span(at).start);
  const insert = (at: number, directive: string, like: number): Edit => {
    const comment = `${/^[ \t]*/.exec(lines.text(like))?.[0] ?? ""}# bashlint-${directive} ${rule}\n`;
    if (at > lines.count) return { start: text.length, end: text.length, text: `\n${comment}` };
    const { start } = lines.span(at);
    return { start, end: start, text: comment };
  };

  // A block that opens before any code covers the shebang too.
  if (line === 1 && text.startsWith("#!")) return [insert(2, "disable", 1), insert(2, "enable", 1)];
  if (isFree(line)) {
    const names = line > 1 ? NEXT_LINE.exec(lines.text(line - 1))?.[1] : undefined;
    if (names === undefined) return [insert(line, "disable-next-line", line)];
    const end = lines.span(line - 1).start + names.length;
    return [{ start: end, end, text: `, ${rule}` }];
  }
  let [first, next] = [line, line + 1];
  while (first > 1 && !isFree(first)) first--;
  while (next <= lines.count && !isFree(next)) next++;
  return [insert(first, "disable", first), ...(next > lines.count ? [] : [insert(next, "enable", first)])];
}

/** Whether a line put in at this start of a line would be a comment, and leave the code as it is. */
function takesComment(script: Script, at: number): boolean {
  const endsComment = script.comments.some(({ end }) => end === at - 1);
  if (script.text.endsWith("\\\n", at) && !endsComment) return false;
  if (script.payload && at >= script.payload.start) return false;
  let isCode = true;
  traverse(script, (node) => {
    const isInside = node.start < at && at < node.end;
    if (node.type === "HereDocument" && node.start <= at && at <= node.end) isCode = false;
    else if (isInside && (node.type === "Word" || node.type === "Unreadable")) isCode = false;
    else if (isInside && node.type === "CommandSubstitution") isCode = !node.backticks;
    else if (isInside && node.type === "ProcessSubstitution") isCode = true;
  });
  return isCode;
}
