import { commandName } from "../../analysis/tree/commands.js";
import { directoryLeaks, movingBuiltin } from "../../analysis/flow/directory-flow.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { memoizeWeakly } from "../../analysis/memo.js";
import { enclosingFunction, runsInSubshell } from "../../analysis/tree/scope.js";
import { isInTryBlock, onlyRunsInSubshell, usesInFile } from "../../analysis/flow/uses-in-file.js";
import { existsToMove } from "../../analysis/intent/purpose.js";
import { scopesOf } from "../../analysis/tree/variables/scopes.js";
import { soleExpansion } from "../../analysis/tree/words.js";
import type { FunctionDefinition, SimpleCommand } from "../../syntax/nodes.js";
import { defineRule } from "../rule.js";
import { byFunction } from "../scores.js";

export default defineRule({
  id: "no-leaked-cd",
  kind: "advice",
  summary: "A library function leaves its caller in the directory where it started.",
  description: `The working directory belongs to the whole shell, so a \`cd\` or \`pushd\` that is not undone changes
what every relative path in the caller means. The rule follows each path through the function, early returns
included. \`popd\`, \`cd -\`, a \`cd\` to a saved \`$PWD\` and a \`RETURN\` trap all count as going back. A subshell
is simpler than any of them.

Left alone: a \`try\` block, a function whose name or comment says that it changes directory, and one that its file calls only
between saving the directory and going back to it, or in \`$(…)\` for the \`pwd\` that it ends by printing.`,
  level: "warn",
  score: byFunction("functions keep the working directory"),
  roles: ["library"],
  examples: {
    bad: [
      `db::backup() {\n  cd "$1" || return\n  tar -czf backup.tgz data\n}`,
      `db::backup() {\n  pushd "$1" || return\n  tar -czf backup.tgz data || return\n  popd\n}`,
    ],
    good: [
      `db::backup() (\n  cd "$1" || return\n  tar -czf backup.tgz data\n)`,
      `# Changes to the database's directory.\ndb::home() {\n  cd "$DB_HOME" || return\n}`,
    ],
  },
  check({ file, report }) {
    const movers = new Set<FunctionDefinition>();
    return {
      SimpleCommand(command) {
        const owner = movingBuiltin(command) && enclosingFunction(command);
        if (owner) movers.add(owner);
      },
      end() {
        for (const owner of movers) {
          if (
            existsToMove(owner, file) ||
            onlyRunsInSubshell(owner, file) ||
            resolvesPath(owner, file) ||
            alwaysEnclosed(file).get(owner.name.text)
          )
            continue;
          for (const { move, builtin, leavesAt } of directoryLeaks(owner, file)) {
            if (isInTryBlock(move)) continue;
            const when = leavesAt ? `returns on line ${file.lines.lineAt(leavesAt.start)}` : "ends";
            const undo = builtin === "pushd" ? "'popd'" : "go back";
            report(
              move,
              `'${builtin}' is still in force when ${owner.name.text} ${when}; use a subshell, or ${undo} first.`,
            );
          }
        }
      },
    };
  },
});

/** For each word of a file, whether every mention of it stands between saving the directory and going back. */
const alwaysEnclosed = memoizeWeakly((file: ParsedFile): Map<string, boolean> => {
  const enclosed = new Map<string, boolean>();
  for (const { nodes, writes } of scopesOf(file)) {
    const commands = nodes.filter((node) => node.type === "SimpleCommand");
    const saved = writes.filter(({ assignment }) =>
      /^"?\$(\(pwd\)|\{?PWD\}?)"?$/.test(assignment?.value?.text ?? ""),
    );
    const goesBack = (command: SimpleCommand): boolean =>
      commandName(command) === "popd" ||
      (commandName(command) === "cd" &&
        saved.some(({ name }) => name === soleExpansion(command.words[1])?.name));
    const pushd = commands.find((command) => commandName(command) === "pushd");
    const pushed = Math.min(pushd?.start ?? Infinity, saved[0]?.start ?? Infinity);
    const popped = commands.findLast(goesBack)?.start ?? 0;
    for (const { text, start } of commands.flatMap(({ words }) =>
      words[0]?.text === "unset" ? [] : words,
    )) {
      enclosed.set(text, pushed < start && start < popped && enclosed.get(text) !== false);
    }
  }
  return enclosed;
});

/** It moves only to print where it has got to, and its file always captures that. */
function resolvesPath({ name, body }: FunctionDefinition, file: ParsedFile): boolean {
  const last = body.type === "BraceGroup" ? body.body.statements.at(-1) : undefined;
  const printsPlace = /^(pwd\b|(echo|printf) .*(\bpwd\b|\$\{?PWD\b))/.test(
    file.text.slice(last?.start ?? 0, last?.end ?? 0),
  );
  return printsPlace && !!usesInFile(file).calls.get(name.text)?.every(runsInSubshell);
}
