/** Computes a value when it is first asked for, and then lets go of what that took. */
export function lazy<Value>(compute: () => Value): () => Value {
  let state: { value: Value } | (() => Value) = compute;
  return () => (typeof state === "function" ? (state = { value: state() }) : state).value;
}

/** Remembers each result. With a `limit` it forgets the oldest, for results that can be as big as the project. */
export function memoize<Key, Value>(compute: (key: Key) => Value, limit = Infinity): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    const found = known.get(key);
    if (found !== undefined || known.has(key)) return found as Value;
    const value = compute(key);
    if (known.size >= limit) known.delete(known.keys().next().value as Key);
    known.set(key, value);
    return value;
  };
}

/** A class that extends this one adds its private fields to the object that it is given. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class
class Annotation {
  constructor(target: object) {
    return target;
  }
}

/**
 * Remembers a result for as long as the object it was computed from lives. It is kept in a private field
 * of that object: V8's quick collections keep a WeakMap's values alive, and with them each file's whole tree.
 */
export function memoizeWeakly<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  class Known extends Annotation {
    #value: Value;

    constructor(key: Key, value: Value) {
      super(key);
      this.#value = value;
    }

    static of(key: Key): Value {
      if (#value in key) return (key as Known).#value;
      const value = compute(key);
      // Computing it may have asked for it.
      if (#value in key) (key as Known).#value = value;
      else new Known(key, value);
      return value;
    }
  }
  return (key) => Known.of(key);
}

export function addTo<Key, Value>(groups: Map<Key, Value[]>, key: Key, value: Value): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

/** For groups that are complete, and will be kept: V8 leaves room for 16 more in an array that has grown. */
export function trimmed<Key, Value>(groups: Map<Key, Value[]>): Map<Key, Value[]> {
  for (const [key, group] of groups) if (group.length > 1) groups.set(key, group.slice());
  return groups;
}
