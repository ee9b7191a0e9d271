interface Pending<Item, Result> {
  item: Item;
  resolve: (result: Result) => void;
  reject: (error: unknown) => void;
}

/** Gathers small jobs into one, since starting a process costs more than checking a small file. */
export class Batcher<Item, Result> {
  readonly #limits: { items: number; size: number };
  readonly #runAll: (items: Item[]) => Promise<Result[]>;
  #pending: Pending<Item, Result>[] = [];
  #size = 0;

  constructor(limits: { items: number; size: number }, runAll: (items: Item[]) => Promise<Result[]>) {
    this.#limits = limits;
    this.#runAll = runAll;
  }

  /** The result comes once the batch is full, or after `flush`. */
  add(item: Item, size: number): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.#size + size > this.#limits.size) this.flush();
      this.#pending.push({ item, resolve, reject });
      this.#size += size;
      if (this.#size >= this.#limits.size || this.#pending.length >= this.#limits.items) this.flush();
    });
  }

  flush(): void {
    const batch = this.#pending;
    if (batch.length === 0) return;
    this.#pending = [];
    this.#size = 0;
    this.#runAll(batch.map(({ item }) => item)).then(
      (results) => results.forEach((result, index) => batch[index]?.resolve(result)),
      (error: unknown) => batch.forEach(({ reject }) => reject(error)),
    );
  }
}
