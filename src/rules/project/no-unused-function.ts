import { isLoadedByShell } from "../../analysis/intent/paths.js";
import { namesCalledIn } from "../../analysis/project/calls/calls.js";
import { BUILTINS } from "../../analysis/tree/commands.js";
import type { FileFacts, FunctionFact } from "../../analysis/project/facts.js";
import { namingOf } from "../../analysis/project/linking/naming.js";
import { lazy } from "../../analysis/memo.js";
import { nameMatcher } from "../../analysis/intent/names.js";
import type { Project } from "../../analysis/project/project.js";
import { namesShell, readShebang } from "../../analysis/tree/shebang.js";
import { defineRule } from "../rule.js";
import { byFunction } from "../scores.js";

export default defineRule({
  id: "no-unused-function",
  kind: "advice",
  summary: "A private function, or a function of a script, is used.",
  description: `Reports a function that only the project could call, and that nothing in the project refers to.

Any mention that could lead to a call counts: a trap, a callback, \`complete -F\`, \`export -f\`, a name kept in a
variable, and a name that \`"cmd_$1"\` or \`"_\${FUNCNAME[0]}"\` can produce. A function that only calls itself is unused.

It leaves alone the public functions of a library, and those of a script that other files load or that loads
a file which cannot be found. It also leaves alone a function that stands unchanged in three files or more, and
the functions of a plug-in: a file that calls private functions from outside the project.`,
  level: "warn",
  score: byFunction("functions are used"),
  roles: ["library", "script"],
  options: {
    allow: { type: "strings", default: [], description: "Globs of functions that are called from outside." },
  },
  examples: {
    bad: ["_db::quote() { :; }\ndb::open() { :; }"],
    good: [
      `_db::quote() { :; }\ndb::open() { _db::quote "$1"; }`,
      `_db::close() { :; }\ndb::open() { trap _db::close EXIT; }`,
      `_db::run_dump() { :; }\ndb::run() { "_db::run_$1"; }`,
    ],
  },
  link({ file, text, project, options, report }) {
    if (file.partial) return;
    const isAllowed = nameMatcher(options.allow);
    const isClosed = lazy(() => isClosedProgram(file, text(), project));
    // A file that calls someone else's internals is a plug-in, and that code may call back by a naming convention.
    const isPlugIn = lazy(() =>
      namesCalledIn(file).some(
        (name) =>
          /^_+[a-z]/.test(name) &&
          project.definitions(name).length === 0 &&
          !project.isProvided(name) &&
          !namingOf(project).nearestFunction(name),
      ),
    );
    for (const fn of file.functions) {
      const { name } = fn;
      if (fn.public && file.role !== "script") continue;
      if (fn.copied || isAllowed(name) || BUILTINS.has(name) || name === "command_not_found_handle") continue;
      if (
        project.isUsed({ file, function: fn }) ||
        (fn.public && !isClosed()) ||
        project.mayBeUsedUnseen(name)
      )
        continue;
      if (project.isProvided(name) || isPlugIn() || isPasted(fn, project)) continue;
      // A library keeps a deprecated function for callers elsewhere.
      if (file.role === "library" && fn.usage?.deprecated !== undefined) continue;
      report(fn.nameSpan, `Nothing in the project uses '${name}'. Remove it, or call it.`);
    }
  },
});

/** Whether the script is run, not loaded, and all the code that could call its functions is in sight. */
function isClosedProgram(file: FileFacts, text: string, project: Project): boolean {
  if (isLoadedByShell(file.path)) return false;
  const shebang = readShebang(text);
  if (shebang && (!namesShell(shebang) || shebang.args.some((arg) => arg.includes("/")))) return false;
  return project.loadersOf(file.path).size === 1 && project.loadedBy(file.path).complete;
}

/** The same text in several files is a prelude that a build puts in each, needed or not. */
function isPasted({ name, digest }: FunctionFact, project: Project): boolean {
  return project.definitions(name).filter((other) => other.function.digest === digest).length > 2;
}
