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
  readdirSync,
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
import { median, run, seconds } from "./measure.js";

const CLI = fileURLToPath(new URL("../dist/cli.cjs", import.meta.url));
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "1" }, only: { type: "string" } },
});
const SLOW_RUNS = Number(values.runs);
const QUICK_RUNS = 15;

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

const git = (...args) =>
  run("git", ["-c", "user.name=bench", "-c", "user.email=bench@example.invalid", ...args], { cwd });
git("init", "-q");
git("add", "-A");
git("commit", "-qm", "start");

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

const cases = {
  cold() {
    const parallel = timed(SLOW_RUNS, () =>
      run("xargs", ["-0", `-P${cores}`, "-n1", "shellcheck"], { cwd, input: files.join("\0") }),
    );
    const ours = median(SLOW_RUNS, cold(bashlint([])));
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
    // Weighted by lines: the file that holds the project's median line is the typical one to edit.
    let passed = 0;
    const byLength = files.toSorted((a, b) => lengthOf(a) - lengthOf(b));
    const typical = byLength.find((path) => (passed += lengthOf(path)) >= lines / 2);
    for (const path of [typical, byLength[byLength.length >> 1]]) {
      const original = readFileSync(join(cwd, path));
      let edits = 0;
      const ours = median(QUICK_RUNS, () => {
        appendFileSync(join(cwd, path), `\nbench_edit_${++edits}() { :; }\n`);
        git("add", "--", path);
        return seconds(bashlint(["--staged"]));
      });
      const allowed =
        timed(QUICK_RUNS, () => run("shellcheck", [path], { cwd })) + 4 * timed(QUICK_RUNS, node);
      writeFileSync(join(cwd, path), original);
      git("add", "--", path);
      const name = `--staged, one file of ${lengthOf(path)} lines changed`;
      report(name, shown(ours), `${shown(allowed)} for ShellCheck on it plus 4 x node -e 0`, ours / allowed, {
        atMost: 1,
      });
    }
  },
  "no-shellcheck"() {
    const ours = median(Math.max(3, SLOW_RUNS), cold(bashlint(["--no-shellcheck"])));
    report("Cold, --no-shellcheck", shown(ours), `${shown(serial())} for shellcheck FILES`, serial() / ours, {
      atLeast: 12,
    });
  },
  version() {
    const [ours, bare] = [() => run("node", [CLI, "--version"]), node].map((action) =>
      timed(3 * QUICK_RUNS, action),
    );
    report("--version", shown(ours), `${shown(bare)} for node -e 0`, ours / bare, { atMost: 1.5 });
  },
  scale() {
    const big = join(scratch, "big");
    for (let n = 0; n < 10; n++) {
      copy(join(big, `copy${n}`));
      // Each copy's files differ, so that none is answered from the cache for another.
      for (const path of files) appendFileSync(join(big, `copy${n}`, path), `\n# copy ${n}\n`);
    }
    const one = join(scratch, "one");
    copy(join(one, "copy0"));
    // The copies are to be one project, so their configuration moves up.
    for (const folder of [one, big]) {
      for (const name of readdirSync(folder)) {
        const config = join(folder, name, ".bashlintrc");
        if (existsSync(config)) renameSync(config, join(folder, ".bashlintrc"));
      }
    }
    const peak = join(scratch, "peak");
    const probe = join(scratch, "probe.cjs");
    writeFileSync(
      probe,
      `process.on("exit", () => require("fs").writeFileSync(${JSON.stringify(peak)}, String(process.resourceUsage().maxRSS)));`,
    );
    const lint = (folder) =>
      cold(() =>
        run("node", ["-r", probe, CLI, "--cache-dir", cache, "--no-shellcheck"], {
          cwd: folder,
        }),
      );
    const single = median(3, lint(one));
    const ten = median(SLOW_RUNS, lint(big));
    report(
      "Ten times the files, cold, --no-shellcheck",
      shown(ten),
      `${shown(single)} for one copy`,
      ten / single,
      { atMost: 11 },
    );
    const megabytes = (Number(readFileSync(peak, "utf8")) * 1024) / 1e6;
    report(`Peak memory at ${10 * lines} lines`, `${Math.round(megabytes)} MB`, "400 MB", megabytes / 400, {
      atMost: 1,
    });
  },
};

for (const name of values.only?.split(",") ?? Object.keys(cases)) {
  if (!Object.hasOwn(cases, name)) throw new Error(`--only takes ${Object.keys(cases).join(", ")}`);
  cases[name]();
}
