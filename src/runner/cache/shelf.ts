import { join } from "node:path";
import { countWithin, packsIn, touch } from "./folder.js";
import {
  appendToPack,
  type Entry,
  entriesOf,
  findIn,
  linesWithKeys,
  readPack,
  replacePack,
  toJson,
} from "./pack.js";

/** A project that has no pack yet may be a fresh checkout of a known one: it looks in this much of the newest packs. */
const BORROWED_BYTES = 48 * 2 ** 20;

/** Results of one kind for one project, by a key that covers all that they depend on. */
export interface Shelf<Value> {
  get(key: string): Value | undefined;
  set(key: string, value: Value): void;
  /** Worth calling before most of its results are asked for. */
  load(): void;
}

/** Turns a value into one line of ASCII, and back. */
export interface Codec<Value> {
  encode(value: Value): string;
  decode(line: string): Value;
}

const JSON_CODEC: Codec<unknown> = { encode: toJson, decode: JSON.parse };

/** Stands for a value that is in the pack, and no longer in memory. */
const UNLOADED = "";

/** A run on a few files asks too little of a pack to pay for taking it apart. */
const SEARCHES_BEFORE_LOADING = 4;

/** A shelf that is one pack. Values are held as text, and decoded when they are asked for. */
export class PackShelf implements Shelf<unknown> {
  capacity = 0;
  /** About how much text is in memory, and how much of that is not written yet. */
  bytesHeld = 0;
  bytesFresh = 0;
  readonly #path: string | undefined;
  readonly #codec: Codec<unknown>;
  /** Oldest first. */
  #values = new Map<string, string>();
  readonly #used = new Set<string>();
  #fresh: Entry[] = [];
  /** The pack holds values that later ones have replaced. */
  #hasWaste = false;
  #hasChanged = false;
  /** The pack, for as long as it is only searched. */
  #unread: Buffer | undefined;
  #searches = 0;
  #borrow: () => Entry[];
  #borrowed: Map<string, string> | undefined;

  constructor(folder: string | undefined, project: string, kind: string, codec = JSON_CODEC) {
    this.#codec = codec;
    const ending = `.${kind}.pack`;
    this.#path = folder && join(folder, project + ending);
    this.#unread = this.#path === undefined ? undefined : readPack(this.#path);
    this.bytesHeld = this.#unread?.length ?? 0;
    const isNew = this.bytesHeld === 0;
    if (this.#path && !isNew) touch(this.#path);
    this.#borrow = () => {
      const packs = folder && isNew ? packsIn(folder, (name) => name.endsWith(ending)) : [];
      return packs
        .slice(0, countWithin(packs, BORROWED_BYTES))
        .flatMap(({ path }) => [...entriesOf(readPack(path))]);
    };
  }

  #search(key: string): void {
    if (++this.#searches > SEARCHES_BEFORE_LOADING) this.load();
    const text = this.#unread && findIn(this.#unread, key);
    if (text) this.#values.set(key, text);
  }

  load(): void {
    if (!this.#unread) return;
    const entries = [...entriesOf(this.#unread)];
    const values = new Map(entries);
    // A run that only searched may have added a value without knowing that it replaced one.
    this.#hasWaste ||= entries.length > 2 * values.size;
    for (const [key, text] of this.#values) values.set(key, text);
    this.#values = values;
    this.#unread = undefined;
  }

  #reload(): void {
    const unloaded = new Set([...this.#values].flatMap(([key, text]) => (text === UNLOADED ? key : [])));
    if (unloaded.size === 0 || !this.#path) return;
    for (const [key, text] of entriesOf(readPack(this.#path))) {
      if (!unloaded.has(key)) continue;
      this.#values.set(key, text);
      this.bytesHeld += text.length;
    }
    // Another run may have dropped some.
    for (const key of unloaded) if (this.#values.get(key) === UNLOADED) this.#values.delete(key);
  }

  get hasChanged(): boolean {
    return this.#hasChanged;
  }

  get(key: string): unknown {
    if (!this.#values.has(key)) this.#search(key);
    if (this.#values.get(key) === UNLOADED) this.#reload();
    const own = this.#values.get(key);
    const text = own ?? this.#lent().get(key);
    if (text === undefined) return undefined;
    if (own) this.#used.add(key);
    else this.#add(key, text);
    return this.#codec.decode(text);
  }

  #lent(): Map<string, string> {
    if (!this.#borrowed) {
      this.#borrowed = new Map(this.#borrow());
      for (const text of this.#borrowed.values()) this.bytesHeld += text.length;
    }
    return this.#borrowed;
  }

  set(key: string, value: unknown): void {
    this.#add(key, this.#codec.encode(value));
  }

  #add(key: string, text: string): void {
    if (this.#values.delete(key)) this.#hasWaste = true;
    this.#values.set(key, text);
    this.#used.add(key);
    this.bytesHeld += text.length;
    this.bytesFresh += text.length;
    this.#hasChanged = true;
    if (this.#path) this.#fresh.push([key, text]);
  }

  /** Writes what is new, and keeps only its keys in memory. */
  spill(): void {
    if (!this.#path) return;
    appendToPack(this.#path, this.#fresh);
    for (const [key] of this.#fresh) this.#values.set(key, UNLOADED);
    this.#fresh = [];
    this.bytesHeld -= this.bytesFresh;
    this.bytesFresh = 0;
  }

  /** The same for the old values too. */
  unload(): void {
    if (!this.#path) return;
    this.load();
    this.spill();
    // A key as it was read is cut from its block's text, and would keep all of that in memory.
    this.#values = new Map(structuredClone([...this.#values.keys()]).map((key) => [key, UNLOADED]));
    this.#borrowed = undefined;
    this.bytesHeld = 0;
  }

  save(): void {
    if (!this.#path) return;
    const fresh = this.#fresh;
    this.#fresh = [];
    this.bytesFresh = 0;
    this.#hasChanged = false;
    if (this.#unread && (this.#hasWaste || linesWithKeys(this.#unread) + this.#values.size > this.capacity))
      this.load();
    const isFull = this.#values.size > this.capacity;
    if (!isFull && !this.#hasWaste) return appendToPack(this.#path, fresh);
    // Drop the oldest results that were not used since the last time, and leave room to grow.
    for (const key of isFull ? this.#values.keys() : []) {
      if (this.#values.size > (this.capacity * 2) / 3 && !this.#used.has(key)) this.#values.delete(key);
    }
    this.#used.clear();
    this.#hasWaste = false;
    this.#reload();
    replacePack(this.#path, this.#values);
  }
}
