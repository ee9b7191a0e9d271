import { posix } from "node:path";
import { nearestName } from "../../analysis/intent/nearest.js";
import type { Definition, FileFacts } from "../../analysis/project/facts.js";
import type { Project } from "../../analysis/project/project.js";

// What the rules know of the runtime and cannot read from its indexed source. A test holds each list to the runtime.

/** The index of each function's handler among its arguments. Zesk Build has the same. */
export const HANDLER_INDEX: ReadonlyMap<string, number> = new Map([
  ["throwArgument", 0],
  ["throwEnvironment", 0],
  ["catchArgument", 0],
  ["catchEnvironment", 0],
  ["catchEnvironmentQuiet", 0],
  ["catchReturn", 0],
  ["catchCode", 1],
  ["validate", 0],
]);

export const CLI_HOOKS = ["_setup", "_teardown"];
export const OBJECT_HOOKS = ["constructor", "destructor"];
export const TEST_HOOKS = ["setup", "teardown"];

/** The types of a field that are neither a class nor a type of `validate`. */
export const COLLECTION_TYPES = ["--list", "--hash"];

/** The programs that `returnUndo` refuses to run without an operand, each with the words that are no operand. */
export const FILE_COMMANDS = [
  ...["rm", "rmdir", "unlink", "mv", "cp", "ln", "mkdir", "touch"],
  ...["chmod", "chmod *", "chown *", "chgrp *", "git add", "git checkout", "git restore"],
];

const COMPARISONS = ["-lt", "-le", "-eq", "-ne", "-ge", "-gt"];
const UNITS = ["day", "week", "month", "year", "hour", "minute", "second"];

/** The words that an argument may be, by the function's name and the argument's. */
export const CHOICES: ReadonlyMap<string, readonly string[]> = new Map([
  ["date::add unit", [...UNITS.map((unit) => `${unit}s`), ...UNITS]],
  ["debug::dump_on event", ["ERR", "INT", "TERM", "HUP"]],
  ["log::color color", ["red", "green", "yellow", "blue", "magenta", "cyan", "bold", "dim"]],
  ["log::level level", ["quiet", "normal", "verbose"]],
  ["real::compare operator", COMPARISONS],
  ["run::mode mode", ["normal", "verbose", "dry"]],
  ["test::assert_number operator", COMPARISONS],
]);

/** The variable in which cli hands over an option with these spellings. */
export function optionVariable(flags: readonly string[]): string {
  const name = flags.find((flag) => flag.startsWith("--")) ?? flags[0] ?? "";
  return `CLI_${name.replace(/^--?/, "").replace(/\W/g, "_").toUpperCase()}`;
}

const TYPE_PREFIX = "__validateType";

/** The types of `validate`: the runtime's and the project's own. */
function typesIn(project: Project): string[] {
  const definers = [...project.functionNames()].filter((name) => name.startsWith(TYPE_PREFIX));
  return definers.map((name) => name.slice(TYPE_PREFIX.length));
}

/** The type, or one of the `others`, that a name is short for or a slip for. */
export function nearestType(
  name: string,
  project: Project,
  others: readonly string[] = [],
): string | undefined {
  const known = [...typesIn(project), ...others];
  return known.find((type) => name.length > 4 && type.startsWith(name)) ?? nearestName(name, known);
}

export function isType(name: string, project: Project): boolean {
  return (
    project.definitions(TYPE_PREFIX + name).length > 0 ||
    typesIn(project).some((type) => type.toLowerCase() === name.toLowerCase()) ||
    project.isProvided(TYPE_PREFIX + name) ||
    project.mayBeHidden(TYPE_PREFIX + name)
  );
}

/** The runtime's function that a name means in this file; undefined if the project has one of its own. */
export function runtimeFunction(name: string, file: FileFacts, project: Project): Definition | undefined {
  const homes = project.definitions("_requireOnce").map(({ file }) => posix.join(file.path, "../.."));
  const isOfRuntime = ({ file }: Definition): boolean =>
    homes.some((home) => /^(lib|prelude)\//.test(posix.relative(home, file.path)));
  const definitions = project.resolve(name, file);
  return definitions.every(isOfRuntime) ? definitions[0] : undefined;
}
