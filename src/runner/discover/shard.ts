import { compareText } from "../../source/prose.js";
import type { ProjectFile } from "./project-file.js";

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

/** What a file costs however small it is, in characters' worth of checking. */
const OVERHEAD = 200;

/** The files that fall to one shard: largest first, each to the shard with the least so far. */
export function filesOfShard(files: readonly ProjectFile[], { index, count }: Shard): Set<ProjectFile> {
  const loads = new Array<number>(Math.min(count, files.length)).fill(0);
  const mine = new Set<ProjectFile>();
  const size = (file: ProjectFile): number => file.source.text.length + OVERHEAD;
  for (const file of files.toSorted(
    (a, b) => size(b) - size(a) || compareText(a.absolutePath, b.absolutePath),
  )) {
    const lightest = loads.indexOf(Math.min(...loads));
    loads[lightest] = (loads[lightest] ?? 0) + size(file);
    if (lightest === index - 1) mine.add(file);
  }
  return mine;
}
