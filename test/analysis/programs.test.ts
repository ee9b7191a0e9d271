import { expect, test } from "vitest";
import { followProgram } from "../../src/analysis/program/follow.js";
import { programsOf } from "../../src/analysis/program/programs.js";
import missingImport from "../../src/rules/project/missing-import.js";
import { indexOf } from "./index-of.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const follow = (code, files = {}) => {
  const project = indexOf({
    "app.sh": `#!/bin/bash\n${code}\n`,
    "lib/absent.sh": "absent() { :; }\n",
    ...files,
  });
  return followProgram(project.file("app.sh"), project, Infinity);
};
const early = ({ earlyCalls }) =>
  earlyCalls.map(({ body, reference }) => `${body.file.path} ${reference.name}`);

test("follows recursion and circles of imports to an end", () => {
  expect(early(follow("a() { b; }\nb() { a; b; absent; }\na"))).toEqual(["app.sh absent"]);
  const circle = { "lib/a.sh": ". lib/b.sh\n", "lib/b.sh": ". lib/a.sh\nabsent\n" };
  expect(early(follow(". lib/a.sh", circle))).toEqual(["lib/b.sh absent"]);
});

test("follows a chain of 2,000 imports, and one of 2,000 calls", () => {
  const chain = times(2000, (n) => [`lib/${n}.sh`, `. lib/${n + 1}.sh\nf${n}() { f${n + 1}; }\n`]);
  const files = { ...Object.fromEntries(chain), "lib/2000.sh": "f2000() { absent; x=2; }\n" };
  const program = follow("readonly x=1\n. lib/0.sh\nf0", files);
  expect(early(program)).toEqual(["lib/2000.sh absent"]);
  expect(program.refusedWrites.map(({ name }) => name)).toEqual(["x"]);
  expect(program.work).toBeLessThan(5 * 2000);
});

test("does not follow each path through calls that fan out", () => {
  const code = times(40, (n) => `f${n}() { readonly c${n}=1; x=$(f${n + 1}); f${n + 1}; }`).join("\n");
  expect(follow(`${code}\nf40() { :; }\nf0`).work).toBeLessThan(1000);
});

test("follows thousands of scripts, and says which it could not finish", () => {
  const scripts = times(2000, (n) => [
    `bin/${String(n).padStart(4, "0")}`,
    "#!/bin/bash\n. lib/a.sh\nabsent\n",
  ]);
  const indexed = (functions) =>
    indexOf({
      ...Object.fromEntries(scripts),
      "lib/a.sh": times(functions, (n) => `f${n}() { :; }\n`).join(""),
      "lib/absent.sh": "absent() { :; }\n",
    });
  const modest = indexed(100);
  expect(modest.files.filter(programsOf(modest).isCutShort)).toEqual([]);
  expect(modest.files.flatMap(programsOf(modest).earlyCallsIn)).toHaveLength(2000);

  const project = indexed(2000);
  const said = (path) => {
    const messages = [];
    const reportUnchecked = (message) => messages.push(message);
    missingImport.link({ file: project.file(path), project, report() {}, reportUnchecked });
    return messages;
  };
  const messages = scripts.map(([path]) => said(path));
  expect(messages[0]).toEqual([]);
  expect(messages[1999]).toEqual([expect.stringContaining("not followed to its end")]);
});
