import { posix } from "node:path";
import { mayBeShell } from "../../intent/paths.js";
import { lazy, memoize } from "../../memo.js";
import type { Host } from "../host.js";
import type { ProjectInput } from "../input.js";

/** Shell code of the project that the facts do not cover. It is searched as text, and only when a rule is about to report. */
export interface UnreadCode {
  /** Whether a file that could not be read in full has this name in its text, or a file that is not indexed defines it. */
  mayBeHidden(name: string): boolean;
  /** Whether any such file has this name in its text, or a link is named after it. */
  mayBeUsedUnseen(name: string): boolean;
}

const DEFINITION = /^[ \t]*(?:function[ \t]+([^\s(){}]+)|([^\s(){}=#]+)[ \t]*\(\))/gm;
const WORD = /[\w@](?:[\w:.@+-]*\w)?\??/g;
const MOST_FILES = 2000;
const SEARCHES_BEFORE_SPLITTING = 40;

export function unreadCode({ files, host }: ProjectInput): UnreadCode {
  const partial = lazy(() =>
    wordsIn(
      files.flatMap(({ partial, path }) => (partial ? path : [])),
      host,
    ),
  );

  const unindexed = lazy(() => {
    const indexed = new Set(files.map(({ path }) => path));
    const paths = host
      .paths()
      .filter((path) => !indexed.has(path) && !host.links.has(path) && mayBeShell(path));
    const defined = new Set<string>();
    const code = paths.slice(0, MOST_FILES).filter((path) => {
      const names = host.recall(path, "defined functions", definedIn) ?? [];
      for (const name of names) defined.add(name);
      return names.length > 0;
    });
    return { defined, hasWord: lazy(() => wordsIn(code, host)) };
  });

  const linkNames = lazy(() => new Set([...host.links].flatMap(functionsStartedBy)));
  const allLinks = lazy(() => [...host.links].join("/").replaceAll("-", "_"));
  const namesLink = (name: string): boolean =>
    allLinks().includes(name.replaceAll("-", "_")) && linkNames().has(name);

  return {
    mayBeHidden: (name) => partial()(name) || unindexed().defined.has(name),
    mayBeUsedUnseen: (name) => namesLink(name) || partial()(name) || unindexed().hasWord()(name),
  };
}

/** A script with several links may pick a function by `$0`: `db-stop-all`, `db_stop_all`, `stop_all` or `all`. */
function functionsStartedBy(link: string): string[] {
  const words = posix.parse(link).name.split(/(?<=[-_])/);
  const endings = words.map((_, from) => words.slice(from).join(""));
  return [posix.basename(link), ...endings, ...endings.map((name) => name.replaceAll("-", "_"))];
}

function definedIn(text: string): string[] {
  if (text.includes("\0")) return [];
  return [...new Set(Array.from(text.matchAll(DEFINITION), (match) => match[1] ?? match[2] ?? ""))];
}

/** While there are few questions, a text is split into words only if a name is seen somewhere in it. */
function wordsIn(paths: readonly string[], host: Host): (name: string) => boolean {
  const texts = paths.flatMap((path) => host.readText(path) ?? []);
  const wordsOf = (text: string): string[] => text.match(WORD) ?? [];
  const all = lazy(() => new Set(texts.flatMap((text) => [...new Set(wordsOf(text))])));
  let searches = 0;
  return memoize((name: string) =>
    searches++ < SEARCHES_BEFORE_SPLITTING
      ? texts.some((text) => text.includes(name) && wordsOf(text).includes(name))
      : all().has(name),
  );
}
