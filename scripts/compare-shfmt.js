// Usage: node scripts/compare-shfmt.js FOLDER...
// Compares bashlint's parser with shfmt's on every shell file below the folders. Exits 1 if under
// 99.9% of the files that both bash and shfmt accept agree. No file is run.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { bashAccepts, compareWithShfmt } from "./compare-shfmt-facts.js";

const TARGET = 0.999;
const SHEBANG = /^#!.*\b(?:ba|da)?sh\b/;

function* shellFiles(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory() && entry.name !== ".git" && entry.name !== "node_modules")
      yield* shellFiles(path);
    if (!entry.isFile()) continue;
    const text = new TextDecoder().decode(readFileSync(path)).replaceAll("\r\n", "\n");
    const isShell = /\.(?:ba)?sh$/.test(path) || SHEBANG.test(text) || /^#.*-\*- shell-script/.test(text);
    if (isShell) yield { path, text };
  }
}

const folders = process.argv.slice(2);
if (folders.length === 0) {
  console.error("Usage: node scripts/compare-shfmt.js FOLDER...");
  process.exit(2);
}

const bundle = new URL("../.cache/compare-shfmt.js", import.meta.url);
buildSync({
  stdin: {
    contents: `export * from "./parse.ts"; export * from "./walk.ts";`,
    resolveDir: fileURLToPath(new URL("../src/syntax", import.meta.url)),
  },
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  outfile: fileURLToPath(bundle),
});
const { loadParser, traverse } = await import(bundle);
const parser = await loadParser();

const count = { files: 0, valid: 0, readable: 0, repaired: 0, compared: 0, agreeing: 0 };
for (const folder of folders) {
  for (const { path, text } of shellFiles(folder)) {
    count.files++;
    if (!bashAccepts(text)) continue;
    count.valid++;
    let isRepaired = false;
    const script = parser.parse(text, { onMask: () => (isRepaired = true) });
    if (isRepaired) count.repaired++;
    const [unreadable] = script.unreadable;
    if (unreadable) console.log(`${path}:${text.slice(0, unreadable.start).split("\n").length}: unreadable`);
    else count.readable++;
    const differences = compareWithShfmt(script, traverse);
    if (!differences) continue;
    count.compared++;
    if (differences.length === 0) count.agreeing++;
    for (const { parser, fact, offset } of differences.slice(0, 2)) {
      const line = Buffer.from(text).subarray(0, offset).toString().split("\n").length;
      console.log(`${path}:${line}: only ${parser} has: ${fact}`);
    }
  }
}

const share = count.agreeing / count.compared;
console.log(`${count.files} shell files, read with the ${parser.backend} parser`);
console.log(`${count.valid} accepted by bash, ${count.readable} of them with nothing unreadable`);
console.log(`${count.repaired} of them needed a statement masked`);
console.log(`${count.compared} accepted by shfmt too, ${count.agreeing} of them in full agreement`);
if (count.compared > 0) console.log(`Agreement: ${(share * 100).toFixed(2)}%`);
process.exitCode = share >= TARGET ? 0 : 1;
