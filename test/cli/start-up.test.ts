import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { CLI, fn, project, shellCheckWrapper } from "../support/project.js";

/** Notes each part of the program that is loaded, and each program that is started, in their order. */
const PROBE = `
const [vm, processes, { basename }] = ["vm", "child_process", "path"].map(require);
const events = [];
vm.Script = class extends vm.Script {
  constructor(code, options) {
    super(code, options);
    events.push(options.filename.split("/").pop() + (this.cachedDataRejected === false ? "" : " from source"));
  }
};
for (const name of ["spawn", "spawnSync"]) {
  const real = processes[name];
  processes[name] = (program, ...rest) => (events.push(basename(program)), real(program, ...rest));
}
process.on("exit", () => require("fs").writeFileSync("../events", JSON.stringify(events)));
`;

test("a usual commit starts three programs, and ShellCheck before the engine is loaded from its bytecode", () => {
  const p = project({ ".bashlintrc": "rules: { no-xtrace: warn }", "../probe.cjs": PROBE }, { git: true });
  for (const body of ["echo one", "echo two"]) {
    p.write({ "lib/a.sh": fn("a::one", body) }).git("add", "-A");
    expect(p.exec(process.execPath, ["-r", "../probe.cjs", CLI, "--staged"]).status).toBe(0);
    p.commit();
  }
  expect(JSON.parse(p.read("../events"))).toEqual(["program.cjs", "sh", "shellcheck", "engine.cjs", "bash"]);
});

test.each([
  ["", [], true],
  ["", ["--no-shellcheck"], false],
  ["", ["--only", "no-xtrace"], false],
  ["", ["--rule", "shellcheck=off"], false],
  ["shellcheck: { mode: off }", [], false],
  ["extends: ./base.yaml", [], false],
  ["overrides: [{ files: lib, rules: { shellcheck: off } }]", [], false],
  ["overrides: [{ files: bin, rules: { shellcheck: off } }]", [], true],
  ["ignore: lib", [], false],
])("ShellCheck is started only where it is on: %s %j", (settings, flags, isStarted) => {
  const p = project(
    { ".bashlintrc": settings, "base.yaml": "rules: { shellcheck: off }", "lib/a.sh": fn("a::one") },
    { git: true },
  );
  const { env } = shellCheckWrapper(`: >${p.path("../started")}`);
  p.git("add", "-A");
  expect(p.run(["--staged", ...flags], { env }).status).toBe(0);
  expect(existsSync(p.path("../started"))).toBe(isStarted);
});
