import { expect, test } from "vitest";
import { scopesOf } from "../../src/analysis/tree/variables/scopes.js";
import { indexOf, parsed } from "./index-of.js";

test.each([
  ["a=1 b+=2 c[0]=3", "a b c"],
  ["IFS=: read -r -p prompt -d '' a b", "a b"],
  ["read -ra parts", "parts"],
  ['read -r -t 1 -u "$fd" "a" "$computed"', "a"],
  ["printf -v out %s x; printf %s y", "out"],
  ["mapfile -t -n 2 lines", "lines"],
  ['getopts "ab:" option', "option"],
  ["for item in a b; do :; done", "item"],
  ["for ((i = 0; i < n; i++)); do :; done", "i i"],
  ["((a += b, c == d, ++e, f[1] = 2, g <= 3, x_$n = 1))", "a e f"],
  ["let 'a = 1' b++", "a b"],
  [': "${a:=1}" "${b:-2}"', "a"],
  ["declare -A a b=1; export -f fn; declare -p c", "a b"],
  ["LC_ALL=C sort", ""],
])("%s writes %j", (code, names) => {
  const { writes } = scopesOf(parsed(code))[0];
  expect(writes.map(({ name }) => name).join(" ")).toBe(names);
  expect(writes.map(({ start, end }) => code.slice(start, end)).join(" ")).toBe(names);
});

test.each([
  ['echo "$a ${b[i]} ${c:n} $1"', "a b i c n"],
  ["((a = b + 0x1f, c++))", "b c"],
  ["[[ -v a && b -eq 1 && c == d ]]", "a b"],
  ["trap 'rm \"$tmp\"' EXIT", "tmp"],
  ["declare -n ref=target", "target"],
])("%s reads %j", (code, names) => {
  expect([...scopesOf(parsed(code))[0].reads].join(" ")).toBe(names);
});

test("only variables that are not local reach the facts", () => {
  const code = "top=1\nf() { local a; declare b; declare -g c; export d=1; a=$b; e=$a$g; }";
  expect(indexOf({ "a.sh": code }).files[0].variables).toEqual({
    declared: ["top", "c", "d"],
    assigned: ["e"],
    read: ["g"],
    named: ["top", "c", "d", "g", "e"],
    readonly: [],
    passed: [],
  });
});
