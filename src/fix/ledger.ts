import type { Content } from "../source/overlay.js";
import { compareText } from "../source/prose.js";
import type { Rewrite } from "./rewrite.js";

/** A changed file, with how many fixes of each rule it has had. */
export interface FixedFile extends Rewrite {
  counts: Map<string, number>;
}

/** What the passes have done to each file so far, by absolute path. */
export class Ledger {
  readonly #files = new Map<string, FixedFile>();
  readonly #groups = new Map<string, Set<string>>();

  /** Says whether the content differs. */
  change(path: string, current: Content, after: Content): boolean {
    const known = this.#files.get(path);
    this.#files.set(path, {
      path,
      before: known?.before ?? current,
      after,
      counts: known?.counts ?? new Map(),
    });
    return !isSame(current, after);
  }

  /** Counts one fix in each file that it changed, and ties those files together. */
  count(rule: string, paths: readonly string[]): void {
    for (const path of paths) {
      const counts = this.#files.get(path)?.counts;
      counts?.set(rule, (counts.get(rule) ?? 0) + 1);
    }
    const groups = new Set(paths.map((path) => this.#groups.get(path) ?? new Set([path])));
    const [largest = new Set<string>(), ...others] = [...groups].sort((a, b) => b.size - a.size);
    for (const path of [...paths, ...others.flatMap((group) => [...group])])
      this.#groups.set(path, largest.add(path));
  }

  files(): FixedFile[] {
    return [...this.#files.values()];
  }

  /** Each group is to be written whole or not at all: a rename ties its files together. */
  groups(): FixedFile[][] {
    return [...new Set(this.#groups.values())]
      .map((paths) =>
        [...paths]
          .flatMap((path) => this.#files.get(path) ?? [])
          .filter(({ before, after }) => !isSame(before, after)),
      )
      .filter((group) => group.length > 0);
  }
}

function isSame(a: Content, b: Content): boolean {
  return a.executable === b.executable && a.bytes.equals(b.bytes);
}

/** "2 no-xtrace, 1 shellcheck/SC2006". */
export function describeCounts({ counts }: FixedFile): string {
  return [...counts]
    .sort(([a], [b]) => compareText(a, b))
    .map(([rule, count]) => `${count} ${rule}`)
    .join(", ");
}
