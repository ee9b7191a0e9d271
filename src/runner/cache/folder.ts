import { readdirSync, rmSync, statSync, utimesSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const MAX_BYTES = 256 * 2 ** 20;

const PACK_NAME = /^[0-9a-f]{32}\.\w+\.pack(\.\d+)?$/;

export function defaultCacheFolder(): string {
  const usual = join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
  return join(process.env.XDG_CACHE_HOME || usual, "bashlint");
}

/** The packs whose names pass the test, the most recently used first. Other files are never listed. */
export function packsIn(
  folder: string,
  isWanted: (name: string) => boolean,
): { path: string; size: number }[] {
  let names: string[];
  try {
    names = readdirSync(folder).filter((name) => isWanted(name) && PACK_NAME.test(name));
  } catch {
    return [];
  }
  return names
    .flatMap((name) => {
      const path = join(folder, name);
      try {
        const stats = statSync(path);
        return stats.isFile() ? { path, size: stats.size, used: stats.mtimeMs } : [];
      } catch {
        // Another run has removed it, or the folder may not be searched.
        return [];
      }
    })
    .sort((a, b) => b.used - a.used);
}

/** How many of the packs, from the first on, fit in `bytes`; at least one. */
export function countWithin(packs: readonly { size: number }[], bytes: number): number {
  let total = 0;
  return packs.filter(({ size }, index) => (total += size) <= bytes || index === 0).length;
}

export function removeOldest(folder: string): void {
  const packs = packsIn(folder, () => true);
  for (const { path } of packs.slice(countWithin(packs, MAX_BYTES))) rmSync(path, { force: true });
}

/** Marks a pack as in use, so that it is among the last to go. */
export function touch(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // A read-only cache is still worth reading.
  }
}
