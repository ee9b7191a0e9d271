import { countBelow } from "../../../source/lines.js";
import type { FileFacts } from "../facts.js";
import { addTo, lazy, memoize } from "../../memo.js";
import type { NameList } from "../name-list.js";
import { unpackNames } from "../name-list.js";

/** About where searching the packed lists has cost as much as indexing them would. */
const SEARCHES_BEFORE_INDEXING = 400;

/** Finds the files whose list holds a name. A run over one file asks too few questions to pay for an index. */
export function filesByName(
  files: readonly FileFacts[],
  listOf: (file: FileFacts) => NameList,
): (name: string) => readonly FileFacts[] {
  const search = lazy(() => {
    let length = 0;
    const lists = files.map(listOf);
    const starts = lists.map((list) => (length += list.length + 1) - list.length - 1);
    const text = ` ${lists.join(" ")} `;
    return memoize((name: string) => {
      const found = new Set<FileFacts | undefined>();
      // Spaces are everywhere, so a search is much quicker if it starts with the name.
      for (let at = text.indexOf(`${name} `); at !== -1; at = text.indexOf(`${name} `, at + 1))
        if (text[at - 1] === " ") found.add(files[countBelow(starts, at) - 1]);
      return [...found].filter((file) => file !== undefined);
    });
  });
  const index = lazy(() => {
    const groups = new Map<string, FileFacts[]>();
    for (const file of files)
      unpackNames(listOf(file)).forEach(
        (name) => groups.get(name)?.at(-1) === file || addTo(groups, name, file),
      );
    return groups;
  });
  let searches = 0;
  return (name) => {
    if (!name || name.includes(" ")) return [];
    return searches++ < SEARCHES_BEFORE_INDEXING ? search()(name) : (index().get(name) ?? []);
  };
}

export interface FileGlob {
  glob: string;
  files: FileFacts[];
}

/** Finds the globs that match a name. In a glob, `*` is any text and `%` the name of a function. */
export function globsByName(
  files: readonly FileFacts[],
  listOf: (file: FileFacts) => NameList,
  isFunction: (name: string) => boolean,
): (name: string) => FileGlob[] {
  const byPrefix = lazy(() => {
    const owners = new Map<string, FileFacts[]>();
    for (const file of files) for (const glob of unpackNames(listOf(file))) addTo(owners, glob, file);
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

/** `cmd_*` tells which functions are meant; `_*` and `*::*` hardly do. */
export function isTelling(glob: string): boolean {
  return /\p{L}{2}|%/u.test(glob);
}
