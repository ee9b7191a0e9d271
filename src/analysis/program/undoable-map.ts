/** A map that can be put back as it was, as a shell's state is when a subshell ends. */
export class UndoableMap<Key, Value> {
  readonly #values = new Map<Key, Value | undefined>();
  readonly #replaced: [Key, Value | undefined][] = [];

  get(key: Key): Value | undefined {
    return this.#values.get(key);
  }

  set(key: Key, value: Value | undefined): void {
    this.#replaced.push([key, this.#values.get(key)]);
    this.#values.set(key, value);
  }

  /** How many changes stand. */
  get changes(): number {
    return this.#replaced.length;
  }

  undoTo(changes: number): void {
    for (const [key, value] of this.#replaced.splice(changes).reverse()) this.#values.set(key, value);
  }
}
