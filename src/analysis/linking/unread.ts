import { lazy } from "../memo.js";
import type { ProjectInput } from "../project.js";

/** Shell code of the project that the facts do not cover. It is searched as text, and only when a rule is about to report. */
export interface UnreadCode {
  /** Whether a file that could not be read in full has this name in its text, or a file that is not indexed defines it. */
  mayBeHidden(name: string): boolean;
  /** Whether any such file has this name in its text. */
  mayBeUsedUnseen(name: string): boolean;
}

/** No extension at all, as in `bash_completion` and `.bashrc`, or one that sourced files and shell tests have. */
const MAY_BE_SHELL = /(^|\/)\.?[^./]+$|\.(bats|inc|in|lib|subr|func(tions)?|[kz]sh|(ba)?sh)$/;
const DEFINITION = /^[ \t]*(?:function[ \t]+([^\s(){}]+)|([^\s(){}=#]+)[ \t]*\(\))/gm;
const MOST_FILES = 2000;

export function unreadCode({ files, host }: ProjectInput): UnreadCode {
  const wordsOf = (texts: string[]): Set<string> =>
    new Set(texts.flatMap((text) => text.match(/[\w@](?:[\w:.@+-]*\w)?\??/g) ?? []));
  const partial = lazy(() =>
    wordsOf(files.flatMap(({ partial, path }) => (partial ? (host.readText(path) ?? []) : []))),
  );

  const unindexed = lazy(() => {
    const indexed = new Set(files.map(({ path }) => path));
    const paths = host.paths().filter((path) => !indexed.has(path) && MAY_BE_SHELL.test(path));
    const defined = new Set<string>();
    const texts = paths.slice(0, MOST_FILES).flatMap((path) => {
      const text = host.readText(path) ?? "";
      const names = text.includes("\0")
        ? []
        : Array.from(text.matchAll(DEFINITION), (match) => match[1] ?? match[2] ?? "");
      for (const name of names) defined.add(name);
      return names.length > 0 || path.endsWith(".bats") ? text : [];
    });
    return { defined, words: lazy(() => wordsOf(texts)) };
  });

  return {
    mayBeHidden: (name) => partial().has(name) || unindexed().defined.has(name),
    mayBeUsedUnseen: (name) => partial().has(name) || unindexed().words().has(name),
  };
}
