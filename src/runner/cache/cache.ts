import { mkdirSync, readdirSync, rmSync, statSync, utimesSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { digest } from "../../source/hash.js";
import { BUILD_ID } from "../../source/installation.js";
import { reasonOf } from "../../source/input-error.js";
import { appendToPack, type Pack, readPack, replacePack, toJson } from "./pack.js";
import { type StoredTable, Table } from "./table.js";

const MAX_BYTES = 256 * 2 ** 20;

/** A project that has no pack yet may be a fresh checkout of a known one: it looks in this much of the newest packs. */
const BORROWED_BYTES = 48 * 2 ** 20;

const PACK_NAME = /^[0-9a-f]{32}\.\w+\.pack(\.\d+)?$/;

const TABLE_KEY = digest(BUILD_ID);

export function defaultCacheFolder(): string {
  const usual = join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
  return join(process.env.XDG_CACHE_HOME || usual, "bashlint");
}

/** Results of one kind for one project, by a key that covers all that they depend on. */
export interface Shelf<Value> {
  get(key: string): Value | undefined;
  set(key: string, value: Value): void;
}

/** Room for a few versions of each file, and for the files of other branches. */
export function capacityFor(files: readonly unknown[]): number {
  return Math.max(500, 3 * files.length);
}

/** Without a folder, results last as long as this object: `--fix` passes over the same files many times. */
export class Cache {
  readonly #folder: string | undefined;
  readonly #shelves = new Map<string, PackShelf>();
  readonly #tables = new Map<Shelf<StoredTable>, Table>();

  constructor(folder: string | undefined) {
    this.#folder = folder;
  }

  /** `capacity` is how many results are worth keeping. */
  shelf<Value>(root: string, kind: string, capacity: number): Shelf<Value> {
    const name = `${digest(root)}.${kind}.pack`;
    const shelf = this.#shelves.get(name) ?? new PackShelf(this.#folder, name, kind);
    this.#shelves.set(name, shelf);
    shelf.capacity = Math.max(shelf.capacity, capacity);
    return shelf as Shelf<Value>;
  }

  table(root: string, kind: string): Table {
    const shelf = this.shelf<StoredTable>(root, kind, 1);
    const table = this.#tables.get(shelf) ?? new Table(shelf.get(TABLE_KEY));
    this.#tables.set(shelf, table);
    return table;
  }

  /** Writes what is new. Returns the reason if it cannot, which costs only time. */
  save(): string | undefined {
    if (this.#folder === undefined) return undefined;
    for (const [shelf, table] of this.#tables) {
      const stored = table.takeChanges();
      if (stored) shelf.set(TABLE_KEY, stored);
    }
    const changed = [...this.#shelves.values()].filter((shelf) => shelf.hasChanged);
    if (changed.length === 0) return undefined;
    try {
      mkdirSync(this.#folder, { recursive: true });
      for (const shelf of changed) shelf.save();
      for (const { path } of newestPacks(this.#folder, "", MAX_BYTES).beyond) rmSync(path, { force: true });
      return undefined;
    } catch (error) {
      return `${this.#folder}: ${reasonOf(error)}`;
    }
  }
}

class PackShelf implements Shelf<unknown> {
  capacity = 0;
  readonly #path: string | undefined;
  readonly #pack: Pack;
  readonly #borrow: () => Pack[];
  readonly #used = new Set<string>();
  #borrowed: Pack[] | undefined;
  #fresh: Pack = new Map();
  /** The file holds values that later ones have replaced. */
  #hasWaste = false;

  constructor(folder: string | undefined, name: string, kind: string) {
    this.#path = folder && join(folder, name);
    const own = this.#path ? readPack(this.#path) : undefined;
    this.#pack = own ?? new Map<string, string>();
    this.#borrow = () =>
      folder
        ? newestPacks(folder, `.${kind}.pack`, BORROWED_BYTES).within.flatMap(
            ({ path }) => readPack(path) ?? [],
          )
        : [];
    if (own && this.#path) {
      this.#borrowed = [];
      touch(this.#path);
    }
  }

  get hasChanged(): boolean {
    return this.#fresh.size > 0;
  }

  get(key: string): unknown {
    const own = this.#pack.get(key);
    const json = own ?? (this.#borrowed ??= this.#borrow()).find((pack) => pack.has(key))?.get(key);
    if (json === undefined) return undefined;
    if (own) this.#used.add(key);
    else this.#add(key, json);
    return JSON.parse(json);
  }

  set(key: string, value: unknown): void {
    this.#add(key, toJson(value));
  }

  #add(key: string, json: string): void {
    this.#hasWaste ||= this.#pack.delete(key);
    this.#pack.set(key, json);
    this.#used.add(key);
    if (this.#path) this.#fresh.set(key, json);
  }

  save(): void {
    if (!this.#path) return;
    const fresh = this.#fresh;
    this.#fresh = new Map();
    const isFull = this.#pack.size > this.capacity;
    if (!isFull && !this.#hasWaste) return appendToPack(this.#path, fresh);
    // Drop the oldest results that were not used since the last time, and leave room to grow.
    for (const key of isFull ? this.#pack.keys() : []) {
      if (this.#pack.size > (this.capacity * 2) / 3 && !this.#used.has(key)) this.#pack.delete(key);
    }
    this.#used.clear();
    this.#hasWaste = false;
    replacePack(this.#path, this.#pack);
  }
}

/** Marks a pack as in use, so that it is among the last to go. */
function touch(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // A read-only cache is still worth reading.
  }
}

/** Splits the packs into the newest that fit in `bytes` (at least one), and the rest. Other files are never listed. */
function newestPacks(
  folder: string,
  ending: string,
  bytes: number,
): Record<"within" | "beyond", { path: string }[]> {
  let names: string[];
  try {
    names = readdirSync(folder).filter((name) => PACK_NAME.test(name) && name.endsWith(ending));
  } catch {
    names = [];
  }
  const packs = names
    .flatMap((name) => {
      const path = join(folder, name);
      const stats = statSync(path, { throwIfNoEntry: false });
      return stats?.isFile() ? { path, size: stats.size, used: stats.mtimeMs } : [];
    })
    .sort((a, b) => b.used - a.used);
  let total = 0;
  const within = packs.filter(({ size }, index) => (total += size) <= bytes || index === 0);
  return { within, beyond: packs.slice(within.length) };
}
