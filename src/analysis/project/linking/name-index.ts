import type { FileFacts } from "../facts.js";
import { addTo, lazy, memoize } from "../../memo.js";

/** Finds the files whose list holds a name. */
export function filesByName(
  files: readonly FileFacts[],
  listOf: (file: FileFacts) => readonly string[],
): (name: string) => readonly FileFacts[] {
  const index = lazy(() => {
    const groups = new Map<string, FileFacts[]>();
    for (const file of files) for (const name of listOf(file)) addTo(groups, name, file);
    return groups;
  });
  return (name) => index().get(name) ?? [];
}

export interface FileGlob {
  glob: string;
  files: FileFacts[];
}

/** Finds the globs that match a name. In a glob, `*` is any text and `%` the name of a function. */
export function globsByName(
  files: readonly FileFacts[],
  listOf: (file: FileFacts) => readonly string[],
  isFunction: (name: string) => boolean,
): (name: string) => FileGlob[] {
  const byPrefix = lazy(() => {
    const owners = new Map<string, FileFacts[]>();
    for (const file of files) for (const glob of listOf(file)) addTo(owners, glob, file);
    const groups = new Map<string, FileGlob[]>();
    for (const [glob, files] of owners) addTo(groups, glob.replace(/[*%].*/, ""), { glob, files });
    return groups;
  });
  const lengths = lazy(() =>
    [...new Set(Array.from(byPrefix().keys(), ({ length }) => length))].sort((a, b) => a - b),
  );
  return (name) => {
    const found: FileGlob[] = [];
    for (const length of lengths()) {
      if (length > name.length) break;
      for (const entry of byPrefix().get(name.slice(0, length)) ?? []) {
        if (matches(entry.glob, name, isFunction)) found.push(entry);
      }
    }
    return found;
  };
}

const piecesOf = memoize((glob: string) => {
  const [first = "", ...pieces] = glob.split(/[*%]/);
  return { first, last: pieces.pop(), pieces };
}, 5000);

function matches(glob: string, name: string, isFunction: (name: string) => boolean): boolean {
  const { first, pieces, last } = piecesOf(glob);
  if (last === undefined) return glob === name;
  if (name.length < first.length + last.length || !name.endsWith(last)) return false;
  const middle = name.slice(first.length, name.length - last.length);
  if (!glob.includes("*")) return isFunction(middle);
  let at = 0;
  return pieces.every((piece) => {
    const found = middle.indexOf(piece, at);
    at = found + piece.length;
    return found !== -1;
  });
}
