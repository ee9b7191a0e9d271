import fc from "fast-check";
import { test } from "vitest";
import { checkCalls, sample } from "./calls.js";

const number = fc.oneof(
  fc.integer({ min: -20, max: 20 }),
  fc.integer({ min: -1000, max: 1000 }).map((n) => n / 1000),
  fc.integer().map((n) => n / 1000),
);

function calc(expected, ...words) {
  if (!Number.isFinite(expected)) return { words: ["real::calc", ...words], status: 2 };
  const near = (output) =>
    /^\S+\n$/.test(output) && Math.abs(output - expected) <= Math.abs(expected) * 1e-13;
  return { words: ["real::calc", ...words], output: near };
}

test("each function and operator agrees with Math", () => {
  const names = ["abs", "floor", "ceil", "sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan"];
  const formulas = [
    ...names.map((name) => [`${name}(x)`, Math[name]]),
    ...["min", "max", "atan2"].map((name) => [`${name}(x, y)`, Math[name]]),
    ["int(x)", Math.trunc],
    ["pow(x, y)", Math.pow],
    ["root(x, 3)", Math.cbrt],
    ["log(x, 10)", Math.log10],
    ["x % 0.25", (x) => x % 0.25],
    ["x ^ y", (x, y) => x ** y],
    ["x*pi/e", (x) => (x * Math.PI) / Math.E],
  ];
  checkCalls(
    "require real",
    sample(fc.tuple(number, number), 16).flatMap(([x, y]) =>
      formulas.map(([formula, answer]) => calc(answer(x, y), formula, `x=${x}`, `y=${y}`)),
    ),
  );
});

test("precedence and brackets agree with JavaScript", () => {
  const { formula } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 3 },
      number.filter((n) => n !== 0).map(String),
      tie("formula").map((inner) => `(${inner})`),
    ),
    formula: fc
      .tuple(tie("term"), fc.array(fc.tuple(fc.constantFrom(..."+-*/"), tie("term")), { maxLength: 3 }))
      .map((parts) => parts.flat(2).join(" ")),
  }));
  checkCalls(
    "require real",
    sample(formula, 100).map((text) => calc(new Function(`return ${text}`)(), text)),
  );
});

test("sums of prices, and rounding them, agree with whole cents", () => {
  const price = (cents) => (cents / 100).toFixed(2);
  const cents = fc.integer({ min: -1e11, max: 1e11 });
  checkCalls(
    "require real",
    sample(fc.tuple(cents, fc.integer({ min: -999, max: 999 }), fc.nat(99)), 60).flatMap(([a, rest, n]) => [
      { words: ["real::calc", `${price(a + rest)} - ${price(a)}`], output: `${rest / 100}\n` },
      { words: ["real::calc", `${n} * ${price(a)} + ${price(rest - n * a)}`], output: `${rest / 100}\n` },
      {
        words: ["real::calc", `round(${price(a)}, 1)`],
        output: `${(Math.sign(a) * Math.round(Math.abs(a) / 10)) / 10}\n`,
      },
    ]),
  );
});

// Up to 30 digits, with the exact value times 10^40.
const digits = fc.string({ unit: fc.constantFrom(..."00045999"), maxLength: 15 });
const decimal = fc
  .tuple(fc.constantFrom("", "-", "+"), digits, digits, fc.integer({ min: -9, max: 9 }))
  .filter(([, whole, fraction]) => whole + fraction !== "")
  .map(([sign, whole, fraction, exponent]) => ({
    text: `${sign}${whole}${fraction && "."}${fraction}${exponent % 2 ? `e${exponent}` : ""}`,
    exact:
      BigInt(sign + whole + fraction) * 10n ** BigInt(40 - fraction.length + (exponent % 2 ? exponent : 0)),
  }));

test("rounding agrees with Intl.NumberFormat", () => {
  checkCalls(
    "require real",
    sample(fc.tuple(decimal, fc.nat(8)), 600).map(([{ text }, places]) => {
      const digits = { minimumFractionDigits: places, maximumFractionDigits: places };
      const format = new Intl.NumberFormat("en", { ...digits, useGrouping: false, signDisplay: "negative" });
      return { words: ["real::round", text, places], output: `${format.format(text)}\n` };
    }),
  );
});

test("comparison agrees with BigInt", () => {
  checkCalls(
    "require real",
    sample(fc.tuple(decimal, decimal), 150).flatMap(([a, b]) => [
      { words: ["real::compare", a.text, "-lt", b.text], status: a.exact < b.exact ? 0 : 1 },
      { words: ["real::compare", a.text, "-ge", b.text], status: a.exact >= b.exact ? 0 : 1 },
      { words: ["real::compare", a.text, "-eq", `${a.exact}e-40`] },
      { words: ["real::compare", a.text, "-gt", `${a.exact - 1n}e-40`] },
    ]),
  );
});
