import type { Comment } from "../../syntax/nodes.js";
import { isWellKnownSubcommand, mayTakeSubcommand } from "../intent/programs.js";
import { introducesSample, isProseWord } from "../intent/prose.js";
import type { Requirement } from "./model.js";

const HEADING = /^(#+\s*)requires:(?!:)/i;
const ITEM = /^(#+\s*)([-*+]\s+|\d+[.)]\s+)?(?=\S)/;
const REMARK = /\([^()]*\)|\[[^[\]\s][^[\]]*\]|\s(#|--?|—|–)\s.*/g;
const VERSION = /^([<>=~^]+v?|v(?=\d))?(\d[\d.x*]*([-+][\w.]*)?)?$/;
const NOTHING = /^(-+|none|nothing|n\/a)\.?$/i;
const JOINER = /^(and|&|\+|\.\.\.|…)$/;

/**
 * The names of each `# Requires: a b c` among the comments of the file `text`, or of the list below a
 * bare `# Requires:`. One that follows "lines such as:" is only a sample.
 */
export function requirementLists(comments: readonly Comment[], text: string): Requirement[][] {
  const lists: Requirement[][] = [];
  let introduced = false;
  comments.forEach((comment, index) => {
    const [heading, lead = ""] = (!introduced && HEADING.exec(comment.text)) || [];
    if (heading !== undefined) {
      const rest = comment.text.slice(heading.length);
      lists.push(
        rest.trim() === ""
          ? itemsBelow(comments, index, lead.length, text)
          : namesIn(rest, comment.start + heading.length, text),
      );
    }
    if (/\w/.test(comment.text)) introduced = introducesSample(comment.text);
  });
  return lists;
}

/** The lines right below a heading that have a bullet, or are indented further than it. */
function itemsBelow(
  comments: readonly Comment[],
  heading: number,
  indent: number,
  text: string,
): Requirement[] {
  const names: Requirement[] = [];
  for (let at = heading + 1, item = comments[at]; item; item = comments[++at]) {
    const [whole, lead = "", bullet] = ITEM.exec(item.text) ?? [];
    const isNextLine = /^\n[ \t]*$/.test(text.slice(comments[at - 1]?.end, item.start));
    if (whole === undefined || !isNextLine || (!bullet && lead.length <= indent)) break;
    // What follows a colon or a wide gap describes the item.
    const written = item.text.slice(whole.length).replace(/(:\s|:$|\s\s|\t).*/, "");
    const found = namesIn(written, item.start + whole.length, text);
    // Such lists also hold conditions, like "macOS" and "kubectl configured".
    const isOneName = found.length === 1 || written.includes(",");
    names.push(...found.filter(({ name }) => /::|_/.test(name) || (isOneName && !/[A-Z]/.test(name))));
  }
  return names;
}

/** None if the line is a sentence. `offset` is where it starts in `text`. */
function namesIn(written: string, offset: number, text: string): Requirement[] {
  const list = written.replace(REMARK, blanked).replace(/\bor (later|newer|higher|above)\b/g, blanked);
  const tokens = [...list.matchAll(/[^\s,;`'"]+/g)];
  if (/\sa [a-z]{3}/i.test(` ${list}`) || tokens.some(([token]) => isProseWord(token))) return [];
  return tokens.flatMap(({ 0: token, index }, position) => {
    const name = token.replace(/(?<=\w)(([<>]=?|==?|@(?=\d)).*|(?<!\d)\d[\d.]*\+|\.)$/, "");
    if (VERSION.test(name) || NOTHING.test(name) || JOINER.test(name)) return [];
    const before = tokens[position - 1];
    if (before && list.slice(before.index, index) === `${before[0]} ` && isSubcommand(before[0], name, text))
      return [];
    return [{ name, start: offset + index, end: offset + index + name.length }];
  });
}

/** `git submodule` is one requirement, where the file runs the two together or the pair is well known. */
function isSubcommand(program: string, word: string, text: string): boolean {
  if (!/^[a-z][a-z-]*$/.test(word) || !mayTakeSubcommand(program, word)) return false;
  const call = new RegExp(
    `^(?![ \\t]*#).*\\b${program.replace(/\W/g, "\\$&")}( +-\\S+( +[^-\\s]\\S*)?)* +${word}(?![\\w-])`,
    "m",
  );
  return isWellKnownSubcommand(program, word) || call.test(text);
}

/** Keeps the offsets of what follows. */
function blanked(text: string): string {
  return " ".repeat(text.length);
}
