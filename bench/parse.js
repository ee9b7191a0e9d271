// Measures how the parser's time and memory grow: node bench/parse.js [native|wasm]
// Each input is parsed in a fresh process, at one size and at ten times that size.
// Exits 1 if ten times the input takes more than twenty times the CPU time.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const bundle = new URL("../.cache/bench-parse.js", import.meta.url);
const MAX_GROWTH = 20;

const tenLines = (n) => `# Copies the rows of table ${n}.
db::copy_${n}() {
  local table="\${1:?}" count=0 row
  [[ -r $table ]] || return 1
  while read -r row; do
    case $row in '#'*) continue ;; *) count=$((count + 1)) ;; esac
  done <"$table"
  printf '%s: %d\\n' "$(basename "$table")" "$count" | tee -a "$log"
}

`;

const HARD = [
  "depth=1 db::row::copy x",
  "part=${row:$from:$count}",
  "[[ $opt == -@(a|b) ]] && n=$((8#$mode))",
  "a=1 b=2\nif c; then d; fi",
  "cat <<A <<B | sort | uniq\n$a\nA\n$b\nB",
];

const repeat = (count, piece) => Array.from({ length: count }, (_, n) => piece(n)).join("");

const INPUTS = new Map([
  ["lines of functions", { size: 5000, make: (lines) => repeat(lines / 10, tenLines) }],
  ["commands in one && chain", { size: 1000, make: (count) => `${"step one &&\n".repeat(count - 1)}last` }],
  ["hard constructs", { size: 1000, make: (count) => repeat(count, (n) => `${HARD[n % HARD.length]}\n`) }],
  ["three-stage pipelines", { size: 1000, make: (count) => "a | b | c\n".repeat(count) }],
  ["expansions on one line", { size: 5000, make: (count) => `cat <<END\n${"$a ".repeat(count)}\nEND\n` }],
  ["syntax errors", { size: 1000, make: (count) => "f() {\n  a | | b\n}\n".repeat(count) }],
]);

async function measure(backend, name, size) {
  const parser = await (await import(bundle)).loadParser(backend);
  const text = INPUTS.get(name).make(size);
  const memory = process.memoryUsage.rss();
  const before = process.cpuUsage();
  parser.parse(text);
  const { user, system } = process.cpuUsage(before);
  const megabytes = (process.resourceUsage().maxRSS * 1024 - memory) / 2 ** 20;
  console.log(JSON.stringify({ milliseconds: (user + system) / 1000, megabytes }));
}

function report(backend) {
  const entry = fileURLToPath(new URL("../src/syntax/parse.ts", import.meta.url));
  const outfile = fileURLToPath(bundle);
  buildSync({
    entryPoints: [entry],
    outfile,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
  });
  for (const [name, { size }] of INPUTS) {
    const [small, large] = [size, size * 10].map((count) => {
      const args = [fileURLToPath(import.meta.url), backend, name, String(count)];
      const { milliseconds, megabytes } = JSON.parse(execFileSync(process.execPath, args));
      const figures = `${milliseconds.toFixed(0).padStart(6)} ms CPU${megabytes.toFixed(0).padStart(6)} MB`;
      console.log(`${String(count).padStart(6)} ${name.padEnd(26)}${figures}`);
      return milliseconds;
    });
    if (large <= small * MAX_GROWTH) continue;
    console.log(`MISSED: the time grew ${(large / small).toFixed(0)} times`);
    process.exitCode = 1;
  }
}

const [backend = "native", name, size] = process.argv.slice(2);
if (name) await measure(backend, name, Number(size));
else report(backend);
