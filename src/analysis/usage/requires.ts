import type { Comment } from "../../syntax/nodes.js";
import type { Requirement } from "./model.js";

const HEADING = /^#+\s*Requires:/;
const REMARK = /\([^()]*\)|\[[^[\]\s][^[\]]*\]|\s(#|--?|—|–)\s.*/g;
const VERSION = /^([<>=~^]+v?|v(?=\d))?(\d[\d.x*]*([-+][\w.]*)?)?$/;
const NOTHING = /^(-+|none|nothing|n\/a)\.?$/i;
const JOINER = /^(and|&|\+|\.\.\.|…)$/;
/** Words that no list of commands holds. */
const PROSE =
  /^(an?|the|to|be|is|are|was|of|on|or|that|this|must|should|has|have|been|being|it|its|with|from|by|as|not|no|any|some|only|already|installed|running|root|access|privileges?|permissions?|version|variables?|later|newer|higher|least|when|gnu|bsd)[.,;]?$/i;

/** The names in a `# Requires: a b c` comment; none if it is a sentence; undefined for any other comment. */
export function requirementsIn(comment: Comment): Requirement[] | undefined {
  const heading = HEADING.exec(comment.text)?.[0];
  if (heading === undefined) return undefined;
  const list = comment.text
    .slice(heading.length)
    .replace(REMARK, blanked)
    .replace(/\bor (later|newer|higher|above)\b/g, blanked);
  const tokens = [...list.matchAll(/[^\s,;`'"]+/g)];
  if (tokens.some(([token]) => PROSE.test(token))) return [];
  return tokens.flatMap(({ 0: token, index }) => {
    const name = token.replace(/(?<=\w)(([<>]=?|==?|@(?=\d)).*|\.)$/, "");
    if (VERSION.test(name) || NOTHING.test(name) || JOINER.test(name)) return [];
    const start = comment.start + heading.length + index;
    return [{ name, start, end: start + name.length }];
  });
}

/** Keeps the offsets of what follows. */
function blanked(text: string): string {
  return " ".repeat(text.length);
}
