import { isInNamespace, type Naming, type Separator } from "../../../analysis/project/namespaces.js";
import { compareText } from "../../../source/prose.js";

/** A function or variable, and the file that defines it. */
export interface Named {
  name: string;
  path: string;
}

export interface Convention extends Naming {
  /** How many of the names follow it. */
  followers: number;
}

/** Below this share, the names that break a pattern are too many to be called outliers. */
const MIN_SHARE = 0.6;

/** `my_app` is taken for the prefix, and not just `my`, only when this many names agree on it. */
const MIN_FOR_LONG_PREFIX = 8;

/** A first word that this share of the names have is the project's root, however well the files' names fit. */
const ROOT_SHARE = 0.9;

/**
 * The naming that most of `names` follow, if there is one. A root that several files share comes first. Where two fit equally well, `others`
 * (the scripts' names) decide, and after that the simpler one wins.
 */
export function inferNaming(
  names: readonly Named[],
  others: readonly Named[],
  separators: readonly Separator[],
): Convention | undefined {
  const candidates = separators.flatMap((separator) =>
    [undefined, ...likelyPrefixes(names, separator)].map((prefix) => {
      const naming = { separator, prefix };
      return {
        ...naming,
        followers: countFollowers(names, naming),
        tieBreak: countFollowers(others, naming),
      };
    }),
  );
  candidates.sort((a, b) => b.followers - a.followers || b.tieBreak - a.tieBreak);
  // `acme::text::trim` is in text.sh's namespace too, but the root is what such a project holds to.
  const isRoot = (naming: Convention): boolean => {
    const byFile = countFollowers(names, { ...naming, prefix: undefined });
    const paths = new Set(
      names.filter(({ name, path }) => isInNamespace(name, path, naming)).map(({ path }) => path),
    );
    const enough = Math.max(names.length * MIN_SHARE, Math.min(byFile, names.length * ROOT_SHARE));
    return naming.prefix !== undefined && paths.size > 1 && naming.followers >= enough;
  };
  const best = candidates.find(isRoot) ?? candidates[0];
  if (!best || best.followers === 0 || best.followers < names.length * MIN_SHARE) return undefined;
  return { separator: best.separator, prefix: best.prefix, followers: best.followers };
}

function countFollowers(names: readonly Named[], naming: Naming): number {
  return names.filter(({ name, path }) => isInNamespace(name, path, naming)).length;
}

/** The commonest beginnings, with their leading underscores: two words, then one. */
function likelyPrefixes(names: readonly Named[], separator: Separator): string[] {
  const commonest = (words: number): [string, number] | undefined => {
    const counts = new Map<string, number>();
    for (const { name } of names) {
      const bare = name.replace(/^_+/, "");
      const parts = bare.split(separator);
      if (parts.length <= words) continue;
      const prefix = name.slice(0, name.length - bare.length) + parts.slice(0, words).join(separator);
      counts.set(prefix, (counts.get(prefix) ?? 0) + 1);
    }
    return [...counts].sort((a, b) => b[1] - a[1] || compareText(a[0], b[0]))[0];
  };
  const [long, short] = [separator === "_" ? commonest(2) : undefined, commonest(1)];
  const found = [long && long[1] >= MIN_FOR_LONG_PREFIX ? long : undefined, short];
  // A single name shows no pattern.
  return found.flatMap((entry) => (entry && entry[1] > 1 ? entry[0] : []));
}
