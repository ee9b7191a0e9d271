import type { Step } from "../../analysis/flow/graph.js";
import { commandAt, isOwnEnd, stepsFrom } from "../../analysis/flow/paths.js";
import { isInTryBlock, onlyRunsInSubshell, usesInFile } from "../../analysis/tree/uses-in-file.js";
import { isNamedToGoBack, seemsToGoBack } from "../../analysis/intent/directories.js";
import { existsToMove } from "../../analysis/intent/purpose.js";
import { memoizeWeakly } from "../../analysis/memo.js";
import { callsNaming } from "../../analysis/project/calls/calls.js";
import type { Project } from "../../analysis/project/project.js";
import { type Body, bodyAt, bodyOf, type Site, stepAt } from "../../analysis/summary/bodies.js";
import { callGraphOf } from "../../analysis/summary/call-graph.js";
import { isRun, seemsToExitAt } from "../../analysis/summary/commands.js";
import { outcomesOf } from "../../analysis/summary/outcomes.js";
import { commandName, type CommandWord, commandWord } from "../../analysis/tree/commands.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { runsInSubshell } from "../../analysis/tree/scope.js";
import { scopesOf } from "../../analysis/tree/variables/scopes.js";
import { type Span, spanOf } from "../../source/span.js";
import type { FunctionDefinition, SimpleCommand } from "../../syntax/nodes.js";
import { defineRule, type FileContext } from "../rule.js";
import { byFunction } from "../scores.js";

interface Move {
  where: Span;
  word: CommandWord;
  /** Its own and-or list holds a way back. */
  isChained: boolean;
}

/** A function that may change directory, and the commands by which it goes back. */
interface Mover {
  name: Span;
  moves: Move[];
  backs: Span[];
}

export default defineRule({
  id: "no-leaked-cd",
  kind: "advice",
  summary: "A library function leaves its caller in the directory where it started.",
  description: `The working directory belongs to the whole shell, so a \`cd\` or \`pushd\` that is not undone changes
what every relative path in the caller means. The rule follows each path through the function, early returns
included; a call of a function that never returns ends its path. \`popd\`, \`cd -\`, a \`cd\` to a saved \`$PWD\` and a \`RETURN\` trap all count as going back. A subshell
is simpler than any of them.

Left alone: a \`try\` block, a function whose name or comment says that it changes directory, and one that its file calls only
between saving the directory and going back to it, or in \`$(…)\` for the \`pwd\` that it ends by printing.`,
  level: "warn",
  score: byFunction("functions that change directory leave their caller where it was", (fn, file) =>
    bodyOf({ file, function: fn }).graph.some(
      (step) => step.effect === "builtin" && /^(cd|pushd)$/.test(step.name),
    ),
  ),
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
  check({ file, note }: FileContext<unknown, Mover>) {
    if (!/\b(cd|pushd)\b/.test(file.text)) return undefined;
    for (const { function: owner, commands, nodes } of scopesOf(file)) {
      if (!owner || !commands.some(movingWord) || commands.some(trapsReturn)) continue;
      if (existsToMove(owner, file) || onlyRunsInSubshell(owner, file) || resolvesPath(owner, file)) continue;
      if (nodes.some(({ type }) => type === "Unreadable")) continue;
      const backs = new Set(commands.filter((command) => seemsToGoBack(command, file.script)));
      const backIn = new Map(Array.from(backs, ({ parent, start }) => [parent.parent, start]));
      const moves = commands.flatMap((command) => {
        const word = movingWord(command);
        const back = backIn.get(command.parent.parent);
        // What follows the way back, as in `popd || cd /`, is part of it.
        if (!word || (back ?? Infinity) <= command.start || backs.has(command)) return [];
        if (runsInSubshell(command) || isInTryBlock(command)) return [];
        return { where: spanOf(command), word, isChained: back !== undefined };
      });
      if (moves.length > 0) note({ name: spanOf(owner.name), moves, backs: Array.from(backs, spanOf) });
    }
    return undefined;
  },
  linksOnlyNotes: true,
  link({ file, project, notes, placeOf, report }) {
    for (const mover of notes) {
      const body = bodyAt(file, mover.name.start);
      const owner = body.function?.name ?? "";
      if (isAlwaysEnclosed(owner, body)) continue;
      for (const [{ where, word, isChained }, exit] of leaksIn(body, mover, project)) {
        const when =
          exit.effect === "return"
            ? `when ${owner} returns on line ${placeOf(file.path, exit.start).split(":").at(-1)}`
            : isChained
              ? `after ${owner} if a command between it and the way back fails`
              : `when ${owner} ends`;
        const undo = word.name === "pushd" ? "'popd'" : "go back";
        report(where, `'${word.name}' is still in force ${when}; use a subshell, or ${undo} first.`);
      }
    }
  },
});

function movingWord(command: SimpleCommand): CommandWord | undefined {
  const word = commandWord(command, /^(cd|pushd)$/);
  return word?.name === "pushd" && command.words.some(({ text }) => text === "-n") ? undefined : word;
}

function trapsReturn(command: SimpleCommand): boolean {
  return commandName(command) === "trap" && command.words.some(({ text }) => /^["']?RETURN/i.test(text));
}

/** Each move that some path does not undo, with the `return` or the end that the path leaves by. */
function leaksIn(body: Body, mover: Mover, project: Project): [Move, Step][] {
  const { file, graph } = body;
  const outcomes = outcomesOf(project);
  const successors = outcomes.successors(body);
  const moves = new Map(
    mover.moves
      .filter(({ word }) => isRun(word, file, project))
      .map((move) => [commandAt(graph, move.where), move]),
  );
  const written = new Set(mover.backs.map((back) => commandAt(graph, back)));
  const goesBack = (index: number): boolean =>
    graph[index]?.subshell === undefined &&
    !moves.has(index) &&
    (written.has(index) || callsWayBack({ body, index }, project));
  const leaves = (index: number): boolean =>
    graph[index]?.effect === "return" || seemsToExitAt({ body, index }, project);
  const untilMove = (starts: number[]): Set<number> =>
    stepsFrom(successors, starts, (index) => moves.has(index) || leaves(index));

  // A way back that can be reached without moving stands under a test of whether the move was made.
  const atHome = untilMove([0, ...[...graph.keys()].filter(goesBack).flatMap((at) => successors.of(at))]);
  const afterTestedBack = untilMove([...atHome].filter(goesBack));

  const leaks: [Move, Step][] = [];
  const away = new Set<number>();
  for (const [index, move] of moves) {
    // Of several moves in a row, the first speaks for all.
    if (index === undefined || away.has(index) || !outcomes.canRun({ body, index })) continue;
    const { next, conditional } = stepAt({ body, index });
    const stops = (at: number): boolean => away.has(at) || goesBack(at) || leaves(at);
    const reached = [...stepsFrom(successors, next === undefined ? [] : [next], stops)];
    const exit = reached
      .filter((at) => !away.has(at) && !(conditional && afterTestedBack.has(at)))
      .map((at) => stepAt({ body, index: at }))
      .filter((step) => isOwnEnd(step) || (step.effect === "return" && step.subshell === undefined))
      .sort((a, b) => a.start - b.start)[0];
    if (exit) leaks.push([move, exit]);
    for (const at of reached) away.add(at);
  }
  return leaks;
}

/** Where a body's own shell runs the directory builtins, or asks where it is. */
const directorySteps = memoizeWeakly(({ graph }: Body) => {
  const steps = graph.filter((step) => step.effect === "builtin" || step.effect === "read");
  const back = steps.findLast((step) => /^(cd|popd)$/.test(step.name) && step.subshell === undefined);
  return { saves: steps.find(({ name }) => /^(pushd|pwd|PWD)$/.test(name)), back };
});

/** A function that changes directory, and has not first noted where to come back to. */
function callsWayBack(site: Site, project: Project): boolean {
  const step = stepAt(site);
  if (step.effect !== "call") return false;
  const called = callGraphOf(project).targetsIn(site.body).get(site.index)?.called ?? [];
  if (called.length === 0) return isNamedToGoBack(step.name ?? "");
  return called.map(directorySteps).some(({ saves, back }) => back && !(saves && saves.start < back.start));
}

/** Whether every mention of a function in its file stands between saving the directory and going back. */
function isAlwaysEnclosed(name: string, { file }: Body): boolean {
  const calls = callsNaming(file, name).filter(({ kind }) => kind !== "name");
  const isEnclosed = (start: number): boolean => {
    const { saves, back } = directorySteps(bodyAt(file, start));
    return !!saves && !!back && saves.start < start && start < back.start;
  };
  return calls.length > 0 && calls.every(({ start }) => isEnclosed(start));
}

/** It moves only to print where it has got to, and its file always captures that. */
function resolvesPath({ name, body }: FunctionDefinition, file: ParsedFile): boolean {
  const last = body.type === "BraceGroup" ? body.body.statements.at(-1) : undefined;
  const printsPlace = /^(pwd\b|(echo|printf) .*(\bpwd\b|\$\{?PWD\b))/.test(
    file.text.slice(last?.start ?? 0, last?.end ?? 0),
  );
  return printsPlace && !!usesInFile(file).calls.get(name.text)?.every(runsInSubshell);
}
