// Measures bashlint beside plain ShellCheck, and prints each ratio with its target.
//
//   npm run bench [-- [FOLDER] [--runs N] [--only NAME,NAME]]
//
// Without a folder it uses Debian's shell packages. The folder is copied, and never changed.
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { debianPackages } from "./debian.js";
import { typeInto } from "./editor.js";
import { inTurns, median, run, seconds } from "./measure.js";
import { shapes } from "./shapes.js";

const CLI = fileURLToPath(new URL("../dist/cli.cjs", import.meta.url));
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "1" }, only: { type: "string" } },
});
const SLOW_RUNS = Number(values.runs);
const QUICK_RUNS = 7;

const scratch = mkdtempSync(join(tmpdir(), "bashlint-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const source = positionals[0] ? resolve(process.env.INIT_CWD ?? ".", positionals[0]) : debianPackages();
const copy = (to) =>
  cpSync(source, to, {
    recursive: true,
    verbatimSymlinks: true,
    filter: (path) => basename(path) !== ".git",
  });
const cwd = join(scratch, "project");
const cache = join(scratch, "cache");
copy(cwd);

const git = (folder, ...args) =>
  run("git", ["-c", "user.name=bench", "-c", "user.email=bench@example.invalid", ...args], { cwd: folder });

function startRepository(folder) {
  git(folder, "init", "-q");
  git(folder, "add", "-A");
  git(folder, "commit", "-qm", "start");
}
startRepository(cwd);

const bashlint = (args, options) => () =>
  run("node", [CLI, "--cache-dir", cache, ...args], { cwd, ...options });
const cold = (action) => () => {
  rmSync(cache, { recursive: true, force: true });
  return seconds(action);
};
const once = (compute, value) => () => (value ??= compute());

const files = JSON.parse(
  bashlint(["--no-shellcheck", "-f", "json"], { keepOutput: true })().stdout,
).files.map(({ path }) => `./${path}`);
const lengthOf = (path) => readFileSync(join(cwd, path), "latin1").split("\n").length - 1;
const lines = files.reduce((sum, path) => sum + lengthOf(path), 0);
const cores = run("nproc", [], { keepOutput: true }).stdout.trim();
const shellCheckVersion = /version: (.*)/.exec(
  run("shellcheck", ["--version"], { keepOutput: true }).stdout,
)[1];
console.log(
  `${files.length} files, ${lines} lines. ${cores} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB.`,
);
console.log(`Node ${process.version}, ShellCheck ${shellCheckVersion}.\n`);

const timed = (runs, action) => median(runs, () => seconds(action));
const node = () => run("node", ["-e", "0"]);
const serial = once(() => timed(SLOW_RUNS, () => run("shellcheck", files, { cwd })));

function report(name, ours, reference, ratio, target) {
  const met = target.atMost ? ratio <= target.atMost : ratio >= target.atLeast;
  const wanted = target.atMost ? `at most ${target.atMost}` : `at least ${target.atLeast}`;
  console.log(
    `${name}: ${ours} against ${reference}; ratio ${ratio.toFixed(2)}, target ${wanted}: ${met ? "met" : "MISSED"}`,
  );
}
const shown = (time) => (time < 2 ? `${Math.round(time * 1000)} ms` : `${time.toFixed(1)} s`);

// Weighted by lines: the file that holds the project's median line is the typical one to edit.
let passed = 0;
const byLength = files.toSorted((a, b) => lengthOf(a) - lengthOf(b));
const typical = byLength.find((path) => (passed += lengthOf(path)) >= lines / 2);

const cases = {
  cold() {
    const xargs = () =>
      run("xargs", ["-0", `-P${cores}`, "-n1", "shellcheck"], { cwd, input: files.join("\0") });
    const [parallel, ours] = inTurns(SLOW_RUNS, [() => seconds(xargs), cold(bashlint([]))]);
    // A file that timed out was not checked, and would flatter the figure.
    const { files: checked } = JSON.parse(
      bashlint(["-f", "json", "--only", "shellcheck"], { keepOutput: true })().stdout,
    );
    const failed = checked.find(({ findings }) =>
      findings.some(({ message }) => message.startsWith("ShellCheck could not")),
    );
    if (failed)
      throw new Error(`ShellCheck did not finish ${failed.path}; ignore it, or raise shellcheck.timeout`);
    report(
      "Cold, everything on",
      shown(ours),
      `${shown(parallel)} for xargs -P${cores} -n1 shellcheck`,
      ours / parallel,
      { atMost: 1.15 },
    );
  },
  warm() {
    bashlint([])();
    const ours = timed(5, bashlint([]));
    report("Nothing changed", shown(ours), `${shown(serial())} for shellcheck FILES`, serial() / ours, {
      atLeast: 100,
    });
  },
  staged() {
    bashlint(["--no-shellcheck"])();
    const small = byLength[byLength.length >> 1];
    for (const path of [typical, small]) staged(`one file of ${lengthOf(path)} lines changed`, cwd, path);
  },
  async editor() {
    const starts = [];
    const between = () => starts.push(seconds(node));
    const flags = ["--cache-dir", cache];
    const { times, before, after } = await typeInto(typical, { cli: CLI, cwd, flags, scratch, between });
    const [ours, bare] = [times, starts].map((all) => median(all.length, (_, index) => all[index]));
    const name = `An edit to a file of ${lengthOf(typical)} lines, to bashlint's own diagnostics`;
    report(name, shown(ours), `${shown(bare)} for node -e 0`, ours / bare, { atMost: 5 });
    const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
    const [first, last] = [before, after].map(({ heapUsed, external }) => heapUsed + external);
    report(
      `Live memory after ${times.length} edits`,
      megabytes(last),
      `${megabytes(first)} before them`,
      last / first,
      { atMost: 1.05 },
    );
    console.log(`  resident: ${megabytes(after.rss)} against ${megabytes(before.rss)}`);
    const cpu = (after.cpu.user + after.cpu.system - before.cpu.user - before.cpu.system) / 1e6;
    console.log(`  the server's CPU time for an edit: ${shown(cpu / times.length)}`);
  },
  "no-shellcheck"() {
    const ours = median(Math.max(3, SLOW_RUNS), cold(bashlint(["--no-shellcheck"])));
    report("Cold, --no-shellcheck", shown(ours), `${shown(serial())} for shellcheck FILES`, serial() / ours, {
      atLeast: 8,
    });
  },
  scale() {
    const lint = (folder) => cold(bashlint(["--no-shellcheck"], { cwd: folder }));
    const [single, ten] = inTurns(SLOW_RUNS, [lint(copies(1)), lint(copies(10))]);
    report(
      "Ten times the files, cold, --no-shellcheck",
      shown(ten),
      `${shown(single)} for one copy`,
      ten / single,
      { atMost: 11 },
    );
  },
  shapes() {
    for (const [name, { size, make }] of Object.entries(shapes)) {
      const lint = (count) =>
        cold(bashlint(["--no-shellcheck", "--preset", "strict"], { cwd: generated(make, count) }));
      const [small, large] = inTurns(Math.max(3, SLOW_RUNS), [lint(size), lint(size * 10)]);
      report(`${size * 10} ${name}`, shown(large), `${shown(small)} for ${size}`, large / small, {
        atMost: 11,
      });
    }
  },
  memory() {
    const count = Math.ceil(1e6 / lines);
    const folder = copies(count);
    const peak = join(scratch, "peak");
    const probe = join(scratch, "probe.cjs");
    writeFileSync(
      probe,
      `process.on("exit", () => require("fs").writeFileSync(${JSON.stringify(peak)}, String(process.resourceUsage().maxRSS)));`,
    );
    rmSync(cache, { recursive: true, force: true });
    const measure = (state) => {
      run("node", ["-r", probe, CLI, "--cache-dir", cache, "--no-shellcheck"], { cwd: folder });
      const megabytes = (Number(readFileSync(peak, "utf8")) * 1024) / 1e6;
      const name = `Peak memory at ${count * lines} lines, --no-shellcheck, ${state}`;
      report(name, `${Math.round(megabytes)} MB`, "800 MB", megabytes / 800, { atMost: 1 });
    };
    measure("cold");
    measure("nothing changed");
    appendFileSync(join(folder, "copy0", files[0]), "# edit\n");
    measure("one file changed");
  },
};

/** Adds a function to the file, lints that and commits it, over and over. */
function staged(name, folder, path) {
  let edits = 0;
  const commit = () => {
    appendFileSync(join(folder, path), `bench_edit_${++edits}() { :; }\n`);
    git(folder, "add", "--", path);
    const time = seconds(bashlint(["--staged"], { cwd: folder }));
    git(folder, "commit", "-qm", "edit");
    return time;
  };
  const [ours, alone, bare] = inTurns(QUICK_RUNS, [
    commit,
    () => seconds(() => run("shellcheck", [path], { cwd: folder })),
    () => seconds(node),
  ]);
  const allowed = alone + 20 * bare;
  git(folder, "reset", "-q", "--hard", `HEAD~${edits}`);
  report(
    `--staged, ${name}`,
    shown(ours),
    `${shown(allowed)} for ShellCheck on it plus 20 x node -e 0`,
    ours / allowed,
    { atMost: 1 },
  );
}

function generated(make, size) {
  const folder = mkdtempSync(join(scratch, "generated-"));
  for (const [path, text] of Object.entries(make(size)))
    writeFileSync(join(folder, path), text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  return folder;
}

/** One project made of several copies of the files. */
function copies(count) {
  const folder = join(scratch, `copies${count}`);
  rmSync(folder, { recursive: true, force: true });
  for (let n = 0; n < count; n++) {
    const home = join(folder, `copy${n}`);
    copy(home);
    // Each copy's files differ, so that none is answered from the cache for another.
    for (const path of files) appendFileSync(join(home, path), `\n# copy ${n}\n`);
    if (existsSync(join(home, ".bashlintrc")))
      renameSync(join(home, ".bashlintrc"), join(folder, ".bashlintrc"));
  }
  return folder;
}

for (const name of values.only?.split(",") ?? Object.keys(cases)) {
  if (!Object.hasOwn(cases, name)) throw new Error(`--only takes ${Object.keys(cases).join(", ")}`);
  await cases[name]();
}
