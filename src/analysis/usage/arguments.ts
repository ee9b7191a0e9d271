import { saysOptional, saysRequired } from "../intent/prose.js";
import type { DocumentedArgument } from "./model.js";

const FLAG = /^--?[A-Za-z0-9?][\w-]*/;
const POSITION = /^"?\$(?:\{?([1-9]\d*|[@*])(:\d+)?\}?)"?/;
const ELLIPSIS = /\.\.\.|…/;
export const NONE = /^[(<]?(-|none|nothing|n\/a|no (arguments|args|parameters|params))[)>]?\.?$/i;

/** Whether a line of an argument list starts an entry, where it could also continue the one before. */
export function startsArgument(text: string): boolean {
  return /^([-*] |"?\$\{?[\d@*]|--?\w|\[|\d+[:.)] )/.test(text);
}

/** Reads one entry, such as `--out file - File. Required. Where to write` or `$1 Slug (optional)`. */
export function readArgument(entry: string): DocumentedArgument | undefined {
  if (NONE.test(entry)) return undefined;
  const marked = /^(OPTIONAL|REQUIRED) +(?=[\w$])/.exec(entry);
  const argument = marked && readArgument(entry.slice(marked[0].length));
  if (argument) return { ...argument, required: marked[1] === "REQUIRED" };
  const bracketed = /^(?:\[(\w+)\]\s+(?=[\w$])|\{([^{}]+)\}\s+)/.exec(entry);
  const { head, rest } = splitEntry(entry.slice(bracketed?.[0].length).replace(/^[-*]\s+/, ""));
  const words = head.split(/[\s,|=[\]<>`]+|\.\.\.|…|(?<=^-\w)\/(?=-)/).filter(Boolean);
  const flags = words.flatMap((word) => FLAG.exec(word)?.[0] ?? []);
  const plain = words.find((word) => !word.startsWith("-"));
  const name = flags.find((flag) => flag.startsWith("--")) ?? flags[0] ?? plain ?? head;
  if (name === "") return undefined;
  const { type, required, text } = readTraits(rest);
  return {
    name,
    flags,
    ...(flags.length > 0 && plain !== undefined && { value: valueIn(head) || plain }),
    type: type ?? bracketed?.[1] ?? bracketed?.[2],
    required: required ?? (head.startsWith("[") ? false : undefined),
    repeated: ELLIPSIS.test(head) || /^\$\{?[@*]/.test(name),
    text,
  };
}

/** What follows an option's last spelling, without brackets. */
function valueIn(head: string): string {
  const after = head.replace(/^.*(?<![\w-])--?[A-Za-z0-9?][\w-]*/, "");
  return after.replace(/[\s=[\]<>`]+|\.\.\.|…/g, " ").trim();
}

/** Parts what is typed from what is said about it. */
function splitEntry(entry: string): { head: string; rest: string } {
  const position = POSITION.exec(entry)?.[0];
  const dash = /\s(--?|—|–)(\s|$)|:(\s|$)|\s\s|\t/.exec(entry);
  let length: number;
  if (position)
    length = position.length + (/^\s?(\.\.\.?|…)\S*/.exec(entry.slice(position.length))?.[0].length ?? 0);
  else if (dash && isHead(entry.slice(0, dash.index))) length = dash.index;
  else length = /^\S+((\s*[,|]\s*|\s+)--?\w[^\s,|]*)*(\s+(\.\.\.|<[^<>]*>))?/.exec(entry)?.[0].length ?? 0;
  return {
    head: entry.slice(0, length).replace(/"|:$/g, ""),
    rest: entry.slice(length).replace(/^\s*(:|(--?|—|–|=)(?=\s|$))?\s*/, ""),
  };
}

function isHead(text: string): boolean {
  return text.split(/\s+/).filter((word) => /^\w/.test(word)).length <= 2;
}

/** Takes `Type. Required.`, in either order, off the front of an entry's text. */
function readTraits(said: string): Pick<DocumentedArgument, "type" | "required" | "text"> {
  let type: string | undefined;
  let required: boolean | undefined;
  let text = said;
  for (let found; (found = /^([A-Za-z][\w|]*[?:,]?)(\.\s+|\.$|$)/.exec(text));) {
    const [whole, word = "", stop] = found;
    if (/^(required|optional)$/i.test(word)) required ??= word.toLowerCase() === "required";
    else if (type === undefined && (stop !== "" || required !== undefined)) type = word;
    else break;
    text = text.slice(whole.length);
  }
  if (required === undefined) {
    if (saysOptional(text)) required = false;
    else if (saysRequired(text)) required = true;
  }
  return { type, required, text };
}
