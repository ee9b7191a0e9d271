import { builtinCall } from "../../analysis/commands.js";
import type { ParsedFile } from "../../analysis/file.js";
import { runsInSubshell } from "../../analysis/scope.js";
import { optionChanges } from "../../analysis/shell-options.js";
import { effectsOfCalling, type LoadEffect, loadEffects } from "../../analysis/top-level.js";
import { usesInFile } from "../../analysis/uses-in-file.js";
import { defineRule } from "../rule.js";

const SHELL_STATE: readonly LoadEffect["kind"][] = ["option", "trap", "directory", "exit"];

export default defineRule({
  id: "no-source-side-effects",
  summary: "Loading a library defines things and does nothing else.",
  description: `A library runs inside the shell of whoever loads it. What it prints lands in their output, and a
trap, a shell option or a \`cd\` stays in force for the rest of their program.

These may stand at the top level:

- definitions, assignments, aliases and \`complete\`, and calls to the file's own functions that do no more than that;
- imports, and the declarations of a framework in use;
- tests that choose what to define, and load guards with their message;
- an option that is switched back further down;
- anything behind a main guard, such as \`[[ $0 == "\${BASH_SOURCE[0]}" ]]\`.`,
  level: "warn",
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
  check: ({ file, report }) => ({
    Script(script) {
      const effects = loadEffects(script, file.idioms).filter(isFelt);
      let reportedUpTo = 0;
      for (const effect of effects) {
        const { command, kind } = effect;
        if (command.start < reportedUpTo || onlyDefines(effect, file, new Set())) continue;
        if (kind === "option" && isSwitchedBack(effect, effects)) continue;
        report(command, messageFor(effect));
        // One finding is enough for a pipeline or an and-or list.
        reportedUpTo = command.parent.parent.end;
      }
    },
  }),
});

function isFelt({ command, kind, onlyWhenRun, refusing }: LoadEffect): boolean {
  if (onlyWhenRun || refusing || kind === "probe") return false;
  return !SHELL_STATE.includes(kind) || !runsInSubshell(command);
}

function onlyDefines({ command }: LoadEffect, file: ParsedFile, seen: Set<string>): boolean {
  const name = builtinCall(command)?.name ?? "";
  const definition = usesInFile(file).definitions.get(name);
  if (!definition) return false;
  if (seen.has(name)) return true;
  seen.add(name);
  const effects = effectsOfCalling(definition, file.script, file.idioms).filter(isFelt);
  return effects.every((effect) => onlyDefines(effect, file, seen));
}

function isSwitchedBack({ command }: LoadEffect, effects: LoadEffect[]): boolean {
  const all = effects.flatMap((effect) => optionChanges(effect.command));
  return optionChanges(command).every(({ name }) => {
    const changes = all.filter((change) => change.name === name);
    return changes[0]?.on !== changes.at(-1)?.on;
  });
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
      return `'${name}' prints whenever this library is loaded; move it into a function.`;
    default:
      return `${name ? `'${name}'` : "This command"} runs whenever this library is loaded; move it into a function.`;
  }
}
