import { builtinCall } from "../../analysis/tree/commands.js";
import {
  MIN_LIBRARIES_FOR_CONVENTION,
  isApplication,
  owningProgram,
} from "../../analysis/intent/own-libraries.js";
import { bodyOf } from "../../analysis/summary/bodies.js";
import { enclosingFunction, runsInSubshell } from "../../analysis/tree/scope.js";
import { isInTryBlock, onlyRunsInSubshell } from "../../analysis/tree/uses-in-file.js";
import { existsToExit } from "../../analysis/intent/purpose.js";
import { type Span, spanOf } from "../../source/span.js";
import type { SimpleCommand } from "../../syntax/nodes.js";
import { oncePerProject } from "../once-per-project.js";
import { defineRule, type FileContext, type LinkContext } from "../rule.js";
import { byFunction } from "../scores.js";

interface Exit {
  where: Span;
  owner: string;
}

export default defineRule({
  id: "no-exit-in-library",
  kind: "advice",
  summary: "A library function returns; it does not end its caller's shell.",
  description: `\`exit\` in a library function ends the whole program, or closes the terminal of someone who
loaded the library by hand. The caller cannot recover or clean up. Return a status and let the caller decide.

Left alone: \`exit\` in a subshell or a \`try\` block, a trap's handler, a program's \`main\`, and a function that exists to exit. That is one whose name
has a word such as \`die\`, \`abort\`, \`fatal\`, \`assert\` or \`exit\`, or whose comment says that it exits.

A program may also be built to end in its libraries. Where three or more of them exit, the rule leaves alone those
that only one program of the project loads, and all of them in an application: a project whose own code uses four
fifths of its public library functions, and has twenty or more.`,
  level: "warn",
  score: byFunction("functions that return or exit spare their caller's shell", (fn, file) =>
    bodyOf({ file, function: fn }).graph.some(({ effect }) => effect === "return" || effect === "exit"),
  ),
  roles: ["library"],
  examples: {
    bad: [`db::open() {\n  [ -f "$1" ] || exit 1\n}`],
    good: [
      `db::open() {\n  [ -f "$1" ] || return 1\n}`,
      `db::die() {\n  printf '%s\\n' "$*" >&2\n  exit 1\n}`,
      `# Exits unless the database is there.\ndb::require() {\n  [ -f "$1" ] || exit 1\n}`,
    ],
  },
  notesFromAllFiles: true,
  check: ({ file, note }: FileContext<unknown, Exit>) => ({
    SimpleCommand(command) {
      if (file.role !== "library" || builtinCall(command)?.name !== "exit" || runsInSubshell(command)) return;
      if (isFallbackExit(command) || isInTryBlock(command)) return;
      const owner = enclosingFunction(command);
      if (!owner || existsToExit(owner, command, file) || onlyRunsInSubshell(owner, file)) return;
      note({ where: spanOf(command), owner: owner.name.text });
    },
  }),
  link(context) {
    const { file, notes, report } = context;
    if (notes.length === 0 || endsOwnProgram(file.path, context)) return;
    for (const { where, owner } of notes)
      report(where, `'exit' ends the shell that called ${owner}; use 'return'.`);
  },
});

const exitingLibraries = oncePerProject<Exit, string[]>(({ project, notesOf }) =>
  project.files.flatMap((file) => (notesOf(file.path).length > 0 ? file.path : [])),
);

function endsOwnProgram(path: string, context: LinkContext<unknown, Exit>): boolean {
  const { project } = context;
  const exiting = exitingLibraries(context);
  if (exiting.length < MIN_LIBRARIES_FOR_CONVENTION) return false;
  if (isApplication(project)) return true;
  const program = owningProgram(path, project);
  if (!program) return false;
  const { paths } = project.loadedBy(program);
  return exiting.filter((other) => paths.has(other)).length >= MIN_LIBRARIES_FOR_CONVENTION;
}

/** `exec program || exit`: the shell was to end anyway. */
function isFallbackExit({ parent }: SimpleCommand): boolean {
  const first = parent.type === "Pipeline" ? builtinCall(parent.parent.pipelines[0]?.commands[0]) : undefined;
  if (first?.name === "exec") return first.args.length > 0;
  return /^(reboot|poweroff|halt|shutdown)$/.test(first?.name ?? "");
}
