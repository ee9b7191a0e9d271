import { builtinCall, commandName } from "../../analysis/tree/commands.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { headerComments } from "../../analysis/tree/header.js";
import { MIN_LIBRARIES_FOR_CONVENTION } from "../../analysis/intent/own-libraries.js";
import { enclosingFunction, runsInSubshell } from "../../analysis/tree/scope.js";
import { isPosixShell, namesShell } from "../../analysis/tree/shebang.js";
import { optionChanges, setOptionChanges } from "../../analysis/tree/shell-options.js";
import { isSourcedByProject, readsAsProgram } from "../../analysis/project/sourced.js";
import { loadEffects } from "../../analysis/flow/top-level.js";
import { literalValue } from "../../analysis/tree/words.js";
import type { Span } from "../../source/span.js";
import type { SimpleCommand } from "../../syntax/nodes.js";
import { oncePerProject } from "../once-per-project.js";
import { defineRule, type FileContext } from "../rule.js";
import { byFile } from "../scores.js";

type Note =
  /** Switched on as the file loads, or when its function `by` is called. */
  | { kind: "sets"; options: string[]; by?: string }
  | { kind: "lacks"; options: string[]; where: Span; insertAt: number; calls: string[]; executable: boolean };

const STRICT = ["errexit", "nounset", "pipefail"];
const script = (code: string) => ({
  filename: "bin/deploy",
  executable: true,
  code: `#!/usr/bin/env bash\n${code}`,
});

export default defineRule({
  id: "strict-mode",
  kind: "advice",
  summary: "A bash script runs with `-e`, `-u` and `pipefail`.",
  description: `Without them a script carries on after a failed command, reads a misspelt variable as empty, and
misses a failure early in a pipeline. Any spelling counts: \`set\`, \`shopt -so\` or the shebang, in the script
itself or in a file that it loads.

Left alone: an option that the script switches off, as with \`set +e\`; a missing \`-e\` where three scripts or more
set just the other two; files without a bash shebang; files that are there to be sourced; files that only assign or hand over with
\`exec\`; and scripts that load something which cannot be found, since that may set the options.

The fix adds the missing options below the header. It is unsafe, because code written without them often relies
on carrying on.`,
  level: "warn",
  score: byFile("scripts lack no strict option"),
  roles: ["script"],
  fix: "unsafe",
  notesFromAllFiles: true,
  examples: {
    bad: [script(`make\nmake install`), script(`set -e\nmake | tee build.log`)],
    good: [
      script(`set -euo pipefail\nmake\nmake install`),
      {
        ...script(`source "$(dirname "$0")/strict.sh"\nmake`),
        files: { "bin/strict.sh": "set -o errexit -o nounset -o pipefail\n" },
      },
    ],
  },
  check({ file, note }: FileContext<unknown, Note>) {
    const fromShebang = setOptionChanges(file.shebang?.args ?? []).filter(({ on }) => on);
    const decided = new Set(fromShebang.map(({ name }) => name));
    const calls = new Set<string>();

    return {
      SimpleCommand(command) {
        const name = commandName(command);
        if (name) calls.add(name);

        const off = optionChanges(command).filter((change) => !change.on);
        if (off.length > 0 && !runsInSubshell(command)) for (const { name } of off) decided.add(name);
        const options = switchedOn(command);
        if (options.length === 0 || runsInSubshell(command)) return;
        for (const option of options) decided.add(option);
        note({ kind: "sets", options, by: enclosingFunction(command)?.name.text });
      },
      end() {
        const options = STRICT.filter((option) => !decided.has(option));
        if (options.length === 0 || !isBashProgram(file)) return;
        note({
          kind: "lacks",
          options,
          where: file.lines.span(1),
          insertAt: belowHeader(file),
          calls: [...calls],
          executable: file.executable,
        });
      },
    };
  },
  link({ file, project, notes, notesOf, report }) {
    const lack = notes.find((note) => note.kind === "lacks");
    if (!lack || file.role !== "script") return;
    if (lacksOnlyErrexit(lack) && avoidsErrexit({ project, notesOf })) return;
    const { paths, complete } = project.loadedBy(file.path);
    if (!complete) return;
    const inherited = [...paths].flatMap((path) =>
      notesOf(path).flatMap((note) =>
        note.kind === "sets" && (note.by === undefined || lack.calls.includes(note.by)) ? note.options : [],
      ),
    );
    const missing = lack.options.filter((option) => !inherited.includes(option));
    if (missing.length === 0 || isSourcedByProject(file, lack.executable, project)) return;
    const command = setCommand(missing);
    const listed = missing.join(", ").replace(/, ([^,]*)$/, " or $1");
    report(lack.where, `This script does not set ${listed}; add '${command}'.`, {
      fix: { safe: false, edits: [{ start: lack.insertAt, end: lack.insertAt, text: `${command}\n` }] },
    });
  },
});

function lacksOnlyErrexit(note: Note): boolean {
  return note.kind === "lacks" && note.options.join() === "errexit";
}

/** Many authors distrust `-e`. Script after script that sets the other two has not forgotten it. */
const avoidsErrexit = oncePerProject<Note, boolean>(
  ({ project, notesOf }) =>
    project.files.filter(({ path }) => notesOf(path).some(lacksOnlyErrexit)).length >=
    MIN_LIBRARIES_FOR_CONVENTION,
);

function switchedOn(command: SimpleCommand): string[] {
  const call = builtinCall(command);
  if (call?.name !== "set" && call?.name !== "shopt") return [];
  // `set -$flags` and `set -o "$option"` may be any of them.
  const computed = call.args.findIndex((word) => literalValue(word) === undefined);
  const isFlag =
    /^"?-\w*\$/.test(call.args[computed]?.text ?? "") || /^-\w*o$/.test(call.args[computed - 1]?.text ?? "");
  if (isFlag) return STRICT;
  return optionChanges(command).flatMap(({ name, on }) => (on && STRICT.includes(name) ? [name] : []));
}

function isBashProgram(file: ParsedFile): boolean {
  const { role, shebang, script, idioms } = file;
  if (role !== "script" || !namesShell(shebang) || isPosixShell(shebang)) return false;
  if (script.unreadable.length > 0 || !readsAsProgram(file)) return false;
  return loadEffects(script, idioms).some(({ command }) => commandName(command) !== "exec");
}

function setCommand(missing: string[]): string {
  const letters = (missing.includes("errexit") ? "e" : "") + (missing.includes("nounset") ? "u" : "");
  return `set -${letters}${missing.includes("pipefail") ? "o pipefail" : ""}`;
}

/**
 * The start of the first command, or of the comment that belongs to it. ShellCheck's directives
 * stay above, since only there do they cover the whole file.
 */
function belowHeader(file: ParsedFile): number {
  const { lines, script } = file;
  const [first] = script.body.statements;
  const commented = new Set(headerComments(file).map(({ start }) => lines.lineAt(start)));
  const firstLine = lines.lineAt(first?.start ?? script.end);
  let line = firstLine;
  while (line > 2 && commented.has(line - 1) && !/^\s*#\s*shellcheck\s/.test(lines.text(line - 1))) line--;
  const isUsage = first?.pipelines[0]?.commands[0]?.type === "FunctionDefinition";
  const isDirected = /bashlint-disable-next-line/.test(lines.text(firstLine - 1));
  return lines.span(line === 2 && !isUsage && !isDirected ? firstLine : line).start;
}
