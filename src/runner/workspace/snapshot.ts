import { memoize } from "../../analysis/memo.js";
import { ancestors } from "../../source/paths.js";
import type { Entry, Status, Tree } from "../../source/tree.js";

/** A tree that looks at each path once. A file is then the same bytes to every step of every run. */
export interface Snapshot extends Tree {
  /** The files that have been read whole. */
  readonly contents: ReadonlyMap<string, Buffer>;
  /** Whether the base would now give another answer about this path, or a directory above it. */
  isStale(path: string): boolean;
}

/** A file that is as it was in `earlier` keeps that very buffer, and with it all that is remembered on it. */
export function snapshot(base: Tree, earlier: ReadonlyMap<string, Buffer> = new Map()): Snapshot {
  const statuses = new Map<string, Status | undefined>();
  const listings = new Map<string, Entry[]>();
  const contents = new Map<string, Buffer>();
  const heads = new Map<string, { limit: number; bytes: Buffer }>();

  const status = keptIn(statuses, (path) => base.status(path));
  const whole = keptIn(contents, (path) => {
    const bytes = base.read(path);
    return [earlier.get(path), heads.get(path)?.bytes].find((known) => known?.equals(bytes)) ?? bytes;
  });
  const head = (path: string, limit: number): Buffer => {
    let known = heads.get(path);
    if (!known || known.limit < limit) heads.set(path, (known = { limit, bytes: base.read(path, limit) }));
    return known.bytes;
  };

  // The size is left out: a log that grows is of no interest once its head has shown that it is no script.
  const differs = (path: string): boolean => {
    const [before, now] = [statuses.get(path), base.status(path)];
    if (statuses.has(path) && (before?.kind !== now?.kind || before?.executable !== now?.executable))
      return true;
    const [listing, bytes, start] = [listings.get(path), contents.get(path), heads.get(path)];
    try {
      if (listing && namesIn(listing) !== namesIn(base.list(path))) return true;
      if (bytes) return !bytes.equals(base.read(path));
      return start !== undefined && !start.bytes.equals(base.read(path, start.limit));
    } catch {
      return true;
    }
  };

  return {
    contents,
    status,
    list: keptIn(listings, (path) => base.list(path)),
    read: (path, limit) => (limit === undefined ? whole(path) : head(path, limit)),
    isLink: memoize((path: string) => base.isLink(path)),
    realPath: memoize((path: string) => base.realPath(path)),
    isStale: (path) => ancestors(path).some(differs),
  };
}

function keptIn<Answer>(known: Map<string, Answer>, ask: (path: string) => Answer): (path: string) => Answer {
  return (path) => {
    if (!known.has(path)) known.set(path, ask(path));
    return known.get(path) as Answer;
  };
}

function namesIn(entries: readonly Entry[]): string {
  return entries
    .map(({ name, kind }) => `${kind} ${name}`)
    .sort()
    .join("/");
}
