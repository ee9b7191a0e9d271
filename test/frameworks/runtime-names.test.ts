import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { RUNTIME_ENTRY, RUNTIME_FOLDER, runtimeFiles } from "../../src/frameworks/runtime.js";
import * as names from "../../src/rules/runtime/names.js";
import { projectOf } from "./project.js";

const source = runtimeFiles()
  .map((path) => readFileSync(join(RUNTIME_FOLDER, path), "utf8"))
  .join("");

/** The `Argument:` entries of each public function. */
const documented = new Map(
  Array.from(source.matchAll(/((?:^#.*\n)+)^([a-z][\w:]*)\(\)/gm), ([, comment, name]) => [
    name,
    Array.from(comment.matchAll(/^# Argument: (.*)/gm), ([, entry]) => entry),
  ]),
);

function run(code: string): string {
  const cwd = projectOf({ tool: `source '${join(RUNTIME_FOLDER, RUNTIME_ENTRY)}'\n${code}\n`, data: "" });
  const { stdout, stderr } = spawnSync("bash", ["tool"], { cwd, encoding: "utf8" });
  return stdout + stderr;
}

test("the functions that take a handler are those whose comment lists one", () => {
  const indexes = [...documented].map(([name, entries]) => [
    name,
    entries.findIndex((entry) => entry.startsWith("handler - ")),
  ]);
  expect(names.HANDLER_INDEX).toEqual(new Map(indexes.filter(([, index]) => index >= 0)));
});

test.each([
  ["cli", names.CLI_HOOKS, "a::", "a::go() { :; }; cli::main a go"],
  ["object", names.OBJECT_HOOKS, "A::", "object::class A; object::new a A; object::delete a"],
  ["test", names.TEST_HOOKS, "", "test_a() { :; }; test::run"],
])("%s runs its hooks", (library, hooks, prefix, code) => {
  const definitions = hooks.map((hook) => `${prefix}${hook}() { echo ${hook} >>data; }`).join("\n");
  expect(run(`require ${library}\n${definitions}\n{ ${code}; } >/dev/null\ncat data`)).toBe(
    `${hooks.join("\n")}\n`,
  );
});

test("a field may be of each type of collection that its comment names", () => {
  expect(documented.get("object::field")[2].match(/--\w+/g)).toEqual(names.COLLECTION_TYPES);
  const fields = names.COLLECTION_TYPES.map((type, index) => `object::field A f${index} ${type}`);
  expect(run(`require object; object::class A\n${fields.join("\n")}`)).toBe("");
});

test("returnUndo refuses to cut short each of the file commands", () => {
  const steps = names.FILE_COMMANDS.map((command) => `returnUndo 1 ${command.replace("*", "0")} -- data`);
  expect(run(steps.join("\n")).match(/did not run/g)).toHaveLength(steps.length);
  expect(/^ *(\*' rm'.*\n.*)/m.exec(source)[1].match(/'[^']+'/g)).toHaveLength(steps.length);
});

const CALLS = {
  "date::add unit": "date::add 2024-01-01 1 WORD",
  "debug::dump_on event": "debug::dump_on WORD",
  "log::color color": "log::color WORD text",
  "log::level level": "log::level WORD",
  "real::compare operator": "real::compare 1 WORD 2",
  "run::mode mode": "run::mode WORD",
  "test::assert_number operator": "for n in 0 1 2; do test::assert_number $n WORD 1 && exit; done; exit 2",
};

test.each([...names.CHOICES])("%s takes its choices, and no other word of its comment", (key, choices) => {
  const [name, argument] = key.split(" ");
  const entry = documented.get(name).find((text) => text.startsWith(argument));
  const words = [...new Set([...choices, ...entry.match(/-?\w+/g)])];
  const tries = words.map(
    (word) => `(${CALLS[key].replace("WORD", word)}) &>/dev/null; [ $? = 2 ] || printf '%s\\n' ${word}`,
  );
  expect(run(`require ${name.split("::")[0]}\n${tries.join("\n")}`)).toBe(`${choices.join("\n")}\n`);
});

test.each([["-v"], ["-n", "--dry-run"], ["--no-TLS2", "--plain"]])(
  "cli names the variable of %s alike",
  (...flags) => {
    const tool = `require cli\n# Argument: ${flags.join(" | ")} - Flag.\na() { compgen -v CLI_; }\ncli::main a`;
    expect(run(tool)).toBe(`${names.optionVariable(flags)}\n`);
  },
);
