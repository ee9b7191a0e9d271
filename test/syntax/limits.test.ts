import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { buildSync } from "esbuild";
import { afterEach, describe, expect, test, vi } from "vitest";
import { MAX_NESTING, NestingError } from "../../src/syntax/limits.js";
import { loadParser } from "../../src/syntax/parse.js";
import { native, nodesOf, wasm } from "./samples.js";

const NESTINGS = [
  ["{ ", "; }"],
  ["( ", " )"],
  ["if a; then\n", "\nfi"],
  ["while a; do ", "; done"],
  ["case a in b) ", ";; esac"],
  ["f() {\n", "\n}"],
  ["a $(", ")"],
  ['a="$(', ')"'],
  ['a=("$(', ')")'],
  ["a < <(", ")"],
  ['[[ "$(', ')" ]]'],
  ['"${a:-', '}"'],
  ['"$((', '))"'],
  ["${a[", "]}"],
];
const nest = ([open, close], depth) => `${open.repeat(depth)}x${close.repeat(depth)}`;

describe.each([native, wasm])("$backend", ({ parse }) => {
  test.each(NESTINGS)("%j nests up to the limit", (...pair) => {
    expect(parse(nest(pair, MAX_NESTING)).unreadable.length).toBe(0);
    expect(() => parse(nest(pair, MAX_NESTING + 1))).toThrow(NestingError);
    expect(() => parse(nest(pair, 20 * MAX_NESTING))).toThrow(NestingError);
    expect(parse("a").body.statements.length).toBe(1);
  });

  test("levels of different kinds add up", () => {
    const pair = ["{ a $(", "); }"];
    expect(parse(nest(pair, MAX_NESTING / 2)).unreadable.length).toBe(0);
    expect(() => parse(`( ${nest(pair, MAX_NESTING / 2)} )`)).toThrow(NestingError);
  });

  test.each(["a && ", "a | ", "a | b || ", "a | b | c\n", "n=1 a::b ${c:$d}\n"])(
    "a long run of %j is not nesting",
    (link) => {
      const script = parse(`${link.repeat(3000)}z`);
      expect(script.unreadable.length).toBe(0);
      expect(nodesOf(script, "SimpleCommand").length).toBe(
        3000 * link.split(/&&|\|+/).filter((part) => part.trim()).length + 1,
      );
    },
  );
});

describe("when bundled", () => {
  const bundle = new URL("../../.cache/test-syntax/parse.js", import.meta.url);
  buildSync({
    entryPoints: [fileURLToPath(new URL("../../src/syntax/parse.ts", import.meta.url))],
    outfile: fileURLToPath(bundle),
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
  });
  const load = `import(${JSON.stringify(bundle.href)}).then((module) => module.loadParser())`;

  test("the deepest code fits the stack of a cold worker", async () => {
    const code = `const { parentPort, workerData } = require("node:worker_threads");
      ${load}.then(({ parse }) => parentPort.postMessage(workerData.map((text) => parse(text).unreadable.length)));`;
    const workerData = NESTINGS.map((pair) => nest(pair, MAX_NESTING));
    // A worker's stack is larger than the main thread's unless it is told otherwise.
    const worker = new Worker(code, { eval: true, workerData, resourceLimits: { stackSizeMb: 1 } });
    expect(await once(worker, "message")).toEqual([NESTINGS.map(() => 0)]);
  });

  test("WebAssembly takes over where native addons do not load", () => {
    const code = `${load}.then(({ backend, parse }) => console.log(backend, parse("a; b").body.statements.length))`;
    const env = { ...process.env, BASHLINT_PARSER: "" };
    expect(execFileSync(process.execPath, ["--no-addons", "-e", code], { env, encoding: "utf8" })).toBe(
      "wasm 2\n",
    );
  });
});

describe("BASHLINT_PARSER", () => {
  afterEach(() => void vi.unstubAllEnvs());

  test("chooses the parser", async () => {
    vi.stubEnv("BASHLINT_PARSER", "wasm");
    expect(await loadParser()).toBe(wasm);
    vi.stubEnv("BASHLINT_PARSER", "");
    expect(await loadParser()).toBe(native);
  });

  test("must name one", async () => {
    vi.stubEnv("BASHLINT_PARSER", "fast");
    await expect(loadParser()).rejects.toThrow('BASHLINT_PARSER must be "native" or "wasm", not "fast".');
  });
});
