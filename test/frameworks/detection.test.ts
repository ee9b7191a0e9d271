import { expect, test } from "vitest";
import { detected, lintIn, projectOf } from "./project.js";

const JAVA_CLASS = Buffer.from("cafebabe0000003d00", "hex");
const CONSTRUCTOR = 'stack() {\n  local code\n  code=$(<stack.class)\n  eval "${code//obj/$1}"\n}\n';

const TELLTALES = [
  "require queue; queue::push job; echo $FRAMEWORK_LIB",
  "source bin/build/tools.sh",
  "Ash__import example.org/shop",
  "b.module.require opt; btask.sync.run",
  "source skeleton.sh; source $(skeleton-bash-path)",
  ". $BASHPP_LIBS/Import.sh",
  "source static/oop.lib.sh",
  "stack() { . <(sed s/obj/$1/g stack.class); }",
  "source list-utils.sh; source bash-lib.sh",
];

const detect = async (files) => detected(await lintIn(projectOf(files)));

test("each telltale line gives its framework away", async () => {
  expect(await detect({ "main.sh": TELLTALES.join("\n") })).toHaveLength(9);
});

test.each([
  ["comments", TELLTALES.map((line) => `# ${line}\ntrue # then ${line}`).join("\n")],
  ["a here-document", `cat <<'END'\n${TELLTALES.join("\n")}\nEND\n`],
  ["a string of several lines", `echo '\n${TELLTALES.join("\n")}\n'\n`],
  ["messages", TELLTALES.map((line) => `echo 'First; ${line}'`).join("\n")],
])("mentions in %s detect nothing", async (_, text) => {
  expect(await detect({ "main.sh": text })).toEqual([]);
});

test.each([
  ["a C header and a Java class", { "stack.h": "int stack(void);\n", "stack.class": JAVA_CLASS }],
  [
    "a script that handles Java classes",
    { "a.sh": 'run() {\n  sed "s/NAME/$1/" Main.in\n  java Main.class\n}' },
  ],
  ["an ash shebang", { "boot.sh": "#!/bin/ash\necho up\n" }],
  ["a function called import", { "a.sh": 'import() { . "$1.sh"; }\nimport db\nnew db main\n' }],
  ["a function called require", { "a.sh": 'require() { . "$1.sh"; }\nrequire db\ndb::open\n' }],
  ["require without namespaces", { "a.sh": "require curl\nlog::info ready\n" }],
  ["FRAMEWORK_LIB in an Xcode build", { "a.sh": 'FRAMEWORK_LIB=out/A.framework/A\nlipo "$FRAMEWORK_LIB"\n' }],
  ["utilities of its own", { "a.sh": "source text-utils.sh\n", "lib/text-utils.sh": "up() { :; }\n" }],
  ["a bash-lib.sh of its own", { "a.sh": "source ./bash-lib.sh\n", "bash-lib.sh": "up() { :; }\n" }],
  ["a skeleton.sh of its own", { "a.sh": "source skeleton.sh\n", "skeleton.sh": "up() { :; }\n" }],
  ["a .class.sh of another kind", { "Db.class.sh": "Db::open() { :; }\n" }],
  ["the bundled runtime", { "a.sh": 'source "$(bashlint runtime path)"\nrequire text\ntext::trim a\n' }],
])("%s is no framework", async (_, files) => {
  expect(await detect({ "main.sh": "true\n", ...files })).toEqual([]);
});

test.each([
  ["bang", { tool: "#!/usr/bin/env bang run\nb.task.run\n" }],
  ["bang", { "cli/bin/tool": "#!/usr/bin/env bang run\n", "cli/modules/a.sh": "a_go() { :; }\n" }],
  ["bang", { "tasks/up.sh": "function btask.up.run () { :; }\n" }],
  ["zesk", { "bin/build/tools.sh": "true\n" }],
  ["zesk", { "bin/tools.sh": '__tools() {\n  __source bin/build/tools.sh "$@"\n}\n' }],
  ["bash-the-objects", { "Classes/Lamp.class.sh": "class Lamp\n  inst var watts\n" }],
  ["bash-the-objects", { "a.sh": 'source "$(cd .. && pwd)/static/oop.lib.sh"\n' }],
  ["ba-sh", { "stack.h": CONSTRUCTOR, "stack.class": "obj.size() { echo 0; }\n" }],
])("%s is detected in %j", async (name, files) => {
  expect(await detect(files)).toEqual([name]);
});

test("ba-sh lints its own headers and classes, and not those of C or Java", async () => {
  const root = projectOf({
    "stack.h": CONSTRUCTOR,
    "stack.class": "obj.size() { echo 0; }\n",
    unit: ". stack.h\nstack jobs\n",
    "clock.h": "#include <time.h>\nstatic long\nnow()\n{\n  return time(0);\n}\n",
    "Main.class": JAVA_CLASS,
    LICENSE: "Free to use.\n",
  });
  expect((await lintIn(root)).files.map(({ path }) => path)).toEqual(["stack.class", "stack.h", "unit"]);
});

test("a named preset replaces detection", async () => {
  const root = projectOf({ "ash_config.yaml": "name: x\n", "tasks/up.sh": "up() { :; }\n" });
  const { summary } = await lintIn(root, { frameworks: ["bang"] });
  expect(summary.byRule).toHaveProperty(["bang/task-entry"]);
  expect(summary.byRule).not.toHaveProperty(["ash/module-config"]);
});
