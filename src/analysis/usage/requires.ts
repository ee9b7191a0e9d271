import type { Comment } from "../../syntax/nodes.js";
import { introducesSample, isProseWord } from "../intent/prose.js";
import type { Requirement } from "./model.js";

const HEADING = /^#+\s*Requires:/;
const REMARK = /\([^()]*\)|\[[^[\]\s][^[\]]*\]|\s(#|--?|—|–)\s.*/g;
const VERSION = /^([<>=~^]+v?|v(?=\d))?(\d[\d.x*]*([-+][\w.]*)?)?$/;
const NOTHING = /^(-+|none|nothing|n\/a)\.?$/i;
const JOINER = /^(and|&|\+|\.\.\.|…)$/;

/** The names of each `# Requires: a b c` among the comments. One that follows "lines such as:" is only a sample. */
export function requirementLists(comments: readonly Comment[]): Requirement[][] {
  const lists: Requirement[][] = [];
  let introduced = false;
  for (const comment of comments) {
    const list = introduced ? undefined : requirementsIn(comment);
    if (list) lists.push(list);
    if (/\w/.test(comment.text)) introduced = introducesSample(comment.text);
  }
  return lists;
}

/** None if the line is a sentence; undefined for any other comment. */
function requirementsIn(comment: Comment): Requirement[] | undefined {
  const heading = HEADING.exec(comment.text)?.[0];
  if (heading === undefined) return undefined;
  const list = comment.text
    .slice(heading.length)
    .replace(REMARK, blanked)
    .replace(/\bor (later|newer|higher|above)\b/g, blanked);
  const tokens = [...list.matchAll(/[^\s,;`'"]+/g)];
  if (/\sa [a-z]{3}/i.test(list) || tokens.some(([token]) => isProseWord(token))) return [];
  return tokens.flatMap(({ 0: token, index }) => {
    const name = token.replace(/(?<=\w)(([<>]=?|==?|@(?=\d)).*|(?<!\d)\d[\d.]*\+|\.)$/, "");
    if (VERSION.test(name) || NOTHING.test(name) || JOINER.test(name)) return [];
    const start = comment.start + heading.length + index;
    return [{ name, start, end: start + name.length }];
  });
}

/** Keeps the offsets of what follows. */
function blanked(text: string): string {
  return " ".repeat(text.length);
}
