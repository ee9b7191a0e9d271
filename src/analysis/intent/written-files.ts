import type { Word } from "../../syntax/nodes.js";
import type { ParsedFile } from "../tree/file.js";
import { addTo, memoizeWeakly } from "../memo.js";
import { nameWords } from "./names.js";
import { type Scope, scopesOf } from "../tree/variables/scopes.js";

/** Words that any function may use for any file. */
const VAGUE = new Set(
  `file files filename path filepath fpath name full dir the my in out input output src source dest destination dst
  target new old cur current config conf list data text txt tmp temp`.split(/\s+/),
);

/**
 * What a path is known by across a project: its literal last part, and a specific name such as `$index_file`
 * or `$(index_path)` that gives it. A variable is followed to its assignments in the same function or at the top level.
 */
export function pathKeys(word: Word, scope: Scope, file: ParsedFile): string[] {
  const own = keyOf(word);
  if (!own?.startsWith("$")) return own ? [own] : [];
  const name = own.slice(1);
  const values = pathsAssignedIn(scope).get(name) ?? pathsAssignedIn(scopesOf(file)[0] ?? scope).get(name);
  return [own, ...(values ?? [])].filter((key) => !key.startsWith("$") || isSpecificName(key));
}

function isSpecificName(name: string): boolean {
  const words = nameWords(name);
  return words.length > 1 && words.some((word) => !VAGUE.has(word));
}

function keyOf({ text }: Word): string | undefined {
  const getter = /^"?\$\(([\w:.-]+)\)"?$/.exec(text)?.[1];
  if (getter) return `$${getter}`;
  const last = text.slice(text.lastIndexOf("/") + 1).replace(/["']/g, "");
  const variable = /^\$\{?([A-Za-z_]\w*)\}?$/.exec(last)?.[1];
  return variable ? `$${variable}` : /^[\w.-]+$/.exec(last)?.[0];
}

const pathsAssignedIn = memoizeWeakly(({ writes }: Scope): Map<string, string[]> => {
  const keys = new Map<string, string[]>();
  for (const { name, assignment } of writes) {
    const key = assignment?.value && keyOf(assignment.value);
    if (key) addTo(keys, name, key);
  }
  return keys;
});

/** The keys of the paths that a file redirects output to, or moves or links another file to. */
export function writtenPathKeys(file: ParsedFile): string[] {
  const keys: string[] = [];
  for (const scope of scopesOf(file)) {
    for (const node of scope.nodes) {
      if (!("redirects" in node)) continue;
      for (const { operator, target } of node.redirects) {
        if (/^>[>|]?$/.test(operator) && !target.text.includes("/dev/"))
          keys.push(...pathKeys(target, scope, file));
      }
      const last = node.type === "SimpleCommand" && node.words.at(-1);
      if (last && node.words.some(({ text }) => /^(mv|ln|tee)$/.test(text)))
        keys.push(...pathKeys(last, scope, file));
    }
  }
  return keys;
}
