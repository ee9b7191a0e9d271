import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { commandAt, isOwnEnd } from "../../src/analysis/flow/paths.js";
import { contextsOf, endsOnFailure } from "../../src/analysis/program/contexts.js";
import { bodyAt, bodyOf } from "../../src/analysis/summary/bodies.js";
import { isOn } from "../../src/analysis/summary/options.js";
import { outcomesOf } from "../../src/analysis/summary/outcomes.js";
import { variablesOf } from "../../src/analysis/summary/variables.js";
import { indexOf } from "./index-of.js";

function model(texts) {
  const project = indexOf(texts);
  return {
    project,
    body: (name) => bodyOf(project.definitions(name)[0]),
    /** The step of the command that is called `word`. */
    site(word) {
      const path = Object.keys(texts).find((name) => texts[name].includes(word));
      const start = texts[path].indexOf(word);
      const body = bodyAt(project.file(path), start);
      return { body, index: commandAt(body.graph, { start, end: start + word.length }) };
    },
  };
}

test("whatever bash runs, and however it ends, the graph allows for", () => {
  const { list } = fc.letrec((tie) => ({
    list: fc.array(tie("statement"), { minLength: 1, maxLength: 2 }).map((parts) => parts.join("; ")),
    statement: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        "yes@",
        "no@",
        "yes@",
        "no@",
        "true",
        "false",
        "return 0",
        "return 3",
        "return",
        "exit 1",
        "v=1",
      ),
      fc
        .tuple(
          fc.constantFrom(
            "{ A; } && { B; }",
            "{ A; } || { B; }",
            "! { A; } && { B; } || no@",
            "if A; then B; fi",
            "if no@; then :; elif A; then yes@; else B; fi",
            "( A ); B",
            "{ A; } | { B; }",
            "v=$( A ) && { B; }",
            "for i in 1; do { A; } && continue; B; done",
            "while true; do A; break; B; done",
            "case x in x) A;& y) B;; esac",
            "case x in y) A;; *) B;; esac",
          ),
          tie("list"),
          tie("list"),
        )
        .map(([shape, a, b]) => shape.replace(/[AB]/g, (hole) => (hole === "A" ? a : b))),
    ),
  }));
  let count = 0;
  const bodies = fc
    .sample(list, { seed: 17, numRuns: 300 })
    .map((code) => code.replaceAll("@", () => `_${count++}_`));
  const library = bodies.map((code, n) => `f${n}() { ${code}; }`).join("\n");
  const driver = [
    "exec 3>&1; command_not_found_handle() { echo ran $1 >&3; [[ $1 == yes* ]]; }",
    ...bodies.map((_, n) => `(f${n}; echo ended f${n} $? >&3)`),
  ];
  const said = spawnSync("bash", { input: [library, ...driver].join("\n"), encoding: "utf8" }).stdout;

  const { project, body, site } = model({ "lib/a.sh": library });
  const { canRun, canSucceed, canFail, neverReturns } = outcomesOf(project);
  const lines = said.trim().split("\n");
  expect(lines.length).toBeGreaterThan(500);
  for (const [what, name, status] of lines.map((line) => line.split(" "))) {
    if (what === "ran") expect(canRun(site(name)), name).toBe(true);
    else expect((status === "0" ? canSucceed : canFail)(body(name)), bodies[name.slice(1)]).toBe(true);
  }
  expect(bodies.filter((_, n) => neverReturns(body(`f${n}`))).length).toBeGreaterThan(5);
});

describe("never returns", () => {
  test.each([
    ["exit 1", true],
    ["stop", true],
    ["echo bye >&2 && stop", true],
    ["if a; then stop; else exec b; fi", true],
    ["a && exit 0 || exit 1", true],
    ["case $1 in a) exit;; *) stop;; esac", true],
    ["a && f; stop", true],
    ["a || stop", false],
    ["(stop)", false],
    ["x=$(stop)", false],
    ["stop | a", false],
    ["a && return; stop", false],
    ["case $1 in a) exit;; esac", false],
    ["exec >log", false],
    ["a || return; f", false],
  ])("%s: %s", (code, expected) => {
    const { project, body } = model({ "lib/a.sh": `f() { ${code}; }`, "lib/b.sh": "stop() { exit 1; }" });
    expect(outcomesOf(project).neverReturns(body("f"))).toBe(expected);
  });
});

test.each([
  ["declare -r a=1", false],
  ["printf '%s %-3s\\n' a b", false],
  ["declare -F missing", true],
  ["typeset -p missing", true],
  ["declare -Z a 2>/dev/null", true],
  ["printf %d a", true],
])("%s can fail: %s", (code, expected) => {
  const { project, body } = model({ "lib/a.sh": `f() { ${code}; }` });
  expect(outcomesOf(project).canFail(body("f"))).toBe(expected);
  expect(spawnSync("bash", ["-c", code]).status !== 0).toBe(expected);
});

describe("a failure ends the shell", () => {
  test.each([
    ["set -e; f", true],
    ["f", false],
    ["f; set -e", false],
    ["strict; f", true],
    ["source ./strict.sh; f", true],
    ["(set -e); f", false],
    ["a && set -e; f", false],
    ["set -e; f || a", false],
    ["set -e; if a; then f; fi", true],
    ["set -e; x=$(f)", false],
    ["set -e; shopt -s inherit_errexit; x=$(f)", true],
    ["set -e; lenient; f", false],
    ["set -e; polite; f", true],
    ['set -e; "$tool"; f', true],
    ['set -e; saved=$(set +o); set +x; eval "$saved"; f', true],
    ['saved=$(set +o); set -e; eval "$saved"; f', false],
  ])("%s: %s", (code, expected) => {
    const { project, site } = model({
      "lib.sh": "f() { probe; }\nstrict() { set -e; }\nlenient() { set +e; }\npolite() { local -; set +e; }",
      "strict.sh": "[[ -n ${LOADED-} ]] && return\nset -e",
      run: `#!/bin/bash\nsource ./lib.sh\n${code}`,
    });
    expect(contextsOf(project).contextsAt(site("probe")).map(endsOnFailure)).toEqual([expected]);
  });
});

test("after an import that is not resolved, an option is not known to be off", () => {
  const pipefail = (code) => {
    const { project, site } = model({ run: `#!/bin/bash\n${code}\nprobe` });
    return isOn(contextsOf(project).contextsAt(site("probe"))[0].options, "pipefail");
  };
  expect([":", "set -o pipefail", 'source "$1"'].map(pipefail)).toEqual([false, true, undefined]);
});

test("nothing is reached after a file that exits", () => {
  const { project, site } = model({
    "stop.sh": "exit",
    run: '#!/bin/bash\nsource ./stop.sh\nsource "$1"\nprobe',
  });
  expect(contextsOf(project).contextsAt(site("probe"))).toEqual([]);
});

test("a script does not run another script's copy of a function", () => {
  const { project, site } = model({
    "lib.sh": "start() { f; }",
    "own.sh": "f() { :; }",
    run: "#!/bin/bash\nsource ./lib.sh\nsource ./own.sh\nstart",
    other: "#!/bin/bash\nsource ./lib.sh\nf() { probe; }",
  });
  expect(contextsOf(project).contextsAt(site("probe"))).toEqual([]);
});

test.each([[[]], [["middle"]], [["nearby", "middle"]]])(
  "a context names the first script that has it, also after questions about %j",
  (earlier) => {
    const { project, site } = model({
      "lib.sh": "far() { middle; near; }\nnear() { probe; done_yet || far; }",
      a: "#!/bin/bash -e\nsource ./lib.sh\nfar",
      b: "#!/bin/bash -e\nsource ./lib.sh\nnearby\nnear",
      c: "#!/bin/bash\nsource ./lib.sh\nnear",
    });
    const { contextsAt } = contextsOf(project);
    for (const word of earlier) contextsAt(site(word));
    const found = contextsAt(site("probe")).map((context) => [context.entry.path, endsOnFailure(context)]);
    expect(found).toEqual([
      ["a", true],
      ["c", false],
    ]);
  },
);

test("a question about one function opens only the graphs of the files that lead to it", () => {
  const { project, site } = model({
    "lib.sh": "f() { probe; }",
    run: "#!/bin/bash\nsource ./lib.sh\nf",
    "apart.sh": "g() { x=1; h; }\nh() { :; }",
  });
  const opened = new Set();
  for (const file of project.files) {
    const { graphs } = file;
    file.graphs = () => (opened.add(file.path), graphs());
  }
  expect(contextsOf(project).contextsAt(site("probe"))).toHaveLength(1);
  expect(variablesOf(project).writesOf("y")).toEqual([]);
  expect([...opened].sort()).toEqual(["lib.sh", "run"]);
});

test("a write is passed up to the callers, as far as a local or a subshell", () => {
  const { project } = model({
    "lib/a.sh":
      "leaf() { n=1; }\nmid() { leaf; }\nowner() { local n; mid; }\ntop() { owner; }\napart() { (mid); }",
  });
  expect([...variablesOf(project).writersOf("n").keys()].map((body) => body.function.name)).toEqual([
    "leaf",
    "mid",
  ]);
});

test("chains that are thousands deep, and the deepest nesting, need no deep stack", () => {
  const depth = 3000;
  const files = Object.fromEntries(
    Array.from({ length: depth }, (_, n) => [`f${n}.sh`, `source ./f${n + 1}.sh\nf${n}() { f${n + 1}; }`]),
  );
  const { project, body, site } = model({
    ...files,
    [`f${depth}.sh`]: `set -e\nf${depth}() { probe; exit; }`,
    "nested.sh": `g() { ${"if a; then x=$( ".repeat(200)}b${" ); fi".repeat(200)}; }`,
    run: "#!/bin/bash\nsource ./f0.sh\nf0",
  });
  expect(outcomesOf(project).neverReturns(body("f0"))).toBe(true);
  expect(contextsOf(project).contextsAt(site("probe")).map(endsOnFailure)).toEqual([true]);
  expect(body("g").graph.filter(isOwnEnd)).toHaveLength(2);
});
