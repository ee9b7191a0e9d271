import fc from "fast-check";
import { test } from "vitest";
import { awkward, checkCalls, lines, sample } from "./calls.js";

// Keys made of punctuation alone, and long keys that differ only in the middle, share an index.
const colliding = [
  "+",
  "-",
  ".",
  ",",
  "@",
  ...["a", "b", "c"].map((c) => "k".repeat(70) + c + "k".repeat(70)),
];
const keys = [...sample(awkward, 40), ...colliding, "", "1:", "hash:1"];
const name = fc.constantFrom("one", "two");
const action = fc.constantFrom(
  ...["put", "put", "put", "put", "default", "get", "fallback", "has", "delete", "delete", "delete"],
  ...["size", "keys", "values", "stored"],
);
const step = fc.record({
  action: fc.oneof({ arbitrary: action, weight: 40 }, fc.constantFrom("merge", "copy")),
  name,
  other: name,
  key: fc.constantFrom(...keys),
  value: awkward,
});

function apply(hashes, { action, name, other, key, value }) {
  const hash = hashes[name];
  const words = [`hash::${action}`, name];
  switch (action) {
    case "put":
    case "default":
      if (action === "put" || !hash.has(key)) hash.set(key, value);
      return { words: [...words, key, value] };
    case "get":
      return {
        words: [...words, key],
        ...(hash.has(key) ? { output: lines([hash.get(key)]) } : { status: 1 }),
      };
    case "fallback":
      return { words: ["stored", "hash::get", name, key, value], output: lines([hash.get(key) ?? value]) };
    case "has":
      return { words: [...words, key], status: hash.has(key) ? 0 : 1 };
    case "delete":
      hash.delete(key);
      return { words: [...words, key] };
    case "size":
      return { words, output: lines([hash.size]) };
    case "stored":
      return { words: ["stored", "hash::keys", name], output: lines([...hash.keys()]) };
    case "merge":
      hashes[name] = new Map([...hash, ...hashes[other]]);
      return { words: [...words, other] };
    case "copy":
      hashes[name] = new Map(hashes[other]);
      return { words: ["hash::copy", "-v", name, other] };
    default:
      return { words, output: lines([...hash[action]()]) };
  }
}

const stored = `stored() {
  local result=() item command=$1; shift; "$command" -v result "$@"
  [ \${#result[*]} = 0 ] || for item in "\${result[@]}"; do printf '%s\\n' "$item"; done
}`;

test.each([":", "IFS=:a; shopt -s nocasematch nullglob extglob"])(
  "a hash behaves as a Map does, after %s",
  (options) => {
    const hashes = { one: new Map(), two: new Map() };
    const calls = sample(step, 1200).map((step) => apply(hashes, step));
    checkCalls(`require hash; one=() two=(); ${stored}; ${options}`, calls);
  },
);
