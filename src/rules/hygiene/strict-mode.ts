import { commandName } from "../../analysis/tree/commands.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { headerComments } from "../../analysis/tree/header.js";
import { memoizeWeakly } from "../../analysis/memo.js";
import { MIN_LIBRARIES_FOR_CONVENTION } from "../../analysis/intent/own-libraries.js";
import { isPosixShell, namesShell } from "../../analysis/tree/shebang.js";
import { isSourcedByProject, readsAsProgram } from "../../analysis/project/sourced.js";
import { loadEffects } from "../../analysis/intent/load-effects.js";
import type { FileFacts } from "../../analysis/project/facts.js";
import type { Project } from "../../analysis/project/project.js";
import { bodiesIn } from "../../analysis/summary/bodies.js";
import { mayBeOn, type Option, optionsOf } from "../../analysis/summary/options.js";
import type { Span } from "../../source/span.js";
import { defineRule, type FileContext } from "../rule.js";
import { byFile } from "../scores.js";

interface Program {
  where: Span;
  insertAt: number;
}

const STRICT: Option[] = ["errexit", "nounset", "pipefail"];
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
itself, in a file that it loads or in a function that it calls.

Left alone: an option that the script switches off, as with \`set +e\`; a missing \`-e\` where three scripts or more
set just the other two; files without a bash shebang; files that are there to be sourced; files that only assign or hand over with
\`exec\`; and scripts that load something which cannot be found, since that may set the options.

The fix adds the missing options below the header. It is unsafe, because code written without them often relies
on carrying on.`,
  level: "warn",
  score: byFile("scripts lack no strict option"),
  roles: ["script"],
  fix: "unsafe",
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
  check({ file, note }: FileContext<unknown, Program>) {
    if (isBashProgram(file)) note({ where: file.lines.span(1), insertAt: belowHeader(file) });
    return undefined;
  },
  linksOnlyNotes: true,
  link({ file, project, notes: [program], report }) {
    if (!program || (lacksOnlyErrexit(file) && avoidsErrexit(project))) return;
    const missing = undecidedIn(file).filter((option) => !isEverOn(option, file, project));
    if (missing.length === 0 || !project.loadedBy(file.path).complete) return;
    if (isSourcedByProject(file, file.executable, project)) return;
    const { where, insertAt } = program;
    const command = setCommand(missing);
    const listed = missing.join(", ").replace(/, ([^,]*)$/, " or $1");
    report(where, `This script does not set ${listed}; add '${command}'.`, {
      fix: { safe: false, edits: [{ start: insertAt, end: insertAt, text: `${command}\n` }] },
    });
  },
});

/** The strict options that the file itself switches neither on nor off. */
function undecidedIn(file: FileFacts): Option[] {
  const steps = bodiesIn(file).flatMap(({ graph }) => graph.filter((step) => step.subshell === undefined));
  const switched = steps.flatMap((step) => (step.effect === "option" ? step.name : []));
  return STRICT.filter((option) => !switched.includes(option) && !file.shebangOptions?.includes(option));
}

/** Whether something that the file loads or calls, or a computed `set`, may switch the option on. */
function isEverOn(option: Option, file: FileFacts, project: Project): boolean {
  const { optionsAt } = optionsOf(project);
  return bodiesIn(file).some((body) =>
    body.graph.some(
      (step, index) => step.subshell === undefined && mayBeOn(optionsAt({ body, index }) ?? 0, option),
    ),
  );
}

function lacksOnlyErrexit(file: FileFacts): boolean {
  return file.role === "script" && undecidedIn(file).join() === "errexit";
}

/** Many authors distrust `-e`. Script after script that sets the other two has not forgotten it. */
const avoidsErrexit = memoizeWeakly(
  ({ files }: Project) => files.filter(lacksOnlyErrexit).length >= MIN_LIBRARIES_FOR_CONVENTION,
);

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
