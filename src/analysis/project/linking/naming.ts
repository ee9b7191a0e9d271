import { namesCalledIn } from "../calls/calls.js";
import { addTo, lazy, memoize, memoizeWeakly } from "../../memo.js";

import { isInNamespace } from "../namespaces.js";
import { nearestName } from "../../intent/nearest.js";
import { hasProgramExtension } from "../../intent/paths.js";
import { WELL_KNOWN_PROGRAMS } from "../../intent/programs.js";
import type { Project } from "../project.js";

/** How a project names its functions, and so which other names must be meant as its own. */
export interface ProjectNaming {
  /** The namespace of this name, such as `db::`, if the project is the one that defines it. */
  ownedNamespace(name: string): string | undefined;
  /** Whether the name is built as the project's functions are, and as programs are not. */
  fitsPattern(name: string): boolean;
  nearestFunction(name: string): string | undefined;
  /** A function that a framework is known to provide under a name one edit away. */
  nearestProvided(name: string): string | undefined;
  /** A function whose name is this one with a namespace in front. */
  withNamespace(name: string): string | undefined;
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

const startOf = (name: string): string => name.slice(0, 2).toLowerCase();
const endOf = (name: string): string => name.slice(-2).toLowerCase();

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
  const ownNamesWhere = (test: (name: string) => boolean): string[] =>
    [...project.functionNames()].filter((name) => test(name) && isOwnName(name));
  const isOwnName = (name: string): boolean =>
    project.definitions(name).some(({ file }) => file.role !== "test");
  const qualifiedNames = lazy(() => ownNamesWhere((name) => /\.|::|__/.test(name)));
  const namespaces = lazy(() => grouped(namespacePrefix, qualifiedNames()));
  const programFamilies = lazy(() => grouped(family, WELL_KNOWN_PROGRAMS));
  // A slip leaves one end of a name as it was, so only names that share an end are compared.
  const byStart = lazy(() => grouped(startOf, project.functionNames()));
  const byEnd = lazy(() => grouped(endOf, project.functionNames()));
  const providedNames = lazy(() => project.idioms.providedFunctions.filter((glob) => !/[*[]/.test(glob)));
  const fileNames = lazy(
    () => new Set(project.host.paths().map((path) => path.slice(path.lastIndexOf("/") + 1))),
  );
  const strangers = lazy(() => {
    const called = new Set<string>();
    project.files.forEach((file) => namesCalledIn(file).forEach((name) => called.add(name)));
    return grouped(
      family,
      [...called].filter((name) => project.definitions(name).length === 0 && !project.isProvided(name)),
    );
  });
  const isCamelCased = lazy(() => {
    const own = ownNamesWhere(() => true);
    return own.filter(isCamelCase).length >= Math.max(10, own.length / 2);
  });
  const familySize = memoize((key: string) => {
    // `a` is the family of `aList`, so a key can be shorter than what names are grouped by.
    const candidates = key.length < 2 ? [...project.functionNames()] : (byStart().get(startOf(key)) ?? []);
    return candidates.filter((name) => name.startsWith(key) && family(name) === key && isOwnName(name))
      .length;
  });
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
    const unknown = strangers().get(family(prefix) ?? "") ?? [];
    return members.length >= unknown.filter((name) => namespacePrefix(name) === prefix).length;
  });

  return {
    ownedNamespace(name) {
      const prefix = namespacePrefix(name);
      if (prefix === undefined || hasProgramExtension(name)) return undefined;
      return isOwned(prefix) ? prefix : undefined;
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
      const size = familySize(key);
      return size >= FAMILY_SIZE && size >= (strangers().get(key)?.length ?? 0);
    },
    nearestFunction: memoize((name: string) => {
      const candidates = [...(byStart().get(startOf(name)) ?? []), ...(byEnd().get(endOf(name)) ?? [])];
      const alike = candidates.filter((other) => other.startsWith("_") === name.startsWith("_"));
      return nearestName(name, alike) ?? nearestName(name, candidates, 1);
    }),
    nearestProvided: memoize((name: string) => {
      // `_name` is no slip for `name`: frameworks have such twins, and presets list few of them.
      const alike = providedNames().filter((other) => underscoresOf(other) === underscoresOf(name));
      return nearestName(name, alike, 1);
    }),
    withNamespace: (name) => byLastSegment().get(name)?.[0],
    hasFileNamed: (name) => fileNames().has(name),
  };
});
