import type { Span } from "../../source/span.js";
import { deprecationIn } from "../intent/prose.js";
import { NONE, readArgument, startsArgument } from "./arguments.js";
import type { CommentLine } from "./block.js";
import { type Heading, readHeading, readSignature } from "./headings.js";
import type { Section, UsageComment } from "./model.js";
import { requirementLists } from "./requires.js";

/** A heading and the lines that belong to it. Prose is a "description". */
interface Part {
  heading: Heading;
  /** The heading as written, without its `@` or `:`. */
  label: string;
  /** What stands on the heading's own line. */
  rest: string;
  lines: Pick<CommentLine, "text" | "indent">[];
}

const SECTIONS: readonly Section[] = ["usage", "arguments", "returns", "examples", "output"];

export function parseUsage(
  lines: readonly CommentLine[],
  name: string,
  span: Span,
  text: string,
): UsageComment {
  const parts = splitParts(lines, name);
  const under = (heading: Heading): Part[] => parts.filter((part) => part.heading === heading);
  const stated = under("summary").map(textOf).join(" ");
  const prose = under("description").map(textOf).join("\n");
  const description = prose.replace(/\n{3,}/g, "\n\n").trim();
  const requires = requirementLists(
    lines.map(({ comment }) => comment),
    text,
  );
  const deprecations = under("deprecated").map(textOf);
  const tags = parts.filter(isTag).map((part) => ({ name: part.label, text: textOf(part) }));
  return {
    ...span,
    summary: stated.replaceAll("\n", " ") || firstSentence(description),
    description: description || stated,
    usage: under("usage").flatMap((part) =>
      textOf(part)
        .split("\n")
        .map((line) => line.trim())
        .filter(Boolean),
    ),
    arguments: under("arguments").flatMap((part) =>
      entriesOf(part, startsArgument).flatMap((entry) => readArgument(entry) ?? []),
    ),
    returns: under("returns").flatMap((part) => entriesOf(part, startsCode).flatMap(readReturn)),
    examples: examplesOf(parts),
    requires: requires.length > 0 ? requires.flat() : undefined,
    deprecated: deprecations.length > 0 ? deprecations.join(" ").trim() : deprecationIn(description),
    ...(tags.length > 0 && { tags }),
    sections: SECTIONS.filter((section) => parts.some(({ heading }) => heading === section)),
  };
}

function isTag({ heading, label }: Part): boolean {
  return heading === "output" || (heading === "other" && label !== "Requires");
}

function splitParts(lines: readonly CommentLine[], name: string): Part[] {
  const parts: Part[] = [];
  const add = (heading: Heading, rest: string, label = ""): Part => {
    const part = { heading, label, rest, lines: [] };
    parts.push(part);
    return part;
  };
  /** `flush`: the part's lines need no indent, as under a heading that stands alone. */
  let open: { part: Part; indent: number; flush: boolean } | undefined;
  for (const line of lines) {
    const { text, indent } = line;
    if (text === "") {
      if (open && (open.part.rest !== "" || open.part.lines.length > 0)) open.flush = false;
      if (open) open.part.lines.push(line);
      else add("description", "");
      continue;
    }
    const isIndented = open !== undefined && indent > open.indent;
    const found = readHeading(text);
    // Indented under a heading, `name: …` is an entry and no heading of its own.
    if (found && (!isIndented || found.tagged || (open && holdsHeadings(open.part)))) {
      open = {
        part: add(
          found.heading,
          found.rest,
          text.slice(0, text.length - found.rest.length).replace(/^@|[\s:]+$/g, ""),
        ),
        indent,
        flush: found.rest === "" && (!found.tagged || text.endsWith(":")),
      };
    } else if (open && (isIndented || open.flush)) {
      if (isIndented) open.flush = false;
      open.part.lines.push(line);
    } else {
      if (open?.part.lines.at(-1)?.text === "") add("description", "");
      open = undefined;
      const signature = readSignature(text, name);
      if (signature?.usage) add("usage", signature.usage);
      if (signature?.prose) add("description", signature.prose);
      if (signature) continue;
      if (/^([-*] )?"?\$\{?[1-9@*]/.test(text)) open = { part: add("arguments", text), indent, flush: false };
      else add("description", text);
    }
  }
  return parts;
}

/** Prose has no entries, and nor has a title such as `Function: name`. */
function holdsHeadings({ heading, rest, lines }: Part): boolean {
  return (
    heading === "description" || (heading === "other" && rest !== "" && lines.every(({ text }) => !text))
  );
}

function textOf({ rest, lines }: Part): string {
  const margin = lines.reduce(
    (least, { text, indent }) => (text ? Math.min(least, indent) : least),
    Infinity,
  );
  const body = lines.map(({ text, indent }) => (text ? " ".repeat(indent - margin) + text : ""));
  return [rest, ...body].join("\n").replace(/^\n+/, "").trimEnd();
}

function firstSentence(description: string): string {
  // A line that starts in lower case carries on the sentence of the line before.
  const [opening = ""] = description.split(/\n(?![ \t]*\p{Ll})/u, 1);
  const joined = opening.replace(/\n[ \t]*/g, " ");
  const stop = /(?<!\b(?:e\.g|i\.e|etc|vs)|\.)[.!?](?=\s)/.exec(joined);
  return stop ? joined.slice(0, stop.index + 1) : joined;
}

/** The entries of a list. A line that is indented further than its entry carries that entry on. */
function entriesOf({ rest, lines }: Part, startsEntry: (text: string) => boolean): string[] {
  const entries = rest === "" ? [] : [rest];
  let entryIndent = rest === "" ? Infinity : -1;
  let marked = false;
  for (const { text, indent } of lines) {
    if (text === "") continue;
    if (startsEntry(text) || (indent <= entryIndent && !marked)) {
      entries.push(text);
      entryIndent = indent;
      marked = startsEntry(text) && !text.startsWith("-");
    } else {
      entries.push(`${entries.pop() ?? ""} ${text}`);
    }
  }
  return entries;
}

const CODE = /^(?:[-*]\s+)?`?([<>!]?=?\d+(?:(?:-|\.\.)\d+|\+)?|non-?zero|any|other|\*)`?(?=$|[\s:,.)=])/i;

function startsCode(text: string): boolean {
  return CODE.test(text);
}

/** An entry that names no code, such as "the trimmed text", has an empty one. */
function readReturn(entry: string): UsageComment["returns"] {
  if (NONE.test(entry)) return [];
  const found = CODE.exec(entry);
  const text = found ? entry.slice(found[0].length).replace(/^[\s:,.)=>—–-]+/, "") : entry;
  return [{ code: found?.[1] ?? "", text }];
}

/** `Example:` lines in a row, each with its own text, are the lines of one example. */
function examplesOf(parts: readonly Part[]): string[] {
  const examples: string[] = [];
  let previous: Part | undefined;
  for (const part of parts) {
    if (part.heading === "examples") {
      const continues = previous?.heading === "examples" && previous.lines.length === 0;
      examples.push(continues ? `${examples.pop() ?? ""}\n${textOf(part)}` : textOf(part));
    }
    previous = part;
  }
  return examples.map((example) => example.trim()).filter(Boolean);
}
