import { versionParts } from "./bash-additions.js";

const MINOR = /\$\{BASH_VERSINFO\[1\](?::?-\d*)?\}|\bBASH_VERSINFO\[1\]/g;
const MAJOR =
  /\$\{BASH_VERSINFO(?:\[0\])?(?::?-\d*)?\}|\$?\bBASH_VERSINFO(?:\[0\])?(?!\[)|\$\{BASH_VERSION(?:%%\.\*|:0?:1)\}/g;
const TOKEN = /\d+|&&|\|\||[<>=!]=|-(?:eq|ne|[lg][te]|[ao])\b|\S/g;

type Operation = (left: number, right: number) => number | boolean;

/** Loosest first. */
const PRECEDENCE: [RegExp, Operation][][] = [
  [[/^(\|\||-o)$/, (a, b) => a || b]],
  [[/^(&&|-a)$/, (a, b) => a && b]],
  [
    [/^(==?|-eq)$/, (a, b) => a === b],
    [/^(!=|-ne)$/, (a, b) => a !== b],
    [/^(<|-lt)$/, (a, b) => a < b],
    [/^(<=|-le)$/, (a, b) => a <= b],
    [/^(>|-gt)$/, (a, b) => a > b],
    [/^(>=|-ge)$/, (a, b) => a >= b],
  ],
  [[/^\+$/, (a, b) => a + b]],
  [[/^\*$/, (a, b) => a * b]],
];

/**
 * How a numeric test of `BASH_VERSINFO`, written with `(( ))`, `[[ ]]` or `[ ]`, comes out in
 * a given bash. Undefined if it holds anything else.
 */
export function versionTestResult(test: string, version: string): boolean | undefined {
  const [major, minor] = versionParts(version);
  const numeric = test.replace(MINOR, `${minor}`).replace(MAJOR, `${major}`);
  const bare = numeric.replace(/^(\[\[?|test)\s|\s\]\]?$|\\\n|["\\]/g, "");
  const tokens = [...(bare.match(TOKEN) ?? [])];
  // Far beyond any real test, and it bounds the recursion.
  if (tokens.length > 200) return undefined;
  let understood = true;

  const operand = (): number => {
    const token = tokens.shift() ?? "";
    // In `[[ ]]` a `!` covers the comparison after it.
    if (token === "!") return Number(!(test.startsWith("((") ? operand() : expression(2)));
    if (token !== "(") {
      understood &&= /^\d+$/.test(token);
      return Number(token);
    }
    const value = expression(0);
    understood &&= tokens.shift() === ")";
    return value;
  };
  const expression = (level: number): number => {
    const operators = PRECEDENCE[level];
    if (!operators) return operand();
    let value = expression(level + 1);
    for (;;) {
      const operation = operators.find(([spelling]) => spelling.test(tokens[0] ?? ""))?.[1];
      if (!operation) return value;
      tokens.shift();
      value = Number(operation(value, expression(level + 1)));
    }
  };

  const value = expression(0);
  return understood && tokens.length === 0 ? value !== 0 : undefined;
}
