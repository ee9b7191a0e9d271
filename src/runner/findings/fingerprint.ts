import type { FileFacts } from "../../analysis/project/facts.js";
import { shortDigest } from "../../source/hash.js";
import type { Lines } from "../../source/lines.js";
import type { Problem } from "../check/problem.js";

/**
 * Names each of a file's findings, given in order, by its rule, its function, the text of its line
 * and how many just like it come before. Baselines store these: the recipe is part of their format.
 */
export function fingerprinter({ path, functions }: FileFacts, lines: Lines): (problem: Problem) => string {
  const seen = new Map<string, number>();
  const outermost = functions.filter(({ nested }) => !nested).sort((a, b) => a.start - b.start);
  let next = 0;
  return ({ rule, start, end }) => {
    while ((outermost[next]?.end ?? Infinity) <= start) next++;
    const owner = outermost[next];
    // A finding about the whole file has no line of its own, and a very long line is known by its start.
    const aboutFile = end === 0 || rule === "file-encoding";
    const line = aboutFile ? "" : lines.text(lines.lineAt(start)).slice(0, 1000).trim().replace(/\s+/g, " ");
    const kind = JSON.stringify([
      path,
      rule,
      !aboutFile && owner && owner.start <= start ? owner.name : "",
      line,
    ]);
    const occurrence = seen.get(kind) ?? 0;
    seen.set(kind, occurrence + 1);
    return shortDigest([kind, occurrence]);
  };
}
