import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { digestOfText } from "../../source/hash.js";
import { reasonOf } from "../../source/input-error.js";

/** A file's own result, what each outside tool said of it, and the findings of a whole project. */
export type Kind = "file" | "bash" | "shellcheck" | "project";

export interface Address {
  kind: Kind;
  /** A digest of all that the value depends on. */
  key: string;
  /** The file or project that it is about. Memory holds one value of each kind for each. */
  about: string;
}

/** How a value is kept on disk. */
export interface Format<Value> {
  write(value: Value): Buffer;
  read(bytes: Buffer): Value;
}

function asJson<Value>(): Format<Value> {
  return {
    write: (value) => Buffer.from(JSON.stringify(value)),
    read: (bytes) => JSON.parse(bytes.toString()) as Value,
  };
}

const MAX_BYTES = 256 * 2 ** 20;
const TIDY_EVERY_MS = 60 * 60 * 1000;
const TIDIED = "tidied";
const CHECKSUM_LENGTH = 32;

/** Nothing else in the folder is ever removed. The second form is that of earlier releases. */
const ENTRY_NAME = /^[0-9a-f]{32}\.(file|bash|shellcheck|project|\w+\.pack(\.\d+)?)$/;

export function defaultCacheFolder(): string {
  const usual = join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
  return join(process.env.XDG_CACHE_HOME || usual, "bashlint");
}

/**
 * Results, in memory and, given a folder, on disk: one file for each, with a checksum and then the value.
 * Runs need no lock, since an entry that is half written or damaged is just missed.
 */
export class Store {
  /** Why the disk could not be written to, which costs only time. */
  problem: string | undefined;
  /** False leaves the disk as it is, for results that no other run will want. */
  writesToDisk = true;
  readonly #folder: string | undefined;
  readonly #latest = new Map<string, { key: string; value: unknown }>();
  #hasWritten = false;

  constructor(folder: string | undefined) {
    this.#folder = folder;
  }

  get<Value>({ kind, key, about }: Address, format = asJson<Value>()): Value | undefined {
    const latest = this.#latest.get(kind + about);
    if (latest?.key === key) return latest.value as Value;
    const value =
      this.#folder === undefined ? undefined : readEntry(join(this.#folder, `${key}.${kind}`), format);
    if (value !== undefined) this.#latest.set(kind + about, { key, value });
    return value;
  }

  /** The value must survive its format, and is not to be changed afterwards. */
  set<Value>({ kind, key, about }: Address, value: Value, format = asJson<Value>()): void {
    this.#latest.set(kind + about, { key, value });
    if (this.#folder === undefined || this.problem !== undefined || !this.writesToDisk) return;
    try {
      if (!this.#hasWritten) prepare(this.#folder);
      this.#hasWritten = true;
      const bytes = format.write(value);
      const entry = Buffer.concat([Buffer.from(digestOfText(bytes)), bytes]);
      writeFileSync(join(this.#folder, `${key}.${kind}`), entry, { mode: 0o600 });
    } catch (error) {
      this.problem = `${this.#folder}: ${reasonOf(error)}`;
    }
  }
}

function readEntry<Value>(path: string, format: Format<Value>): Value | undefined {
  try {
    const entry = readFileSync(path);
    const bytes = entry.subarray(CHECKSUM_LENGTH);
    const isWhole = entry.toString("latin1", 0, CHECKSUM_LENGTH) === digestOfText(bytes);
    return isWhole ? format.read(bytes) : undefined;
  } catch {
    return undefined;
  }
}

/** Makes the folder, and now and then removes its oldest entries. */
function prepare(folder: string): void {
  mkdirSync(folder, { recursive: true });
  const tidied = statSync(join(folder, TIDIED), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (Date.now() - tidied < TIDY_EVERY_MS) return;
  writeFileSync(join(folder, TIDIED), "");
  const entries = readdirSync(folder)
    .filter((name) => ENTRY_NAME.test(name))
    .flatMap((name) => {
      const stats = statSync(join(folder, name), { throwIfNoEntry: false });
      return stats?.isFile() ? { name, size: stats.size, used: Math.max(stats.atimeMs, stats.mtimeMs) } : [];
    });
  let total = 0;
  for (const { name, size } of entries.sort((a, b) => b.used - a.used)) {
    total += size;
    if (total > MAX_BYTES) rmSync(join(folder, name), { force: true });
  }
}
