import { isSentence } from "../intent/prose.js";
import type { Section } from "./model.js";

export type Heading = Section | "summary" | "description" | "deprecated" | "other";

const LABELS: [Heading, string][] = [
  ["summary", "summary|short description|brief"],
  ["description", "description|desc|purpose|about|details"],
  ["usage", "usage|synopsis|syntax"],
  [
    "arguments",
    "arguments?|args?|param(eter)?s?|options?|flags?|inputs?|noargs|(positional|optional|required) (arg(ument)?|param(eter)?)s?",
  ],
  ["returns", "returns?|(return|exit) ?(codes?|status(es)?|values?)|retval"],
  ["examples", "examples?|example usage"],
  ["deprecated", "deprecated"],
  ["output", "outputs?|stdout|prints"],
  [
    "other",
    "requires|globals?|environment|env|env vars|variables?|vars?|set|stdin|stderr|see|see also|since|authors?|credits?|depends|fn|category|docs|tests?|internal|version|date|source|name|function|var\\[\\w+\\]",
  ],
];

const HEADINGS = LABELS.map(([heading, labels]) => ({ heading, pattern: new RegExp(`^(${labels})$`, "i") }));

/** Reads `Label: rest` and `@label rest`. A label that is not known, such as `Note:`, is prose. */
export function readHeading(text: string): { heading: Heading; rest: string; tagged: boolean } | undefined {
  const tagged = text.startsWith("@");
  const found = tagged
    ? /^@([a-z]+)(?:\[[\w,]+\])?:?(?:\s+|$)/i.exec(text)
    : /^([a-z][a-z ]{0,22}?)(?:\(s\))?\s*:(?!:)\s*/i.exec(text);
  if (!found) return /^DEPRECATED\b/.test(text) ? deprecation(text) : undefined;
  const heading = HEADINGS.find(({ pattern }) => pattern.test(found[1] ?? ""))?.heading;
  if (!heading && !tagged) return undefined;
  return { heading: heading ?? "other", rest: text.slice(found[0].length), tagged };
}

function deprecation(text: string): ReturnType<typeof readHeading> {
  return { heading: "deprecated", rest: text.replace(/^DEPRECATED[\s.,!-]*/, ""), tagged: false };
}

/** A word and then only placeholders, up to any remark: `round NUMBER [SCALE]`, `copy <from> <to> - Copy it`. */
export function isSignature(text: string): boolean {
  const [, ...words] = text.replace(/\s(--?|—|#)\s.*/, "").split(/\s+/);
  return (
    words.length > 0 &&
    words.every((word) => /^([[<$]|"\$|\.\.)|^[A-Z][A-Z\d_]*(\[|\.\.|$)|[\]>]$/.test(word))
  );
}

/** What a line that starts with the function's name holds: a way to call it, prose, or both. */
export function readSignature(line: string, name: string): { usage?: string; prose?: string } | undefined {
  // A comment that is published as Markdown sets the call in backticks, often as an item of a list.
  const text = line
    .replace(/^(?:[-*] +)?`([^`]+)`(?= +\p{Lu})/u, "$1 -")
    .replace(/^(?:[-*] +)?`([^`]+)`/, "$1");
  if (!text.startsWith(name)) return undefined;
  const rest = text.slice(name.length).replace(/^\(\)/, "");
  if (/^:?$/.test(rest)) return {};
  if (!/^(:?\s|\()/.test(rest)) return undefined;
  const remark = /(^:|\s(--?|—|–|#|:|=>))\s+(?=[\p{L}`'"(])/u.exec(rest);
  const call = rest.slice(0, remark?.index).trim();
  const prose = remark ? rest.slice(remark.index + remark[0].length) : undefined;
  if (call === "") return { prose };
  if (isSentence(call)) return { prose: text };
  return { usage: `${name}${rest.slice(0, remark?.index).trimEnd()}`, prose };
}
