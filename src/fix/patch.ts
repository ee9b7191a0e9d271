import { structuredPatch } from "diff";
import type { Rewrite } from "./rewrite.js";

/** A patch for `git apply`, byte for byte: Latin-1 maps each byte to one character and back. */
export function toPatch(name: string, { before, after }: Rewrite): Buffer {
  const [from, to] = [quoted(`a/${name}`), quoted(`b/${name}`)];
  const lines = [`diff --git ${from} ${to}`];
  if (after.executable !== before.executable) lines.push("old mode 100644", "new mode 100755");
  const { hunks } = structuredPatch(
    "",
    "",
    before.bytes.toString("latin1"),
    after.bytes.toString("latin1"),
    "",
    "",
    { context: 3 },
  );
  // As in git's own patches, a tab marks the end of a name that has spaces.
  const end = name.includes(" ") && !from.startsWith('"') ? "\t" : "";
  if (hunks.length > 0) lines.push(`--- ${from}${end}`, `+++ ${to}${end}`);
  const body = hunks.flatMap((hunk) => [
    `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
    ...hunk.lines,
  ]);
  return Buffer.from(`${[...lines, ...body].join("\n")}\n`, "latin1");
}

function range(start: number, count: number): string {
  return `${count === 0 ? start - 1 : start},${count}`;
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
