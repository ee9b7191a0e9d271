// Builds the command line as a few bundles with their bytecode, which src/cli/bin.ts loads when they are needed.
// esbuild's own splitting would give a usual run seventy files to open.

import { readFileSync, writeFileSync } from "node:fs";
import { relative } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { build } from "esbuild";

/** A part holds these modules and what they import statically, less what an earlier part holds. */
const PARTS = {
  // All that it takes to get git started.
  first: ["src/cli/first.ts"],
  // All that it takes to get ShellCheck started.
  program: ["src/cli/main.ts", "src/runner/changes.ts"],
  // The rest of a usual run.
  engine: [
    "src/runner/discover/workspace.ts",
    "src/runner/recall-project.ts",
    "src/runner/caused-errors.ts",
    "src/syntax/parse.ts",
    "src/report/stylish.ts",
    "src/report/json.ts",
  ],
};
const LAST_PART = "extras";
/** The modules that src/cli/bin.ts asks for. */
const ENTRIES = ["src/cli/first.ts", "src/cli/main.ts"];

/** Modules that libraries import at some cost, with all that the command line needs of each. */
const STAND_INS = new Map([
  // Importing it copies each of its properties, and some take milliseconds to make.
  ["node:process", "module.exports = process"],
  // It loads the ES module loader and source maps; `createRequire` needs neither.
  ["node:module", "export const { createRequire } = MODULE_CLASS"],
  // chalk's look at the terminal. It is always told whether to use colour.
  ["#supports-color", "export default {}"],
]);

/** Gives the paths of all the files that were bundled. */
export async function buildParts(options) {
  const survey = { ...options, write: false, outdir: "dist", format: "esm" };
  const { inputs } = (await build({ ...survey, entryPoints: ENTRIES })).metafile;
  const homes = homesOf(inputs);
  const lent = new Set(ENTRIES);
  for (const [path, home] of homes) {
    for (const { path: target } of inputs[path].imports)
      if (homes.has(target) && homes.get(target) !== home) lent.add(target);
  }
  const { outputs } = (await build({ ...survey, entryPoints: [...lent] })).metafile;
  const exported = new Map(Object.values(outputs).map(({ entryPoint, exports }) => [entryPoint, exports]));

  for (const part of new Set(homes.values())) {
    const loaders = [...lent]
      .filter((path) => homes.get(path) === part)
      .map((path) => `"${path}": () => require("./${path}")`);
    await build({
      ...options,
      stdin: { contents: `module.exports = { ${loaders.join(", ")} };`, resolveDir: "." },
      outfile: `dist/${part}.cjs`,
      format: "cjs",
      // Code that comes from bytecode cannot use import(), so src/cli/bin.ts lends it one.
      supported: { "dynamic-import": false },
      define: { ...options.define, "import.meta.url": "BUNDLE_URL" },
      banner: {
        js: '(function (module, require, BUNDLE_URL, IMPORT_MODULE, MODULE_OF, MODULE_CLASS) {"use strict";',
      },
      footer: { js: "})" },
      legalComments: "none",
      plugins: [standIns(part, { inputs, homes, exported })],
    });
    compile(part);
  }
  return Object.keys(inputs);
}

/** The part that holds each of our modules. A library is copied into each part that imports it. */
function homesOf(inputs) {
  const homes = new Map();
  const claim = (path, part) => {
    if (!path.startsWith("src/") || homes.has(path)) return;
    homes.set(path, part);
    for (const next of inputs[path].imports) if (next.kind === "import-statement") claim(next.path, part);
  };
  const all = { ...PARTS, [LAST_PART]: Object.keys(inputs) };
  for (const [part, paths] of Object.entries(all)) for (const path of paths) claim(path, part);
  return homes;
}

/** The stand-in for another part's module copies its exports once, so no module may export a `let`. */
function standIns(part, { inputs, homes, exported }) {
  const namespace = "stand-in";
  const setup = (bundler) => {
    bundler.onResolve({ filter: /^(node:|#|\.)/ }, ({ path, importer }) => {
      if (STAND_INS.has(path)) return { path, namespace };
      const target = inputs[relative(".", importer)]?.imports.find(({ original }) => original === path)?.path;
      return homes.has(target) && homes.get(target) !== part ? { path: target, namespace } : undefined;
    });
    bundler.onLoad({ filter: /./, namespace }, ({ path }) => ({
      contents:
        STAND_INS.get(path) ??
        `export const { ${exported.get(path).join(", ")} } = MODULE_OF("${homes.get(path)}", "${path}");`,
    }));
  };
  return { name: namespace, setup };
}

/** Compiles every function now, so that no run has to. */
function compile(part) {
  // ASCII is the quickest to read, and esbuild leaves regular expressions as they are.
  const source = readFileSync(`dist/${part}.cjs`, "utf8").replace(
    /[\x80-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  writeFileSync(`dist/${part}.cjs`, source);
  setFlagsFromString("--no-lazy");
  const script = new Script(source, { filename: `${part}.cjs` });
  // Bytecode is accepted only under the flags that were set when it was saved.
  setFlagsFromString("--lazy");
  writeFileSync(`dist/${part}.${process.version}-${process.arch}.bytecode`, script.createCachedData());
}
