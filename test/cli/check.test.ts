import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv/dist/2020.js";
import { describe, expect, test } from "vitest";
import { CLI, fn, project, ROOT, shellCheckWrapper, until } from "../support/project.js";

describe("the fixtures", () => {
  test("the clean one passes, and runs", () => {
    const p = project({}, { fixture: "clean" });
    expect(p.run()).toMatchObject({ status: 0, stderr: "", stdout: expect.stringContaining("3 files") });
    const { status, stdout } = p.exec(p.path("bin/backup"), ["lib", "store"]);
    expect([status, existsSync(p.path(stdout.trim()))]).toEqual([0, true]);
  });

  test("the flawed one has one of each fault", () => {
    const p = project({}, { fixture: "flawed" });
    expect(p.run().status).toBe(1);
    expect(p.findings()).toEqual([
      "bin/backup:11 no-undefined-function",
      "lib/archive.sh:17 requires-met",
      "lib/archive.sh:20 no-xtrace",
      "lib/archive.sh:21 propagate-error",
      "lib/archive.sh:23 shellcheck/SC2086",
      "lib/archive.sh:28 function-namespace",
      "lib/archive.sh:28 usage-comment",
    ]);
  });

  test("the README shows what its example prints", () => {
    const p = project();
    const { stdout } = p.exec("sh", ["-c", 'cd "$0" && node dist/cli.cjs fixtures/deploy', ROOT]);
    expect(stdout).toContain("no-clobbered-variable");
    expect(readFileSync(join(ROOT, "README.md"), "utf8")).toContain(stdout.trim());
  });

  test("the JSON report fits its schema, and is the same every time", () => {
    const p = project({}, { fixture: "flawed" });
    const { stdout } = p.run(["-f", "json", "--no-cache"]);
    const schema = {
      ...JSON.parse(readFileSync(join(ROOT, "schema/report.schema.json"), "utf8")),
      $schema: undefined,
    };
    expect(new Ajv({ strict: false }).validate(schema, JSON.parse(stdout))).toBe(true);
    expect(JSON.parse(stdout).summary).toMatchObject({
      files: 3,
      errors: 6,
      warnings: 1,
      fixable: 2,
      functions: 7,
      documentedFunctions: 5,
    });
    expect(p.run(["-f", "json", "-j", "1"]).stdout).toBe(stdout);
  });

  test("one file alone has exactly its findings of the full run", () => {
    const p = project({}, { fixture: "flawed" });
    for (const file of p.report(["--no-cache"]).files)
      expect(p.report(["--no-cache", file.path]).files).toEqual([file]);
  });
});

describe("flags", () => {
  const flawed = () => project({}, { fixture: "flawed" });

  test("--only, --rule, --quiet and --max-warnings", () => {
    const p = flawed();
    expect(p.findings(["--only", "no-xtrace,shellcheck"])).toEqual([
      "lib/archive.sh:20 no-xtrace",
      "lib/archive.sh:23 shellcheck/SC2086",
    ]);
    const warning = ["--only", "no-xtrace", "--rule", "no-xtrace=warn"];
    expect(p.run(warning).status).toBe(0);
    expect(p.run([...warning, "--max-warnings", "1"]).status).toBe(0);
    expect(p.run([...warning, "--max-warnings", "0", "--quiet"]).status).toBe(1);
    expect(p.findings([...warning, "--quiet"])).toEqual([]);
    expect(p.report(["--no-shellcheck"]).tool.shellcheck).toBeNull();
  });

  test("colour follows the flag, then NO_COLOR, then the terminal", () => {
    const p = flawed();
    expect(p.run().stdout).not.toContain("\x1b[");
    expect(p.run(["--color"], { env: { NO_COLOR: "1" } }).stdout).toContain("\x1b[");
    expect(p.run([], { env: { FORCE_COLOR: "1", NO_COLOR: "1" } }).stdout).not.toContain("\x1b[");
  });

  test("several formats in one run", () => {
    const p = flawed();
    const { stdout } = p.run(["-f", "gcc", "-f", "json:out/a.json", "-f", "sarif:out/b.sarif"]);
    expect(stdout).toMatch(/^bin\/backup:11:3: error/);
    expect(JSON.parse(p.read("out/a.json")).summary.errors).toBe(6);
    expect(JSON.parse(p.read("out/b.sarif")).runs[0].results).toHaveLength(7);
  });

  test("standard input is linted within its project, and fixed to stdout", () => {
    const p = flawed();
    const input = fn("extra::run", "set -x\n  archive::nam a");
    const args = ["-", "--stdin-filename", "lib/extra.sh"];
    expect(p.findings(args, { input })).toEqual([
      "lib/extra.sh:3 no-xtrace",
      "lib/extra.sh:4 no-undefined-function",
    ]);
    expect(p.run([...args, "--fix"], { input }).stdout).toBe(fn("extra::run", "archive::nam a"));
    expect(existsSync(p.path("lib/extra.sh"))).toBe(false);
    expect(p.findings(["-"], { input: "#!/bin/sh\nset -x\n" })).toEqual(["<stdin>:2 no-xtrace"]);
  });

  test("shards are disjoint, and add up to the full run", () => {
    const p = flawed();
    const shards = [1, 2, 3, 4].map((index) => p.report(["--shard", `${index}/4`]).files);
    expect(shards.map((files) => files.length)).toEqual([1, 1, 1, 0]);
    expect(shards.flat().sort((a, b) => (a.path < b.path ? -1 : 1))).toEqual(p.report().files);
  });

  test("a word that is both a command and a path is the command", () => {
    const { stdout, stderr } = project({ "rules/a.sh": "" }).run(["rules"]);
    expect([stdout, stderr]).toEqual([
      expect.stringContaining("no-xtrace"),
      expect.stringContaining("./rules"),
    ]);
  });
});

test.each([
  [["--fixx"], "--fixx"],
  [["nowhere"], "nowhere"],
  [["empty"], "no shell file"],
  [["rulse"], "'rules'"],
  [["--only", "no-xtrac"], "'no-xtrace'"],
  [["--only", "SC2086"], "'shellcheck/SC2086'"],
  [["--rule", "no-xtrace"], "ID=LEVEL"],
  [["--rule", "no-xtrace=loud"], "loud"],
  [["--preset", "tight"], "tight"],
  [["--framework", "zesq"], "'zesk'"],
  [["-f", "jsno"], "'json'"],
  [["-f", "json", "-f", "gcc", "-o", "x"], "-o"],
  [["-o", "a.sh"], "a.sh"],
  [["-o", ".bashlintrc"], ".bashlintrc"],
  [["--only", "shellcheck", "--no-shellcheck"], "switched off"],
  [["-o", "a.sh/report"], "cannot be written"],
  [["--max-warnings", "many"], "many"],
  [["-j", "0"], "--jobs"],
  [["--shard", "3/2"], "3/2"],
  [["-c", "none.yml"], "none.yml"],
  [["--staged"], "git repository"],
  [["-", "a.sh"], "standard input"],
  [["rules", "nope"], "nope"],
  [["doc", "a::bb"], "'a::b'"],
  [["runtime", "install"], "directory"],
])("%j is one line and exit 2", (args, mention) => {
  const { status, stdout, stderr } = project({ "a.sh": fn("a::b"), "empty/notes.txt": "" }).run(args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(/^bashlint: .*\n$/);
  expect(stderr).toContain(mention);
});

describe("ending early", () => {
  test("a closed pipe is quiet", () => {
    const p = project({ "a.sh": `#!/bin/sh\n${"set -x\n".repeat(5000)}` });
    const { stdout, stderr } = p.exec("bash", [
      "-c",
      'node "$0" --no-shellcheck | head -n 2; echo "${PIPESTATUS[0]}"',
      CLI,
    ]);
    expect({ stdout, stderr }).toEqual({ stdout: "\na.sh\n1\n", stderr: "" });
  });

  test("Ctrl-C is quiet, and leaves no process or temporary file", async () => {
    const p = project({ "a.sh": fn("a::b") });
    const [pidFile, temporary] = [join(p.home, "pid"), join(p.home, "tmp")];
    mkdirSync(temporary);
    const { env } = shellCheckWrapper(
      `sleep 100 & echo $! >${pidFile}.new; mv ${pidFile}.new ${pidFile}; wait`,
    );
    const child = p.start([], { env: { ...env, TMPDIR: temporary } });
    let said = "";
    child.stderr.on("data", (chunk) => (said += chunk));
    await until(() => existsSync(pidFile));
    child.kill("SIGINT");
    expect([(await once(child, "close"))[0], said, readdirSync(temporary)]).toEqual([130, "", []]);
    const state = () =>
      p.exec("ps", ["-o", "stat=", "-p", readFileSync(pidFile, "utf8").trim()]).stdout.trim();
    expect(state()).toMatch(/^(Z.*)?$/);
  });
});

test("--watch lints again on a change, and outlives a broken configuration", async () => {
  const p = project({ "a.sh": fn("a::b") });
  const child = p.start(["--watch", "--no-shellcheck"]);
  let said = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (said += chunk));
  await until(() => said.includes("Watching"));
  expect(said).not.toContain("no-xtrace");
  p.write({ ".bashlintrc": "rulez: {}" });
  await until(() => said.includes("rulez"));
  p.write({ ".bashlintrc": "", "new/a.sh": fn("a::c", "set -x") });
  await until(() => said.includes("no-xtrace"));
  child.kill("SIGINT");
  expect((await once(child, "close"))[0]).toBe(130);
});

test("every command has its help, with or without colour", () => {
  const p = project();
  const { stdout, status } = p.run(["--help"]);
  const commands = [...stdout.split("Commands:")[1].matchAll(/^ {2}(\w+)/gm)].map(([, name]) => name);
  expect(status).toBe(0);
  expect(commands).toEqual(expect.arrayContaining(["check", "init", "runtime"]));
  for (const name of commands) {
    expect(p.run([name, "--help"], { env: { FORCE_COLOR: "1" } })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`Usage: bashlint ${name}`),
    });
  }
});

test("dist/cli.js, whose path installed hooks hold, runs the command line", () => {
  const p = project({}, { fixture: "flawed" });
  const copy = join(p.home, "bashlint");
  for (const name of ["dist", "package.json"])
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  const { stdout } = p.run();
  expect(p.exec(process.execPath, [join(copy, "dist/cli.js")])).toMatchObject({ status: 1, stdout });
});
