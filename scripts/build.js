// Bundles src/ into dist/. With --types, also writes the declarations of the public API.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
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

rmSync("dist", { recursive: true, force: true });
const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const { metafile } = await build({
  entryPoints: { cli: "src/cli/bin.ts", index: "src/index.ts" },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  // The libraries that every run loads are development dependencies, and so are bundled: finding and
  // reading their many files would double the start-up time.
  external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
  banner: { js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);' },
  minifyWhitespace: true,
  minifySyntax: true,
  metafile: true,
  define: { BUILD_HASH: JSON.stringify(buildHash()), PACKAGE_VERSION: JSON.stringify(manifest.version) },
  logLevel: "warning",
});
writeFileSync("dist/cli.js", `#!/usr/bin/env node\n${readFileSync("dist/cli.js", "utf8")}`);
chmodSync("dist/cli.js", 0o755);
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licensesOf(Object.keys(metafile.inputs)));

if (process.argv.includes("--types")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--emitDeclarationOnly", "--noCheck"], { stdio: "inherit" });
}
