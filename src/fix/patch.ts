import { type Difference, differences } from "./differences.js";
import type { Rewrite } from "./rewrite.js";

const CONTEXT = 3;

/** A patch for `git apply`, byte for byte: Latin-1 maps each byte to one character and back. */
export function toPatch(name: string, { before, after }: Rewrite): Buffer {
  const [from, to] = [quoted(`a/${name}`), quoted(`b/${name}`)];
  let patch = `diff --git ${from} ${to}\n`;
  if (after.executable !== before.executable) patch += "old mode 100644\nnew mode 100755\n";
  const [oldLines, newLines] = [linesOf(before.bytes), linesOf(after.bytes)];
  const hunks = inHunks(differences(oldLines, newLines));
  // As in git's own patches, a tab marks the end of a name that has spaces.
  const end = name.includes(" ") && !from.startsWith('"') ? "\t" : "";
  if (hunks.length > 0) patch += `--- ${from}${end}\n+++ ${to}${end}\n`;
  for (const hunk of hunks) patch += hunkText(hunk, oldLines, newLines);
  return Buffer.from(patch, "latin1");
}

function linesOf(bytes: Buffer): string[] {
  return bytes.toString("latin1").match(/[^\n]*\n|[^\n]+/g) ?? [];
}

type Hunk = [Difference, ...Difference[]];

/** Differences whose context would meet share a hunk. */
function inHunks(all: Difference[]): Hunk[] {
  const hunks: Hunk[] = [];
  for (const next of all) {
    const hunk = hunks.at(-1);
    if (hunk && next.removed.start - (hunk.at(-1) ?? next).removed.end <= 2 * CONTEXT) hunk.push(next);
    else hunks.push([next]);
  }
  return hunks;
}

function hunkText(hunk: Hunk, oldLines: string[], newLines: string[]): string {
  const [first, last] = [hunk[0], hunk.at(-1) ?? hunk[0]];
  const lead = Math.min(CONTEXT, first.removed.start);
  const trail = Math.min(CONTEXT, oldLines.length - last.removed.end);
  const range = (side: keyof Difference): string => {
    const start = first[side].start - lead;
    const count = last[side].end + trail - start;
    return `${count === 0 ? start : start + 1},${count}`;
  };
  let text = `@@ -${range("removed")} +${range("added")} @@\n`;
  let done = first.removed.start - lead;
  for (const { removed, added } of hunk) {
    text += marked(" ", oldLines.slice(done, removed.start));
    text += marked("-", oldLines.slice(removed.start, removed.end));
    text += marked("+", newLines.slice(added.start, added.end));
    done = removed.end;
  }
  return text + marked(" ", oldLines.slice(done, done + trail));
}

function marked(mark: string, lines: string[]): string {
  return lines
    .map((line) => mark + line + (line.endsWith("\n") ? "" : "\n\\ No newline at end of file\n"))
    .join("");
}

/** Git's quoting of a name that is not plain ASCII. */
function quoted(name: string): string {
  const bytes = Buffer.from(name).toString("latin1");
  const escaped = bytes.replace(
    /[^ -~]|["\\]/g,
    (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
  return escaped === bytes ? bytes : `"${escaped}"`;
}
