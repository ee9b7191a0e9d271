import { stripVTControlCharacters } from "node:util";
import type { Finding } from "../../runner/report.js";
import { Lines } from "../../source/lines.js";
import { printable } from "../../source/printable.js";
import type { Paint } from "../paint.js";
import { fitting, hanging, widthOf, wrap } from "../wrap.js";
import { leads } from "./plain.js";

const GUTTER = "│ ";

/** A file's findings for a terminal: wrapped to its width, with fixes marked, a defect's line of code, and related places. */
export function fittedRows(
  findings: readonly Finding[],
  text: string | undefined,
  width: number,
  paint: Paint,
): string[] {
  const leadOf = leads(findings, paint);
  const lines = text ? new Lines(text) : undefined;
  return findings.flatMap((finding) => {
    const lead = leadOf(finding);
    const indent = " ".repeat(stripVTControlCharacters(lead).length);
    const room = width - indent.length;
    const related = (finding.related ?? []).flatMap(({ path, line, column, message }) =>
      hanging("↳ ", printable(`${path}:${line}:${column}: ${message}`), room).map((row) => paint.dim(row)),
    );
    const code = finding.kind === "defect" && lines ? codeRows(finding, lines, room, paint) : [];
    return [...messageRows(finding, room, paint), ...code, ...related].map(
      (row, index) => (index === 0 ? lead : indent) + row,
    );
  });
}

function messageRows({ message, rule, fix }: Finding, room: number, paint: Paint): string[] {
  const rows = wrap(printable(message), room);
  const mark = fix ? ` [${fix.safe ? "--fix" : "--fix-unsafe"}]` : "";
  const tag = paint.dim(printable(rule)) + (fix?.safe ? paint.green : paint.dim)(mark);
  const last = rows.pop() ?? "";
  const fitsBeside = widthOf(`${last}  ${printable(rule)}${mark}`) <= room;
  return [...rows, ...(fitsBeside ? [`${last}  ${tag}`] : [last, tag])];
}

/** The finding's first line, and a mark under its range. A long line is cut around the start of that. */
function codeRows(finding: Finding, lines: Lines, room: number, paint: Paint): string[] {
  const start = lines.offset(finding);
  const end = lines.offset({ line: finding.endLine, column: finding.endColumn });
  const line = lines.text(finding.line);
  // A finding about the whole file has no line of its own.
  if (end === 0 || line.trim() === "") return [];
  const space = Math.max(room - GUTTER.length, 4);
  const at = start - lines.span(finding.line).start;
  const shown = (from: number, to: number): string => printable(line.slice(from, to).replaceAll("\t", " "));

  let before = shown(0, at).trimStart();
  const after = shown(at, at + 2 * space).trimEnd();
  if (widthOf(before + after) > space && widthOf(before) > space / 2)
    before = `…${reversed(fitting(reversed(before.slice(-2 * space)), space / 3))}`;
  const whole = before + after;
  const code = widthOf(whole) > space ? `${fitting(whole, space - 1)}…` : whole;
  const marked = widthOf(shown(at, at + Math.min(end - start, space)));
  const marks = "^".repeat(Math.max(Math.min(marked, widthOf(code) - widthOf(before)), 1));
  const tone = finding.severity === "error" ? paint.red : paint.yellow;
  return [code, " ".repeat(widthOf(before)) + tone(marks)].map((row) => paint.dim(GUTTER) + row);
}

function reversed(text: string): string {
  return Array.from(text).reverse().join("");
}
