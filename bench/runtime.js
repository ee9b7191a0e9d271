// Measures the bundled runtime against its targets: node bench/runtime.js
// Needs hyperfine and strace. BASHLINT_TEST_BASH chooses the bash. Exits 1 if a target is missed.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const bash = process.env.BASHLINT_TEST_BASH || "bash";
const scratch = realpathSync(mkdtempSync(join(tmpdir(), "bashlint-bench-")));
const runtime = join(import.meta.dirname, "../runtime");
const options = {
  cwd: scratch,
  encoding: "utf8",
  stdio: "pipe",
  env: { ...process.env, RUNTIME: join(runtime, "runtime.sh"), LC_NUMERIC: "C" },
};
const ITEMS = 10_000;
const CALLS = 20_000;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const repeat = (count, command) => `for ((i = 0; i < ${count}; i++)); do ${command}; done`;

function report(name, value, unit, limit) {
  const verdict = limit === undefined ? "" : `${value <= limit ? "met" : "MISSED"}: at most ${limit}`;
  if (value > limit) process.exitCode = 1;
  console.log(`${name.padEnd(42)}${value.toFixed(2).padStart(9)} ${unit.padEnd(14)}${verdict}`.trimEnd());
}

/** Short rounds that alternate the commands, so that a busy moment does not fall on one of them alone. */
function loadTimes() {
  const libraries = readdirSync(join(runtime, "lib")).flatMap((name) => /^(.*)\.sh$/.exec(name)?.[1] ?? []);
  const load = 'source "$RUNTIME"';
  const commands = [":", load, `${load}; require ${libraries.join(" ")}`].map(
    (code) => `'${bash}' -c '${code}'`,
  );
  const rounds = Array.from({ length: 15 }, () => {
    execFileSync("hyperfine", ["-N", "-w3", "-r20", "--export-json=times.json", ...commands], options);
    return JSON.parse(readFileSync(join(scratch, "times.json"), "utf8")).results.map(
      (result) => result.user + result.system,
    );
  });
  const ratio = (index) => median(rounds.map((round) => round[index] / round[0]));
  report("bash -c :", median(rounds.map(([bare]) => bare)) * 1000, "ms of CPU");
  report("Load the prelude", ratio(1), "x bash -c :", 3);
  report(`Load all ${libraries.length} libraries`, ratio(2), "x bash -c :", 10);
}

function forks(code) {
  const script = `set -e; source "$RUNTIME"; ${code}; :`;
  execFileSync("strace", ["-o", "calls", "-e", "trace=process", bash, "-c", script], options);
  return readFileSync(join(scratch, "calls"), "utf8").match(/^(clone3?|v?fork)\(/gm)?.length ?? 0;
}

function forkCounts() {
  if (forks("x=$(:)") !== 1) throw new Error("strace does not see forks here.");
  const values = {
    "EmptyString String env Secret Array List list: list, Exists File parent real appfile": "file",
    "int uint positive POSITIVEINTEGER Number Flag bool?": "1",
    "dir dirlist realdir appdir appdirlist": ".",
    "bool Callable bin": "true",
    remotedir: "/a",
    Link: "link",
    Date: "2024-02-29",
    URL: "https://example.org",
    Type: "int",
    Function: "require",
  };
  const triples = Object.entries(values).flatMap(([types, value]) =>
    types.split(" ").map((type) => `'${type}' name ${value}`),
  );
  execFileSync(bash, ["-c", ": >file; ln -s file link"], options);
  const catches = [
    "catchArgument :",
    "catchEnvironment :",
    "catchReturn :",
    "catchCode 3 :",
    "catchEnvironmentQuiet : log",
  ];
  report("validate, every type", forks(`BUILD_HOME=$PWD; validate : ${triples.join(" ")}`), "forks", 0);
  report("catch*", forks(catches.map((call) => `${call} true`).join("; ")), "forks", 0);
  report("throw*", forks("throwArgument : no || throwEnvironment : no || :"), "forks", 0);
  // These two cannot do without: bash has no builtin to delete a file, or to list functions into a variable.
  report("catchEnvironmentQuiet, temporary log", forks("catchEnvironmentQuiet : - true"), "forks");
  report(
    "validate, own type in another case",
    forks("__validateTypeMine() { :; }; validate : MINE a b"),
    "forks",
  );
}

/** The CPU seconds of each step, with those of its children; the median of several runs. */
function cpuTimes(setup, steps, runs) {
  const timed = steps.map((step) => `{ time { ${step}; } >/dev/null; } 2>&1`);
  const script = ["set -e", 'source "$RUNTIME"', "TIMEFORMAT='%U %S'", setup, ...timed].join("\n");
  const results = Array.from({ length: runs }, () =>
    execFileSync(bash, ["-c", script], options)
      .trim()
      .split("\n")
      .map((line) => line.split(" ").reduce((sum, part) => sum + Number(part), 0)),
  );
  return steps.map((_, index) => median(results.map((result) => result[index])));
}

function methodCall() {
  const setup = `require object; plain() { :; }; Thing::act() { :; }; object::class Thing; object::new thing Thing`;
  // Ten calls to a turn, so that the loop's own cost hides little.
  const steps = ["plain 1", "thing.act 1"].map((call) => repeat(CALLS / 10, Array(10).fill(call).join("; ")));
  const [plain, method] = cpuTimes(setup, steps, 9);
  report("Call an empty method", method / plain, "x a function", 5);
}

function collections() {
  const steps = {
    "list::push, each": repeat(ITEMS, 'list::push items "item $((i * 7919 % 10007))"'),
    "list::get, each": repeat(ITEMS, 'list::get -v item items "$i"'),
    "list::contains, absent": "list::contains items absent || :",
    "list::sort": "list::sort items",
    "list::pop, each": repeat(ITEMS, "list::pop -v item items"),
    "hash::put, each": repeat(ITEMS, 'hash::put table "key $i" "$i"'),
    "hash::get, each": repeat(ITEMS, 'hash::get -v item table "key $i"'),
    "hash::keys": "hash::keys table",
    "hash::delete, each": repeat(ITEMS, 'hash::delete table "key $i"'),
  };
  const times = cpuTimes("require list hash; items=() table=()", Object.values(steps), 1);
  Object.keys(steps).forEach((name, index) => report(`${name} (${ITEMS} items)`, times[index], "s of CPU"));
}

try {
  console.log(execFileSync(bash, ["--version"], options).split("\n")[0]);
  loadTimes();
  forkCounts();
  methodCall();
  collections();
} finally {
  rmSync(scratch, { recursive: true });
}
