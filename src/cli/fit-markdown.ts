import type { Paint } from "../report/paint.js";
import { hanging, wrap } from "../report/wrap.js";

/** A fenced block, or a run of lines up to a blank one. */
const BLOCK = /^(`{3,})\w*\n([^]*?)\n\1$|(?:^.+\n?)+/gm;

/** The Markdown of a rule's page as text for a terminal: prose refilled, code indented, and tables as lists. */
export function fitMarkdown(markdown: string, width: number, paint: Paint): string {
  const blocks = Array.from(markdown.matchAll(BLOCK), ([block, , code]) =>
    code === undefined ? proseLines(block.trimEnd(), width, paint) : codeLines(code, width),
  );
  return `${blocks.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function codeLines(code: string, width: number): string[] {
  return code.split("\n").flatMap((line) => {
    const text = line.trimStart();
    return text ? hanging(`    ${line.slice(0, -text.length)}`, text, width) : "";
  });
}

function proseLines(block: string, width: number, paint: Paint): string[] {
  const text = block.replace(/\[([^\]`]+)\]\([\w./#-]+\)/g, "$1");
  if (/^#+ /.test(text)) return [paint.bold(text.replace(/^#+ /, ""))];
  const items = text.startsWith("|") ? text.split("\n").slice(2).map(rowAsItem) : text.split(/\n(?=- )/);
  return items
    .map((item) => item.replace(/\s*\n\s*/g, " "))
    .flatMap((item) => (item.startsWith("- ") ? hanging("  - ", item.slice(2), width) : wrap(item, width)));
}

function rowAsItem(row: string): string {
  const cells = row.split(/(?<!\\)\|/).map((cell) => cell.trim().replaceAll("\\|", "|"));
  return `- ${cells.filter(Boolean).join(": ")}`;
}
