import { namesCalledIn } from "../calls/calls.js";
import { addTo, lazy, memoize, memoizeWeakly } from "../../memo.js";

import { isInNamespace } from "../namespaces.js";
import { type NamesByWords, searchByLetters, searchByWords } from "../../intent/name-search.js";
import { mostEdits, nearestName } from "../../intent/nearest.js";
import { hasProgramExtension } from "../../intent/paths.js";
import { WELL_KNOWN_PROGRAMS } from "../../intent/programs.js";
import type { Project } from "../project.js";

/** How a project names its functions, and so which other names must be meant as its own. */
export interface ProjectNaming {
  /** The namespace of this name, such as `db::`, if the project is the one that defines it. */
  ownedNamespace(name: string): string | undefined;
  /** Under the name's first namespace, `app::` for `app::db::open`, how many functions the project defines for each that it only calls. */
  shareOfRoot(name: string): number;
  /** Whether the name is built as the project's functions are, and as programs are not. */
  fitsPattern(name: string): boolean;
  nearestFunction(name: string): string | undefined;
  /** The functions whose names are at most so many edits away, whatever their letter case. */
  within(edits: number, name: string): string[];
  /** The functions, apart from those of tests, whose names are made of much the same words. */
  withWordsOf(name: string): NamesByWords;
  /** A function that a framework is known to provide under a name one edit away. */
  nearestProvided(name: string): string | undefined;
  /** A function whose name is this one with a namespace in front. */
  withNamespace(name: string): string | undefined;
  /** For the last trace of a namespace, as `old.has_value` may be, the functions that end in the same words. */
  movedTo(name: string): string[];
  /** Whether the project has a file of this name, which may be run through `PATH`. */
  hasFileNamed(name: string): boolean;
}

/** `a::b::` for `a::b::c`, `b.str.` for `b.str.trim`, `Ash__` for `Ash__import`. */
export function namespacePrefix(name: string): string | undefined {
  return /^(?:.+::(?:.+\.)?|.+\.|[^_].*?__)(?=.)/.exec(name.replace(/^_+/, ""))?.[0];
}

/** The first word of a name, with its separator if it has one: `list_`, `b.`, `db::`, and `file` for `fileSize`. */
function family(name: string): string | undefined {
  return /^_*[A-Za-z][a-z\d]*(?:::|__?|\.|(?=[A-Z][a-z]))/.exec(name)?.[0];
}

function isCamelCase(name: string): boolean {
  return /^_*[a-z]{2}[a-z\d]*[A-Z][a-z][a-zA-Z\d]*$/.test(name);
}

/** `a::` for `a::b::c`. */
function rootOf(name: string): string | undefined {
  return /^_*([^:]+::)./.exec(name)?.[1];
}

const underscoresOf = (name: string): number => name.search(/[^_]/);

const FAMILY_SIZE = 3;

export const namingOf = memoizeWeakly((project: Project): ProjectNaming => {
  const grouped = (
    keyOf: (name: string) => string | undefined,
    names: Iterable<string>,
  ): Map<string, string[]> => {
    const groups = new Map<string, string[]>();
    [...names].forEach((name) => {
      const key = keyOf(name);
      if (key !== undefined) addTo(groups, key, name);
    });
    return groups;
  };
  const ownNames = lazy(() =>
    [...project.functionNames()].filter((name) =>
      project.definitions(name).some(({ file }) => file.role !== "test"),
    ),
  );
  const qualifiedNames = lazy(() => ownNames().filter((name) => /\.|::|__/.test(name)));
  const namespaces = lazy(() => grouped(namespacePrefix, qualifiedNames()));
  const programFamilies = lazy(() => grouped(family, WELL_KNOWN_PROGRAMS));
  const roots = lazy(() => grouped(rootOf, qualifiedNames()));
  const families = lazy(() => grouped(family, ownNames()));
  const byLetters = lazy(() => searchByLetters(project.functionNames()));
  const searches = memoize((edits: number) => memoize((name: string) => byLetters()(name, edits)));
  const within = (edits: number, name: string): string[] => searches(edits)(name);
  const byWords = lazy(() => searchByWords(ownNames()));
  const providedNames = lazy(() => project.idioms.providedFunctions.filter((glob) => !/[*[]/.test(glob)));
  const fileNames = lazy(
    () => new Set(project.host.paths().map((path) => path.slice(path.lastIndexOf("/") + 1))),
  );
  const strangers = lazy(() => {
    const called = new Set<string>();
    project.files.forEach((file) => namesCalledIn(file).forEach((name) => called.add(name)));
    return [...called].filter((name) => project.definitions(name).length === 0 && !project.isProvided(name));
  });
  const strangersByFamily = lazy(() => grouped(family, strangers()));
  const strangersByNamespace = lazy(() => grouped(namespacePrefix, strangers()));
  const strangersByRoot = lazy(() => grouped(rootOf, strangers()));
  const isCamelCased = lazy(
    () => ownNames().filter(isCamelCase).length >= Math.max(10, ownNames().length / 2),
  );
  const byLastSegment = lazy(() => grouped((name) => /(?:\.|::)([^.:]+)$/.exec(name)?.[1], qualifiedNames()));

  /** A project that adds a function or two to someone else's namespace uses more names there than it defines. */
  const isOwned = memoize((prefix: string): boolean => {
    const members = namespaces().get(prefix) ?? [];
    const separator = prefix.includes("::") ? "::" : prefix.endsWith(".") ? "." : "__";
    const hasOwnFile = (name: string): boolean =>
      project
        .definitions(name)
        .some(({ file }) => isInNamespace(name, file.path, { separator, prefix: undefined }));
    if (separator === "." && WELL_KNOWN_PROGRAMS.has(prefix.slice(0, -1))) return false;
    if (members.length === 0) return false;
    if (members.some(hasOwnFile)) return true;
    return members.length >= (strangersByNamespace().get(prefix)?.length ?? 0);
  });

  return {
    ownedNamespace(name) {
      const prefix = namespacePrefix(name);
      if (prefix === undefined || hasProgramExtension(name)) return undefined;
      return isOwned(prefix) ? prefix : undefined;
    },
    shareOfRoot(name) {
      const root = rootOf(name) ?? "";
      const size = roots().get(root)?.length ?? 0;
      return size / Math.max(1, strangersByRoot().get(root)?.length ?? 0);
    },
    fitsPattern(name) {
      const key = family(name);
      if (
        key === undefined ||
        programFamilies().has(key) ||
        WELL_KNOWN_PROGRAMS.has(key.replace(/[_.]$/, ""))
      )
        return false;
      if (isCamelCase(name) && isCamelCased()) return true;
      const size = families().get(key)?.length ?? 0;
      return size >= FAMILY_SIZE && size >= (strangersByFamily().get(key)?.length ?? 0);
    },
    nearestFunction: memoize((name: string) => {
      // A wider search meets many more names, so the narrow ones come first.
      for (let limit = 1; limit <= mostEdits(name); limit++) {
        const alike = within(limit, name).filter((other) => other.startsWith("_") === name.startsWith("_"));
        const nearest = nearestName(name, alike, limit);
        if (nearest) return nearest;
      }
      return nearestName(name, within(1, name), 1);
    }),
    within,
    withWordsOf: (name) => byWords()(name),
    nearestProvided: memoize((name: string) => {
      // `_name` is no slip for `name`: frameworks have such twins, and presets list few of them.
      const alike = providedNames().filter((other) => underscoresOf(other) === underscoresOf(name));
      return nearestName(name, alike, 1);
    }),
    withNamespace: (name) => byLastSegment().get(name)?.[0],
    movedTo(name) {
      const prefix = namespacePrefix(name) ?? "";
      const segment = /(?:\.|::)([a-z]+_[a-z]\w+)$/.exec(name)?.[1] ?? "";
      const isLast = !namespaces().has(prefix) && strangersByNamespace().get(prefix)?.length === 1;
      return isLast ? (byLastSegment().get(segment)?.slice(0, 1) ?? []) : [];
    },
    hasFileNamed: (name) => fileNames().has(name),
  };
});
