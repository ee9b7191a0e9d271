import { applyEdits, type Edit } from "./edit.js";
import { countBelow } from "./lines.js";
import { decodeUtf8, encodeUtf8 } from "./utf8.js";

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** A file as clean text, with all that it takes to write the same bytes back. */
export interface Source {
  /** LF line ends, no byte-order mark, no binary payload. */
  text: string;
  encoding: Encoding;
  byteOrderMark: boolean;
  /** The offsets in `text` of the newlines that were CRLF. */
  crlf: number[];
  /** Binary data after the script's final `exit`. */
  payload: Buffer | undefined;
}

export function decode(bytes: Buffer): Source {
  const encoding = detectEncoding(bytes);
  const codeEnd = encoding === "utf-8" ? payloadStart(bytes) : undefined;
  let raw = encoding === "utf-8" ? decodeUtf8(bytes.subarray(0, codeEnd)) : decodeUtf16(bytes, encoding);
  const byteOrderMark = raw.startsWith("\ufeff");
  if (byteOrderMark) raw = raw.slice(1);
  const crlf: number[] = [];
  const text = raw.replace(/\r\n/g, (_, offset: number) => {
    crlf.push(offset - crlf.length);
    return "\n";
  });
  const payload = codeEnd === undefined ? undefined : bytes.subarray(codeEnd);
  return { text, encoding, byteOrderMark, crlf, payload };
}

function detectEncoding(bytes: Buffer): Encoding {
  if (bytes.length % 2 === 1 || bytes.length < 2) return "utf-8";
  const [a, b, c, d] = bytes;
  // Without a mark, UTF-16 still gives itself away: scripts start with ASCII, so every other byte is 0.
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return "utf-16be";
  return "utf-8";
}

function decodeUtf16(bytes: Buffer, encoding: Encoding): string {
  return (encoding === "utf-16be" ? Buffer.from(bytes).swap16() : bytes).toString("utf16le");
}

/** Self-extracting scripts end with an unindented `exit` or `exec COMMAND`; what follows is data. */
function payloadStart(bytes: Buffer): number | undefined {
  const firstNul = bytes.indexOf(0);
  if (firstNul === -1) return undefined;
  const lines = bytes.toString("latin1", 0, firstNul).matchAll(CONTINUED_LINE);
  const last = [...lines].findLast(([line]) => line.endsWith("\n") && /^\S/.test(line) && endsScript(line));
  return last && last.index + last[0].length;
}

/** A line, with those that a last backslash or operator joins to it. A comment joins none. */
const CONTINUED_LINE = /#.*\r?\n|(?:[^\n]*(?:\\|&&|\|)[ \t\r]*\n)*[^\n]*\n?/g;
const QUOTED = /\\.|'[^']*'|"(?:\\.|[^"\\])*"|`[^`]*`|\$\{[^{}]*\}|[$<>]\((?:[^()]|\([^()]*\))*\)/g;
const REDIRECT = /(?:\b\d+|\{\w+\}|&)?[<>]+[&|]?\s*[^\s;&|]+/g;

/** Not an `exec` that only redirects, nor an `exit` after `||` or `&&`, or in a one-line block, string or comment. */
function endsScript(line: string): boolean {
  const code = line
    .replace(/\\?\r?\n/g, " ")
    .replace(QUOTED, "_")
    .replace(/(^|\s)#.*/, "")
    .replace(REDIRECT, "");
  return /(?:^|;)\s*(?:exit(?:\s[^;&|)]*)?|exec\s+[^\s;&|)][^;&|)]*(?:\|\|[^;)]*)?);?$/.test(code.trimEnd());
}

/** The file's bytes after the edits; every byte that they do not touch stays as it was. */
export function encode(source: Source, edits: readonly Edit[] = []): Buffer {
  const { text, crlf } = source;
  const raw = applyEdits(
    text,
    crlf.map((offset) => ({ start: offset, end: offset, text: "\r" })),
  );
  const rawOffset = (offset: number): number => offset + countBelow(crlf, offset);
  const newline = (offset: number): string => {
    const next = text.indexOf("\n", offset);
    const nearest = next === -1 ? text.lastIndexOf("\n") : next;
    return crlf[countBelow(crlf, nearest)] === nearest ? "\r\n" : "\n";
  };
  const rawEdits = edits.map((edit) => ({
    start: rawOffset(edit.start),
    end: rawOffset(edit.end),
    text: edit.text.replaceAll("\n", () => newline(edit.start)),
  }));
  const edited = (source.byteOrderMark ? "\ufeff" : "") + applyEdits(raw, rawEdits);
  if (source.encoding === "utf-8") return Buffer.concat([encodeUtf8(edited), source.payload ?? Buffer.of()]);
  const bytes = Buffer.from(edited, "utf16le");
  return source.encoding === "utf-16be" ? bytes.swap16() : bytes;
}

/** The same text the way bash needs it saved. */
export function savedPlainly(source: Source): Source {
  return { ...source, encoding: "utf-8", byteOrderMark: false, crlf: [] };
}
