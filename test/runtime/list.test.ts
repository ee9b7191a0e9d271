import fc from "fast-check";
import { test } from "vitest";
import { awkward, checkCalls, lines, sample } from "./calls.js";

const prepare = `require list
show() { local item all="$1[@]"; eval "[ \\\${#$1[@]} = 0 ]" || for item in "\${!all}"; do printf '<%s>' "$item"; done; }
stored() { local result=() command=$1; shift; "$command" -v result "$@"; show result; }
fill() { items=("$@"); }
gap() { unset "items[$1]"; }
wrap() { printf '%s\\n' "$2$1$2"; }
items=()`;
const shown = (items) => items.map((item) => `<${item}>`).join("");
const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

const item = fc.oneof(awkward, fc.constantFrom("", "a", "ab", "abc", "A", "b\n", "\x7f"));
const step = fc.record({
  action: fc.constantFrom(
    ...["push", "push", "add_once", "insert", "set", "pop", "take", "take", "remove", "gap", "sort", "empty"],
    ...["get", "slice", "contains", "grep", "lookup", "join", "map", "reduce"],
  ),
  at: fc.integer({ min: -5, max: 5 }),
  end: fc.integer({ min: -8, max: 8 }),
  value: item,
  more: fc.array(item, { minLength: 1, maxLength: 4 }),
});

/** The call for one step, which is also made to the model. */
function apply(list, { action, at, end, value, more }) {
  const call = (...rest) => ({ words: [`list::${action}`, "items", ...rest] });
  const store = (result, ...rest) => ({ words: ["stored", ...call(...rest).words], output: shown(result) });
  const outside = at >= list.length || at < -list.length;
  switch (action) {
    case "push":
      list.push(...more);
      return call(...more);
    case "add_once":
      if (!list.includes(value)) list.push(value);
      return call(value);
    case "insert":
      if (Math.abs(at) > list.length) return { ...call(at, value), status: 2 };
      list.splice(at, 0, ...more);
      return call(at, ...more);
    case "set":
      if (!outside) list.splice(at, 1, value);
      return { ...call(at, value), status: outside ? 2 : 0 };
    case "pop":
      return list.length > 0 ? store([list.pop()]) : { ...call(), status: 1 };
    case "take": {
      const words = ["list::pop", "items", at];
      return outside
        ? { words, status: list.length > 0 ? 2 : 1 }
        : { words, output: lines(list.splice(at, 1)) };
    }
    case "remove":
      list.splice(0, list.length, ...list.filter((item) => item !== value));
      return call(value);
    case "gap":
      list.splice(0, list.length, ...[...more, value].toSpliced(Math.abs(at), 1));
      return [{ words: ["fill", ...more, value] }, { words: ["gap", Math.abs(at)] }];
    case "empty":
      if (at < 3) return [];
      list.length = 0;
      return { words: ["fill"] };
    case "sort":
      list.sort((a, b) => (at < 0 ? byBytes(b, a) : byBytes(a, b)));
      return at < 0 ? call("--reverse") : call();
    case "get":
      return outside ? { ...call(at), status: 2 } : store([list.at(at)], at);
    case "slice":
      return [store(list.slice(at, end), at, end), { ...call(at), output: lines(list.slice(at)) }];
    case "contains":
      return { ...call(value), status: list.includes(value) ? 0 : 1 };
    case "grep": {
      const found = list.filter((item) => /^[0-9]|\*/.test(item));
      return store(found, "^[0-9]|\\*");
    }
    case "lookup": {
      const found = list.includes(value)
        ? [value]
        : [...new Set(list.filter((item) => item.startsWith(value)))];
      return found.length === 1 ? store(found, value) : { ...call(value), status: 1 };
    }
    case "join":
      return store([list.join(value)], value);
    case "map": {
      const wrapped = list.map((item) => value + item + value);
      return store(wrapped, "wrap", value);
    }
    default:
      return store([list.reduce((result, item) => item + result + item, value)], "wrap", value);
  }
}

test.each([":", "IFS=:a; shopt -s nocasematch nullglob extglob"])(
  "a list behaves as an array does, after %s",
  (options) => {
    const list = [];
    const calls = sample(step, 700).flatMap((step) =>
      [apply(list, step), { words: ["show", "items"], output: shown(list) }].flat(),
    );
    checkCalls(`${prepare}; ${options}`, calls);
  },
);

test("sums, extremes and numeric order agree with JavaScript", () => {
  const quarters = fc.integer({ min: -4000, max: 4000 }).map((n) => n / 4);
  const lists = fc.oneof(
    ...[fc.integer(), quarters].map((n) => fc.array(n, { minLength: 1, maxLength: 12 })),
  );
  checkCalls(
    prepare,
    sample(lists, 50).flatMap((numbers) => [
      { words: ["fill", ...numbers] },
      { words: ["list::sum", "items"], output: lines([numbers.reduce((a, b) => a + b)]) },
      { words: ["list::min", "items"], output: lines([Math.min(...numbers)]) },
      { words: ["list::max", "items"], output: lines([Math.max(...numbers)]) },
      { words: ["list::sort", "items", "--numeric"] },
      { words: ["show", "items"], output: shown(numbers.toSorted((a, b) => a - b)) },
    ]),
  );
});
