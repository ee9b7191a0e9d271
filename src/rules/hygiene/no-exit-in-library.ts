import { builtinCall } from "../../analysis/tree/commands.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { nameWords } from "../../analysis/intent/names.js";
import { HABIT, isApplication, owningProgram } from "../../analysis/intent/own-libraries.js";
import { statedPurpose } from "../../analysis/intent/purpose.js";
import { enclosingFunction, runsConditionally, runsInSubshell } from "../../analysis/tree/scope.js";
import { isInTryBlock, livesInSubshell, usesInFile } from "../../analysis/flow/uses-in-file.js";
import { type Span, spanOf } from "../../source/span.js";
import type { FunctionDefinition, SimpleCommand } from "../../syntax/nodes.js";
import { oncePerProject } from "../once-per-project.js";
import { defineRule, type FileContext, type LinkContext } from "../rule.js";

interface Exit {
  where: Span;
  owner: string;
}

const EXITS = new Set("die abort fatal exit quit panic bail croak terminate assert".split(" "));
/** With one of these names, a function whose last word is always `exit` means it. */
const MAY_EXIT = new Set(
  "error err fail failure failed usage help man manual version invalid unknown unsupported crash halt stop".split(
    " ",
  ),
);
const SAYS_IT_EXITS =
  /(?<![@\w-])(exit(s|ing)?\b(?![ _-]*(code|status|value)|\s*:)|abort(s|ing)?\b|terminates?\b|dies?\b|quits?\b|fatal\b|(never|not) returns?\b(?! \w)|(ends?|stops?|halts?) (the )?(script|program|shell|execution))/i;

export default defineRule({
  id: "no-exit-in-library",
  summary: "A library function returns; it does not end its caller's shell.",
  description: `\`exit\` in a library function ends the whole program, or closes the terminal of someone who
loaded the library by hand. The caller cannot recover or clean up. Return a status and let the caller decide.

Left alone: \`exit\` in a subshell or a \`try\` block, a trap's handler, a program's \`main\`, and a function that exists to exit. That is one whose name
has a word such as \`die\`, \`abort\`, \`fatal\`, \`assert\` or \`exit\`, or whose comment says that it exits.

A program may also be built to end in its libraries. Where three or more of them exit, the rule leaves alone those
that only one program of the project loads, and all of them in an application: a project whose own code uses four
fifths of its public library functions, and has twenty or more.`,
  level: "warn",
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
      if (backsUpEnding(command) || isInTryBlock(command)) return;
      const owner = enclosingFunction(command);
      if (!owner || existsToExit(owner, command, file) || livesInSubshell(owner, file)) return;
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
  if (exiting.length < HABIT) return false;
  if (isApplication(project)) return true;
  const program = owningProgram(path, project);
  if (!program) return false;
  const { paths } = project.loadedBy(program);
  return exiting.filter((other) => paths.has(other)).length >= HABIT;
}

/** `exec program || exit`: the shell was to end anyway. */
function backsUpEnding({ parent }: SimpleCommand): boolean {
  const first = parent.type === "Pipeline" ? builtinCall(parent.parent.pipelines[0]?.commands[0]) : undefined;
  if (first?.name === "exec") return first.args.length > 0;
  return /^(reboot|poweroff|halt|shutdown)$/.test(first?.name ?? "");
}

function existsToExit(owner: FunctionDefinition, exit: SimpleCommand, file: ParsedFile): boolean {
  const name = owner.name.text.replace(/exit[-_]?(code|status)$/i, "");
  // `dief` and `errorf` take a format, as `printf` does.
  const words = nameWords(name).flatMap((word) => [word, word.replace(/f$/, "")]);
  // Bash runs this hook in a subshell.
  if (name === "command_not_found_handle") return true;
  // A program's entry point, or a part of it such as `app::main::run`.
  if (words.at(-1) === "main" || /(^|::|\.)main[.:]/.test(name)) return true;
  if (words.some((word) => EXITS.has(word))) return true;
  if (words.some((word) => MAY_EXIT.has(word)) && !runsConditionally(exit)) return true;
  if (/(^|::|\.)exit[.:]/.test(owner.name.text) || usesInFile(file).handlers.has(owner.name.text))
    return true;
  return SAYS_IT_EXITS.test(statedPurpose(owner, file));
}
