import { builtinCall, commandName, soleCommand } from "../../analysis/tree/commands.js";
import { isNoticeable, onlyDefines } from "../../analysis/intent/noticeable-effects.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { setsUpInteractiveShell } from "../../analysis/intent/interactive.js";
import { hasName } from "../../analysis/project/name-sets.js";
import { optionChanges } from "../../analysis/tree/shell-options.js";
import { type LoadEffect, loadEffects } from "../../analysis/intent/load-effects.js";
import { usesInFile } from "../../analysis/tree/uses-in-file.js";
import { isTemplate } from "../../analysis/intent/templates.js";
import { scopesOf } from "../../analysis/tree/variables/scopes.js";
import { soleExpansion } from "../../analysis/tree/words.js";
import { siteAt, stepAt } from "../../analysis/summary/bodies.js";
import { seemsToExitAt } from "../../analysis/summary/commands.js";
import { spanOf } from "../../source/span.js";
import type { Command, SimpleCommand } from "../../syntax/nodes.js";
import { defineRule, type FileContext } from "../rule.js";
import { isProjectConvention, type Note } from "./no-source-side-effects-conventions.js";
import { byFile } from "../scores.js";

export default defineRule({
  id: "no-source-side-effects",
  kind: "advice",
  summary: "Loading a library defines things and does nothing else.",
  description: `A library runs inside the shell of whoever loads it. What it prints lands in their output, and a
trap, a shell option or a \`cd\` stays in force for the rest of their program.

These may stand at the top level:

- definitions, assignments, aliases and \`complete\`, and calls to the project's functions that do no more than that;
- imports, also by a command named like \`include\` or \`core.import\`, and declarations: those of a framework in use, and any command, short of a well-known program, that its libraries
  call five times or more as they load, unless it is named like a logger;
- tests that choose what to define, and load guards with their message;
- an option that is switched back further down, or saved first as by \`saved=$(set +o | grep xtrace)\`, tracing on request, and \`expand_aliases\` where the file defines aliases;
- options that every program which loads the file sets too, where three libraries or more repeat them;
- a descriptor that is copied into a variable, as by \`exec {LOG_FD}>&1\`;
- anything behind a main guard, such as \`[[ $0 == "\${BASH_SOURCE[0]}" ]]\`.

An application, which is a project whose own code uses nearly all of its library functions, may set itself up as
it loads. Options, traps and \`umask\` are accepted in a library that only one of its programs loads, and so are calls of its own
functions where three libraries or more make them. This does not apply under a framework that has \`require\`.

A file that sets up an interactive shell is loaded for its effects, so only \`exit\`, \`cd\`, \`set -e\` and \`set -u\`
are reported there. That is a start-up file, a completion, one named like \`git.plugin.bash\` or \`plain.theme.sh\`,
or one that sets the prompt or binds a key as it loads. A file whose name or opening comment says that it is a template
is left alone.`,
  level: "warn",
  score: byFile("libraries only define things"),
  roles: ["library"],
  examples: {
    bad: [
      `set -e\n\ndb::open() { sqlite3 "$1"; }`,
      `db::open() { sqlite3 "$DB_HOME/$1"; }\n\nmkdir -p "$DB_HOME"`,
    ],
    good: [
      `[ -z "\${DB_LOADED-}" ] || return 0\nDB_LOADED=1\n\ndb::open() { mkdir -p "$DB_HOME" && sqlite3 "$DB_HOME/$1"; }`,
      `db::open() { sqlite3 "$1"; }\n\nif [[ $0 == "\${BASH_SOURCE[0]}" ]]; then\n  set -e\n  db::open "$@"\nfi`,
    ],
  },
  notesFromAllFiles: true,
  check({ file, note }: FileContext<unknown, Note>) {
    const functions = [...usesInFile(file).definitions.keys()];
    note({ kind: "inert", names: functions.filter(onlyDefines(file)) });
    if (file.role === "script") {
      const options = file.script.body.statements.flatMap((statement) => settings(soleCommand(statement)));
      if (options.length > 0) note({ kind: "starts", options });
    }
    if (file.role !== "library" || isTemplate(file)) return undefined;
    const effects = loadEffects(file.script, file.idioms).filter(isNoticeable);
    const isInteractive = effects.length > 0 && setsUpInteractiveShell(file);
    const undone = switchedBack(effects);
    const saved = savedOptions(file);
    const isUndone = ({ name }: { name: string }): boolean =>
      undone.has(name) || saved.options.has(name) || saved.options.has("*");
    for (const effect of effects) {
      const { command, kind } = effect;
      if (kind === "option" ? optionChanges(command).every(isUndone) : runsOneOf(saved.variables, command))
        continue;
      if (kind === "option" && enablesOwnAliases(effect, file)) continue;
      note({
        kind: "effect",
        where: spanOf(command),
        statement: command.parent.parent.start,
        call: kind === "command" ? commandName(command) : undefined,
        options: kind === "option" ? settings(command) : undefined,
        setsUp: kind === "option" || kind === "trap" || (kind === "command" && !!commandName(command)),
        message: isInteractive && !harmsTerminal(effect) ? undefined : messageFor(effect),
      });
    }
    return undefined;
  },
  link(context) {
    const { file, project, notes, notesOf, report } = context;
    const isInert = (name: string): boolean => {
      const all = project.definitions(name).map((definition) => definition.file.path);
      const paths = all.includes(file.path) ? [file.path] : all;
      const says = (note: Note): boolean => note.kind === "inert" && hasName(note.names, name);
      return paths.length > 0 && paths.every((path) => notesOf(path).some(says));
    };
    // One finding is enough for a pipeline or an and-or list.
    const reported = new Set<number>();
    for (const note of notes) {
      if (note.kind !== "effect" || !note.message || reported.has(note.statement)) continue;
      if ((note.call && isInert(note.call)) || isProjectConvention(note, context)) continue;
      const site = siteAt(file, note.where);
      // Like `exit 1` in a branch, it refuses to load.
      if (site && stepAt(site).conditional && seemsToExitAt(site, project)) continue;
      reported.add(note.statement);
      report(note.where, note.message);
    }
  },
});

/** `-errexit` for `set -e`, and `+errexit` for `set +e`. */
function settings(command: Command | undefined): string[] {
  return command ? optionChanges(command).map(({ name, on }) => `${on ? "-" : "+"}${name}`) : [];
}

/** In a script, an alias defines nothing until `expand_aliases` is on. */
function enablesOwnAliases({ command }: LoadEffect, file: ParsedFile): boolean {
  const onlyEnables = optionChanges(command).every(({ name, on }) => on && name === "expand_aliases");
  return onlyEnables && usesInFile(file).calls.has("alias");
}

function harmsTerminal({ command, kind }: LoadEffect): boolean {
  if (kind === "exit" || kind === "directory") return true;
  return optionChanges(command).some(({ name, on }) => on && (name === "errexit" || name === "nounset"));
}

/** The options whose last change undoes their first. */
function switchedBack(effects: LoadEffect[]): Set<string> {
  const changes = effects.flatMap(({ command }) => optionChanges(command));
  const first = new Map(changes.toReversed().map(({ name, on }) => [name, on]));
  const last = new Map(changes.map(({ name, on }) => [name, on]));
  return new Set([...last.keys()].filter((name) => first.get(name) !== last.get(name)));
}

/** What `saved=$(shopt -p extglob)` or `saved=$(set +o | grep xtrace)` keeps at the top level, to be run further down. */
function savedOptions(file: ParsedFile): { variables: Set<string>; options: Set<string> } {
  const saved = { variables: new Set<string>(), options: new Set<string>() };
  for (const { name, assignment } of scopesOf(file)[0]?.writes ?? []) {
    const listings = assignment?.value?.text.matchAll(/[(`;]\s*(?:shopt(?: -o)? -o?p|set \+o)([^)`;]*)/g);
    for (const [, rest = ""] of listings ?? []) {
      const words = rest.replace(/\|\|.*|\d?>\S+|(?<!\S)-\w+|\be?grep\b/g, "").match(/[a-z_]{2,}/g);
      saved.variables.add(name);
      for (const option of words ?? ["*"]) saved.options.add(option);
    }
  }
  return saved;
}

/** `$saved` or `eval "$saved"` */
function runsOneOf(variables: Set<string>, command: SimpleCommand): boolean {
  return variables.has(soleExpansion(command.words[commandName(command) === "eval" ? 1 : 0])?.name ?? "");
}

function messageFor({ command, kind }: LoadEffect): string {
  const name = builtinCall(command)?.name;
  switch (kind) {
    case "option":
      return `'${name}' changes the shell options of whoever loads this library; leave them to the script.`;
    case "trap":
      return "'trap' replaces the trap of whoever loads this library; set it in a function.";
    case "directory":
      return `'${name}' changes the directory of whoever loads this library; use a subshell or a full path.`;
    case "exit":
      return "'exit' ends the shell that loads this library; use 'return'.";
    case "print":
      return `'${name}' prints as this library loads; move it into a function.`;
    default:
      return `${name ? `'${name}'` : "This command"} runs as this library loads; move it into a function.`;
  }
}
