import * as fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mergeFixes } from "../../src/fix/merge.js";
import { writeAll } from "../../src/fix/write.js";
import { CLI, fn, project, shellCheckWrapper } from "../support/project.js";

const traced = fn("a::one", "set -x\n  :");
const mended = fn("a::one");

test("a fix keeps the mode, the owner and both kinds of link", () => {
  const p = project({ "../real": traced, "two/a.sh": traced, "three/a.sh": traced, "one/keep": "" });
  fs.symlinkSync("../../real", p.path("one/a.sh"));
  fs.linkSync(p.path("two/a.sh"), p.path("../hard"));
  fs.chmodSync(p.path("three/a.sh"), 0o751);
  if (process.getuid() === 0) fs.chownSync(p.path("three/a.sh"), 1234, 5678);
  const { mode, uid, gid } = fs.statSync(p.path("three/a.sh"));
  expect(p.run(["--fix", "--only", "no-xtrace"]).status).toBe(0);
  expect(["../real", "../hard", "three/a.sh"].map((name) => p.read(name))).toEqual([mended, mended, mended]);
  expect(fs.statSync(p.path("three/a.sh"))).toMatchObject({ mode, uid, gid });
  expect(fs.readdirSync(p.path("two"))).toEqual(["a.sh"]);
});

test("a read-only file, and one edited during the run, are left alone", () => {
  const p = project({ "lib/a.sh": traced, "edited/a.sh": fn("a::two", "set -x\n  :") });
  fs.chmodSync(p.path("lib/a.sh"), 0o444);
  const { env } = shellCheckWrapper("echo '# meanwhile' >edited/a.sh");
  const { status, stderr } = p.run(["--fix"], { env });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/edited\/a.sh: it has edits/)]);
  expect(stderr).toContain("lib/a.sh: it is read-only");
  expect([p.read("lib/a.sh"), p.read("edited/a.sh")]).toEqual([traced, "# meanwhile\n"]);
});

test("when the disk refuses the bytes, nothing is lost", () => {
  const content = (bytes) => ({ bytes: Buffer.from(bytes), executable: false });
  const p = project({ "a.sh": "a", "b.sh": "b" });
  const broken = { bytes: 42, executable: false };
  const problem = writeAll([
    { path: p.path("a.sh"), before: content("a"), after: content("new") },
    { path: p.path("b.sh"), before: content("b"), after: broken },
  ]);
  expect(problem).toMatchObject({ path: p.path("b.sh"), declined: false });
  expect(fs.readdirSync(p.dir).map((name) => p.read(name))).toEqual(["a", "b"]);

  // The limit on file size lets the code through to `bash -n`, and stops the write part-way.
  const big = `#!/bin/sh\nset -x\nexit\n${"\0".repeat(50_000)}`;
  p.write({ "big.sh": big });
  const { status, stderr } = p.exec("bash", [
    "-c",
    'ulimit -f 20; node "$0" --fix-unsafe --only no-xtrace --no-cache big.sh',
    CLI,
  ]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("Did not fix big.sh")]);
  expect([p.read("big.sh"), fs.readdirSync(p.dir)]).toEqual([big, ["a.sh", "b.sh", "big.sh"]]);
});

test("kill -9 in the middle of a write leaves the old file whole", () => {
  const die = `const fs = require("fs"); fs.fsyncSync = () => process.kill(process.pid, "SIGKILL"); require("module").syncBuiltinESMExports();`;
  const p = project({ "lib/a.sh": traced, "../die.cjs": die });
  expect(p.exec("node", ["-r", "../die.cjs", CLI, "--fix"]).signal).toBe("SIGKILL");
  expect(p.read("lib/a.sh")).toBe(traced);
  expect(p.run(["--fix"]).status).toBe(0);
});

test("a result that bash rejects is not written", () => {
  const plugin = `export default { id: "bad", summary: "", level: "error", check: ({ report }) => ({
    Script: () => report({ start: 0, end: 0 }, "x", { fix: { safe: true, edits: [{ start: 0, end: 0, text: "fi\\n" }] } }) }) };`;
  const p = project({ ".bashlintrc": "plugins: [bad.mjs]", "bad.mjs": plugin, "lib/a.sh": mended });
  expect(p.run(["--fix"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("'bash -n' rejects the result"),
  });
  expect(p.read("lib/a.sh")).toBe(mended);
});

test("suppressed and switched-off findings are not fixed", () => {
  const text = fn("a::one", "set -x # bashlint-disable-line no-xtrace\n  catchIt\n  :");
  const p = project({ "lib/a.sh": text });
  p.run(["--fix-unsafe", "--rule", "propagate-error=off"]);
  expect(p.read("lib/a.sh")).toBe(text);
});

test("a rename changes all of its files or none", () => {
  const p = project({ "lib/a.sh": fn("tidy"), "lib/b.sh": fn("b::run", "tidy") }, { git: true });
  p.run(["--fix"]);
  fs.chmodSync(p.path("lib/b.sh"), 0o444);
  expect(p.run(["--fix-unsafe"]).stderr).toContain("read-only");
  expect(p.read("lib/a.sh")).toBe(fn("tidy"));
  fs.chmodSync(p.path("lib/b.sh"), 0o644);
  expect(p.run(["--fix-unsafe", "lib/a.sh"]).status).toBe(0);
  expect([p.read("lib/a.sh"), p.read("lib/b.sh")]).toEqual([fn("a::tidy"), fn("b::run", "a::tidy")]);
});

test("a function that an ignored file mentions is not renamed", () => {
  const p = project({
    ".bashlintrc": "ignore: [gen]",
    "lib/a.sh": fn("tidy"),
    "gen/run": "#!/bin/bash\ntidy\n",
  });
  expect(p.run(["--fix-unsafe"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("gen/run mentions it"),
  });
  expect(p.read("lib/a.sh")).toBe(fn("tidy"));
});

test("on random files, --diff applied by git is --fix, the result is valid, and a second --fix changes nothing", () => {
  const line = fc.constantFrom(
    "set -x",
    "set -eux",
    "catchIt a",
    "x=`date`; catchIt >f # c",
    "cd $x",
    "catchIt <<E\nb\nE",
    "echo é",
    "$v && echo on",
    "y=$x",
  );
  const save = fc.constantFrom(
    (text) => Buffer.from(text),
    (text) => Buffer.from(text.trimEnd(), "latin1"),
    (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  );
  const samples = fc.sample(fc.tuple(fc.array(line, { minLength: 1, maxLength: 6 }), save), {
    seed: 5,
    numRuns: 24,
  });
  const name = (n) => `lib/f${n}/${["a", "a b", 'é"'][n % 3]}.sh`;
  const files = Object.fromEntries(
    samples.map(([lines, saved], n) => [name(n), saved(fn(`f${n}::run`, lines.join("\n")))]),
  );
  const [patched, fixed] = [0, 1].map(() =>
    project({ ...files, "lib/run": "#!/bin/sh\n:\n" }, { git: true }),
  );
  const args = ["--fix-unsafe", "--rule", "executable-bit=error", "--cache-dir", patched.path("../shared")];
  const state = (p) =>
    [...Object.keys(files), "lib/run"].map((file) => [
      p.read(file, "latin1"),
      fs.statSync(p.path(file)).mode,
    ]);
  for (const p of [patched, fixed]) fs.chmodSync(p.path("lib/run"), 0o644);
  const before = state(patched);

  const { stdout } = patched.run([...args, "--diff"], { cwd: "lib", encoding: "buffer" });
  expect(state(patched)).toEqual(before);
  expect(patched.exec("git", ["apply", "--whitespace=nowarn"], { input: stdout, cwd: "lib" })).toMatchObject({
    status: 0,
  });
  const { summary } = fixed.report(args);
  expect(state(fixed)).not.toEqual(before);
  expect(state(patched)).toEqual(state(fixed));
  expect([summary.fixable, summary.byRule.syntax]).toEqual([0, undefined]);
  expect(fixed.run([...args, "--diff"]).stdout).toBe("");
});

test("merged fixes never touch, and each is whole", () => {
  const edit = fc
    .tuple(fc.nat(40), fc.nat(3))
    .map(([start, length]) => ({ start, end: start + length, text: "" }));
  const fix = fc
    .tuple(edit, edit)
    .map((edits) => ({ parts: edits.map((one, file) => ({ file, edits: [one] })) }));
  fc.assert(
    fc.property(fc.array(fix, { minLength: 1 }), (fixes) => {
      const { changes, taken } = mergeFixes(fixes);
      expect(taken[0]).toBe(fixes[0]);
      for (const { edits } of changes.values()) {
        expect(edits).toHaveLength(taken.length);
        edits.slice(1).forEach(({ start }, index) => expect(start).toBeGreaterThan(edits[index].end));
      }
    }),
    { seed: 2 },
  );
});
