// Bundles src/ into dist/. With --types, also writes the declarations of the public API.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** Cached results are valid only for the code that made them. */
function buildHash() {
  const sources = readdirSync("src", { recursive: true }).filter((path) => path.endsWith(".ts"));
  const hash = createHash("sha256").update(readFileSync("package.json"));
  for (const path of sources.sort()) hash.update(path).update(readFileSync(`src/${path}`));
  return hash.digest("hex");
}

function licensesOf(inputs) {
  const folders = new Set(
    inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const texts = [...folders].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[sc]e/i.test(name));
    if (!file) throw new Error(`${folder} has no licence file, so it cannot be bundled`);
    return `${folder.replace(/.*node_modules\//, "")}\n\n${readFileSync(`${folder}/${file}`, "utf8").trim()}\n`;
  });
  return texts.join(`\n${"-".repeat(72)}\n\n`);
}

/** Compiles every function now, so that no run has to. */
function bytecodeOf(source) {
  setFlagsFromString("--no-lazy");
  const script = new Script(source, { filename: "program.cjs" });
  // Bytecode is accepted only under the flags that were set when it was saved.
  setFlagsFromString("--lazy");
  return script.createCachedData();
}

/** Modules that libraries import at some cost, with all that the command line needs of each. */
const STAND_INS = new Map([
  // Importing it copies each of its properties, and some take milliseconds to make.
  ["node:process", "module.exports = process"],
  // chalk's look at the terminal. It is always told whether to use colour.
  ["#supports-color", "export default {}"],
]);

const standIns = {
  name: "stand-ins",
  setup(bundler) {
    const namespace = "stand-in";
    bundler.onResolve({ filter: /^(node:|#)/ }, ({ path }) =>
      STAND_INS.has(path) ? { path, namespace } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace }, ({ path }) => ({ contents: STAND_INS.get(path) }));
  },
};

rmSync("dist", { recursive: true, force: true });
const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const installed = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });
const common = {
  bundle: true,
  platform: "node",
  target: "node20",
  minifyWhitespace: true,
  minifySyntax: true,
  metafile: true,
  define: { BUILD_HASH: JSON.stringify(buildHash()), PACKAGE_VERSION: JSON.stringify(manifest.version) },
  logLevel: "warning",
};

const api = await build({
  ...common,
  entryPoints: ["src/index.ts"],
  outdir: "dist",
  splitting: true,
  format: "esm",
  external: installed,
  banner: { js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);' },
});

// Finding, reading and compiling the libraries that a usual run loads would double its start-up time.
const NEEDED_AT_START = ["chalk", "cosmiconfig", "p-map"];
const UNUSED_BY_YAML_LOADER = ["typescript", "parse-json", "import-fresh"];
const program = await build({
  ...common,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/program.cjs",
  format: "cjs",
  external: [...installed.filter((name) => !NEEDED_AT_START.includes(name)), ...UNUSED_BY_YAML_LOADER],
  // Code that comes from bytecode cannot use import(), so src/cli/bin.ts lends it one.
  supported: { "dynamic-import": false },
  define: { ...common.define, "import.meta.url": "BUNDLE_URL" },
  banner: { js: '(function (module, require, BUNDLE_URL, IMPORT_MODULE) {"use strict";' },
  footer: { js: "})" },
  legalComments: "none",
  plugins: [standIns],
});
// ASCII is the quickest to read, and esbuild leaves regular expressions as they are.
const source = readFileSync("dist/program.cjs", "utf8").replace(
  /[\x80-\uffff]/g,
  (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
);
writeFileSync("dist/program.cjs", source);
writeFileSync(`dist/program.${process.version}-${process.arch}.bytecode`, bytecodeOf(source));

const SHEBANG = "#!/usr/bin/env node";
await build({
  ...common,
  entryPoints: ["src/cli/bin.ts"],
  outfile: "dist/cli.cjs",
  format: "cjs",
  banner: { js: SHEBANG },
});
// Installed git hooks hold this path.
writeFileSync("dist/cli.js", `${SHEBANG}\nimport "./cli.cjs";\n`);
for (const path of ["dist/cli.cjs", "dist/cli.js"]) chmodSync(path, 0o755);
writeFileSync(
  "dist/THIRD-PARTY-LICENSES.txt",
  licensesOf(Object.keys({ ...api.metafile.inputs, ...program.metafile.inputs })),
);

if (process.argv.includes("--types")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--emitDeclarationOnly", "--noCheck"], { stdio: "inherit" });
}
