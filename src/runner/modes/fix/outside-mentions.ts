import { join } from "node:path";
import { disk, type Entry, readText } from "../../../source/tree.js";
import { isShellFile } from "../../discover/file-kind.js";
import { SKIPPED_FOLDERS } from "../../discover/walk.js";
import type { LintedProject } from "../../findings/run.js";

/** Gives a shell file that has the name in its text and that no fix may touch, if there is one. */
export type MentionFinder = (name: string, project: Pick<LintedProject, "layout">) => string | undefined;

/**
 * Ignored and untracked files, and projects inside this one, are not indexed, yet they may call a
 * function that is about to be renamed. They are searched once, and only when a rename is at hand.
 */
export function outsideMentions(): MentionFinder {
  const byRoot = new Map<string, { path: string; text: string }[]>();
  return (name, { layout: { root, target, files } }) => {
    if (target.lone) return undefined;
    let others = byRoot.get(root);
    if (!others) {
      const own = new Set(files.filter(({ lintable }) => lintable).map(({ absolutePath }) => absolutePath));
      others = filesBelow(root)
        .filter((path) => !own.has(path) && isShellFile(disk, path))
        .map((path) => ({ path, text: readText(disk, path) ?? "" }));
      byRoot.set(root, others);
    }
    const word = new RegExp(`(?<![\\w:.-])${name.replace(/\W/g, "\\$&")}(?![\\w:.-])`);
    return others.find(({ text }) => text.includes(name) && word.test(text))?.path;
  };
}

function filesBelow(directory: string): string[] {
  let entries: Entry[];
  try {
    entries = disk.list(directory);
  } catch {
    return [];
  }
  return entries.flatMap(({ name, kind }) => {
    if (kind === "directory") return SKIPPED_FOLDERS.has(name) ? [] : filesBelow(join(directory, name));
    return kind === "file" ? join(directory, name) : [];
  });
}
