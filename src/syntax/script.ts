import type { Span } from "../source/span.js";
import { sourceOf } from "./closers.js";
import { unescapeBackticks } from "./escapes.js";
import type { Comment, List, Node, Script } from "./nodes.js";
import type { Reading } from "./repair.js";
import { readFile, readSubstitution } from "./repair.js";
import type { ParseOptions, Source, Substitution } from "./scan.js";
import type { Outliner } from "./tree-sitter.js";
import { pushChildren, traverse } from "./walk.js";

export function readScript(outliner: Outliner, text: string, options: ParseOptions = {}): Script {
  const reading = readFile(sourceOf(text, outliner, options));
  const comments = fillSubstitutions(reading).sort(byStart);
  const script: Script = {
    type: "Script",
    start: 0,
    end: text.length,
    parent: undefined,
    text,
    body: reading.list,
    comments,
    unreadable: [],
  };
  if (reading.scan.text.length < text.length)
    script.payload = { start: reading.scan.text.length, end: text.length };
  setParents(script);
  return script;
}

function byStart(a: Span, b: Span): number {
  return a.start - b.start;
}

/** Gives a body to every substitution below `reading`, and returns all the comments. */
function fillSubstitutions({ scan }: Reading): Comment[] {
  const { source, comments, substitutions } = scan;
  for (let next = substitutions.pop(); next; next = substitutions.pop()) {
    const escaped = readEscaped(source, next, comments);
    if (escaped) {
      next.node.body = escaped;
      continue;
    }
    const inner = readSubstitution(source, next);
    next.node.body = inner.list;
    for (const comment of inner.scan.comments) comments.push(comment);
    for (const substitution of inner.scan.substitutions) substitutions.push(substitution);
  }
  return comments;
}

/** Backticks that hold escapes are parsed without them, and the result is moved onto the real text. */
function readEscaped(
  { text, outliner, options }: Source,
  substitution: Substitution,
  comments: Comment[],
): List | undefined {
  const { node, start, end, depth, inDoubleQuotes } = substitution;
  if (node.type !== "CommandSubstitution" || !node.backticks) return undefined;
  const unescaped = unescapeBackticks(text.slice(start, end), inDoubleQuotes);
  if (!unescaped) return undefined;
  const { code, offsets } = unescaped;
  const move = (span: Span): void => {
    span.start = start + (offsets[span.start] ?? 0);
    span.end = start + (offsets[span.end] ?? 0);
  };
  const reading = readSubstitution(sourceOf(code, outliner, options), { start: 0, end: code.length, depth });
  for (const comment of fillSubstitutions(reading)) {
    move(comment);
    comments.push({ ...comment, text: text.slice(comment.start, comment.end) });
  }
  traverse(reading.list, (inner) => {
    [inner, ...tokensOf(inner)].forEach((span) => span && move(span));
    if (inner.type === "Word") inner.text = text.slice(inner.start, inner.end);
  });
  return reading.list;
}

function tokensOf(node: Node): (Span | undefined)[] {
  switch (node.type) {
    case "AndOrList":
    case "Pipeline":
      return node.operators;
    case "FunctionDefinition":
    case "Coproc":
    case "Assignment":
      return [node.name];
    case "For":
      return [node.variable];
    case "CaseItem":
      return [node.terminator];
    default:
      return [];
  }
}

function setParents(script: Script): void {
  const pending: Node[] = [script];
  for (let parent = pending.pop(); parent; parent = pending.pop()) {
    if (parent.type === "Unreadable") script.unreadable.push(parent);
    let child = pending.length;
    pushChildren(pending, parent);
    for (; child < pending.length; child++) (pending[child] as { parent: Node }).parent = parent;
  }
  script.unreadable.sort(byStart);
}
