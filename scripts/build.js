// Bundles src/ into dist/. With --types, also writes the declarations of the public API.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** Cached results are valid only for the code that made them. */
function buildHash() {
  const sources = readdirSync("src", { recursive: true }).filter((path) => path.endsWith(".ts"));
  const hash = createHash("sha256").update(readFileSync("package.json"));
  // It fixes the versions of what is bundled. A package that npm has packed comes without it.
  if (existsSync("package-lock.json")) hash.update(readFileSync("package-lock.json"));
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

rmSync("dist", { recursive: true, force: true });
const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const installed = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });
const common = {
  bundle: true,
  platform: "node",
  target: "node20",
  minifyWhitespace: true,
  metafile: true,
  define: { BUILD_HASH: JSON.stringify(buildHash()) },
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
const NEEDED_AT_START = [
  "chalk",
  "commander",
  "cosmiconfig",
  "fastest-levenshtein",
  "ignore",
  "p-map",
  "picomatch",
  "strip-json-comments",
  "zod",
];
const UNUSED_BY_YAML_LOADER = ["typescript", "parse-json", "import-fresh"];
const SHEBANG = "#!/usr/bin/env node";
const cli = await build({
  ...common,
  entryPoints: ["src/cli/bin.ts"],
  outfile: "dist/cli.cjs",
  format: "cjs",
  external: [...installed.filter((name) => !NEEDED_AT_START.includes(name)), ...UNUSED_BY_YAML_LOADER],
  define: { ...common.define, "import.meta.url": "BUNDLE_URL" },
  banner: {
    js: `${SHEBANG}\n"use strict";const BUNDLE_URL = require("node:url").pathToFileURL(__filename).href;`,
  },
});
// Installed git hooks hold this path.
writeFileSync("dist/cli.js", `${SHEBANG}\nimport "./cli.cjs";\n`);
for (const path of ["dist/cli.cjs", "dist/cli.js"]) chmodSync(path, 0o755);
writeFileSync(
  "dist/THIRD-PARTY-LICENSES.txt",
  licensesOf(Object.keys({ ...api.metafile.inputs, ...cli.metafile.inputs })),
);

if (process.argv.includes("--types")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--emitDeclarationOnly", "--noCheck"], { stdio: "inherit" });
}
