import type { Redirect, Word, WordPart } from "./nodes.js";
import type { Scan } from "./scan.js";
import { attempt, endOfLine, LATER, skipBlanks, startScan, withoutContinuations } from "./scan.js";
import { unreadableList } from "./unreadable.js";
import { readParts } from "./words.js";

/** Skips blanks, comments, newlines and the here-documents that follow them. Gives the next character. */
export function skipLines(scan: Scan): string {
  for (;;) {
    const character = skipBlanks(scan);
    if (character !== "\n") return character;
    const lineStart = ++scan.at;
    if (scan.awaitingBody.length > 0) {
      readBodies(scan);
      // Inside a substitution, only the search for its closer knows that `END)` ends a body.
      const isInside = scan.skimming === "" && scan.text.length < scan.source.text.length;
      const isKnown = isInside && scan.source.resumes.has(lineStart);
      if (scan.skimming !== undefined && !isKnown) scan.source.resumes.set(lineStart, scan.at);
    }
    // The redirect may be in an unreadable statement, which only the skim has seen.
    if (scan.source.resumes.size > 0) {
      scan.at = Math.min(scan.source.resumes.get(lineStart) ?? scan.at, scan.text.length);
    }
  }
}

/** Reads the bodies that start here. As in bash, one that is never closed runs to the end. */
export function readBodies(scan: Scan): void {
  for (const redirect of scan.awaitingBody.splice(0)) {
    const start = scan.at;
    const carried = start === scan.text.length && scan.source.carried.get(redirect.start)?.hereDocument;
    if (carried) {
      redirect.hereDocument = carried;
      continue;
    }
    const quoted = /['"\\]/.test(withoutContinuations(redirect.target.text));
    const end = skipBody(scan, redirect, quoted);
    if (scan.skimming !== undefined) continue;
    const parts = start === end ? [] : readBody(scan, start, end, quoted);
    redirect.hereDocument = { type: "HereDocument", start, end, parent: LATER, quoted, parts };
  }
}

function delimiterOf(target: Word, parts: WordPart[]): string {
  const unquote = (part: WordPart): string => {
    if (part.type === "DoubleQuoted") return delimiterOf(target, part.parts);
    return "value" in part
      ? part.value
      : target.text.slice(part.start - target.start, part.end - target.start);
  };
  return parts.map(unquote).join("");
}

function isContinued(text: string, lineEnd: number): boolean {
  let backslashes = 0;
  while (text[lineEnd - backslashes - 1] === "\\") backslashes++;
  return backslashes % 2 === 1 && lineEnd < text.length;
}

/** Moves past the closing delimiter, and gives the start of its line. */
function skipBody(scan: Scan, { target, operator }: Redirect, quoted: boolean): number {
  const { text } = scan;
  const delimiter = delimiterOf(target, target.parts);
  while (scan.at < text.length) {
    const start = scan.at;
    let end = endOfLine(text, start);
    while (!quoted && isContinued(text, end)) end = endOfLine(text, end + 1);
    let first = start;
    if (operator === "<<-" && !delimiter.startsWith("\t")) while (text[first] === "\t") first++;
    const line = withoutContinuations(text.slice(first, end));
    scan.at = Math.min(end + 1, text.length);
    if (line === delimiter) return start;
    // Bash lets `END)` close both the here-document and the substitution around it.
    if (
      scan.skimming === ")" &&
      line.startsWith(delimiter) &&
      /^[ \t]*\)/.test(line.slice(delimiter.length))
    ) {
      scan.at = first + delimiter.length;
      return start;
    }
  }
  return text.length;
}

function readBody(outer: Scan, start: number, end: number, quoted: boolean): WordPart[] {
  if (quoted) return [{ type: "Literal", start, end, parent: LATER, value: outer.text.slice(start, end) }];
  const scan = startScan(outer.source, start, end, outer.depth);
  scan.substitutions = outer.substitutions;
  const parts = attempt(scan, () => readParts(scan, "hereDocument"));
  // An unclosed expansion is no syntax error here, so the statement around it is sound.
  const body = parts ? LATER : unreadableList(start, end);
  return parts ?? [{ type: "CommandSubstitution", start, end, parent: LATER, backticks: false, body }];
}
