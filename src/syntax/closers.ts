import type { Redirect } from "./nodes.js";
import type { ParseOptions, Scan, Source } from "./scan.js";
import { checkDepth, startScan } from "./scan.js";
import { skimToCloser } from "./skim.js";
import type { Outliner } from "./tree-sitter.js";

interface Search {
  start: number;
  end: number;
  depth: number;
  closer: ")" | "}";
}

/** A level of substitution takes some fifteen calls, so 500 of them at once would overflow the stack. */
const MAX_OPEN_SEARCHES = 40;
const TOO_MANY_SEARCHES = new Error("An inner substitution must be closed first.");

export function sourceOf(text: string, outliner: Outliner, options: ParseOptions): Source {
  const closers = new Map<number, { at: number; awaitingBody: Redirect[] }>();
  const open: Search[] = [];
  const source: Source = {
    text,
    outliner,
    options,
    findCloser,
    notArithmetic: new Set(),
    resumes: new Map(),
    carried: new Map(),
  };

  function run(search: Search): void {
    const { start, end, depth, closer } = search;
    if (open.push(search) > MAX_OPEN_SEARCHES) throw TOO_MANY_SEARCHES;
    const scan = startScan(source, start, end, depth);
    closers.set(start, { at: skimToCloser(scan, closer), awaitingBody: scan.awaitingBody });
    open.pop();
  }

  /** When the searches pile up, starts afresh from the middle one, and then retries those around it. */
  function runOutermost(outermost: Search): void {
    const waiting = [outermost];
    for (let search = waiting.pop(); search; search = waiting.pop()) {
      try {
        run(search);
      } catch (error) {
        const middle = open.splice(0)[MAX_OPEN_SEARCHES / 2];
        if (error !== TOO_MANY_SEARCHES || !middle) throw error;
        waiting.push(search, middle);
      }
    }
  }

  function findCloser(scan: Scan, start: number, closer: Search["closer"]): number {
    const end = scan.text.length;
    if (!closers.has(start)) {
      checkDepth(scan.depth + 1);
      (open.length > 0 ? run : runOutermost)({ start, end, depth: scan.depth + 1, closer });
    }
    const found = closers.get(start);
    if (!found || found.at < 0 || found.at >= end) return -1;
    for (const redirect of found.awaitingBody) {
      source.carried.set(redirect.start, redirect);
      scan.awaitingBody.push(redirect);
    }
    return found.at;
  }

  return source;
}
