import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { memoize } from "../../analysis/memo.js";
import { digest } from "../../source/hash.js";
import { reasonOf } from "../../source/input-error.js";
import { BUILD_ID } from "../../source/installation.js";
import { packsIn, removeOldest, touch } from "./folder.js";
import { type Entry, entriesOf, readPack, replacePack, toJson } from "./pack.js";
import { type Codec, PackShelf, type Shelf } from "./shelf.js";
import { type StoredTable, Table } from "./table.js";

const TABLE_KEY = digest(BUILD_ID);

/** Less than this is not worth reading again. */
const WORTH_UNLOADING = 4 * 2 ** 20;

/** Reports are large, and only a project's last few come back. */
const REPORTS_KEPT = 3;

/** Room for a few versions of each file, and for the files of other branches. */
export function capacityFor(files: readonly unknown[]): number {
  return Math.max(500, 3 * files.length);
}

/** Without a folder, results last as long as this object: `--fix` passes over the same files many times. */
export class Cache {
  readonly #folder: string | undefined;
  /** By root, and then by kind. */
  readonly #shelves = new Map<string, Map<string, PackShelf>>();
  readonly #tables = new Map<Shelf<StoredTable>, { table: Table; recent: Shelf<StoredTable> }>();
  readonly #nameOf = memoize((root: string) => digest(root));
  #hasWritten = false;
  #problem: string | undefined;

  constructor(folder: string | undefined) {
    this.#folder = folder;
  }

  /** `capacity` is how many results are worth keeping. */
  shelf<Value>(root: string, kind: string, capacity: number, codec?: Codec<Value>): Shelf<Value> {
    const shelves = this.#shelves.get(root) ?? new Map<string, PackShelf>();
    const shelf = shelves.get(kind) ?? new PackShelf(this.#folder, this.#nameOf(root), kind, codec);
    this.#shelves.set(root, shelves.set(kind, shelf));
    shelf.capacity = Math.max(shelf.capacity, capacity);
    return shelf as Shelf<Value>;
  }

  /** For results that belong to no one project. */
  commonShelf<Value>(kind: string, capacity: number): Shelf<Value> {
    return this.shelf("", kind, capacity);
  }

  table(root: string, kind: string): Table {
    const whole = this.shelf<StoredTable>(root, kind, 1);
    const recent = this.shelf<StoredTable>(root, `recent_${kind}`, 1);
    const table = this.#tables.get(whole)?.table ?? new Table(whole.get(TABLE_KEY), recent.get(TABLE_KEY));
    this.#tables.set(whole, { table, recent });
    return table;
  }

  /** The parts of the report that has this key, whichever project it was made for. */
  report(key: string): unknown[] | undefined {
    const [pack] = this.#folder ? packsIn(this.#folder, (name) => name.startsWith(`${key}.report_`)) : [];
    if (!pack) return undefined;
    touch(pack.path);
    const [count, ...parts] = Array.from(
      entriesOf(readPack(pack.path)),
      ([, json]) => JSON.parse(json) as unknown,
    );
    return count === parts.length ? parts : undefined;
  }

  /** Each report is a pack of its own, written part by part, so that it is never in memory as one text. */
  keepReport(root: string, key: string, parts: readonly unknown[]): void {
    const ending = `.report_${this.#nameOf(root)}.pack`;
    function* entries(): Generator<Entry> {
      for (const part of [parts.length, ...parts]) yield [key, toJson(part)];
    }
    this.#write((folder) => {
      const earlier = packsIn(folder, (name) => name.endsWith(ending));
      for (const { path } of earlier.slice(REPORTS_KEPT - 1)) rmSync(path, { force: true });
      replacePack(join(folder, key + ending), entries());
    });
  }

  /** Writes a project's new results once they are many, so that they need not stay in memory. */
  spill(root: string): void {
    for (const shelf of this.#shelves.get(root)?.values() ?? []) {
      if (shelf.bytesFresh > WORTH_UNLOADING) this.#write(() => shelf.spill());
    }
  }

  /** Frees the memory of a project's large shelves. Call it when they have been asked all that this pass needs. */
  trim(root: string): void {
    for (const shelf of this.#shelves.get(root)?.values() ?? []) {
      if (shelf.bytesHeld > WORTH_UNLOADING) this.#write(() => shelf.unload());
    }
  }

  /** Writes what is new. Returns the reason if something could not be written, which costs only time. */
  save(): string | undefined {
    if (this.#folder === undefined) return undefined;
    for (const [whole, { table, recent }] of this.#tables) {
      const changes = table.takeChanges();
      if (changes?.whole) whole.set(TABLE_KEY, changes.whole);
      if (changes) recent.set(TABLE_KEY, changes.recent);
    }
    for (const shelves of this.#shelves.values()) {
      for (const shelf of shelves.values()) if (shelf.hasChanged) this.#write(() => shelf.save());
    }
    if (this.#hasWritten) this.#write(removeOldest);
    this.#hasWritten = false;
    return this.#problem;
  }

  #write(action: (folder: string) => void): void {
    if (this.#folder === undefined || this.#problem !== undefined) return;
    try {
      if (!this.#hasWritten) mkdirSync(this.#folder, { recursive: true });
      this.#hasWritten = true;
      action(this.#folder);
    } catch (error) {
      this.#problem = `${this.#folder}: ${reasonOf(error)}`;
    }
  }
}
