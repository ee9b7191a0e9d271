import { builtinCall, commandName } from "../../analysis/tree/commands.js";
import { isLookUp, isPrecondition } from "../../analysis/intent/expected-failures.js";
import { setsUpInteractiveShell } from "../../analysis/intent/interactive.js";
import { memoizeWeakly } from "../../analysis/memo.js";
import { isPrivate } from "../../analysis/intent/names.js";
import { isPredicate, isTest } from "../../analysis/intent/predicates.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import { isLastInFunction } from "../../analysis/tree/statements.js";
import { bodyAt, stepAt } from "../../analysis/summary/bodies.js";
import { type Caller, callGraphOf } from "../../analysis/summary/call-graph.js";
import { usesInFile } from "../../analysis/tree/uses-in-file.js";
import type { Edit } from "../../source/edit.js";
import { type Span, spanOf } from "../../source/span.js";
import type { AndOrList, Pipeline } from "../../syntax/nodes.js";
import { defineRule, type FileContext } from "../rule.js";
import { byFunction } from "../scores.js";

interface Candidate {
  where: Span;
  owner: string;
  edits: Edit[];
}

export default defineRule({
  id: "trailing-and",
  kind: "advice",
  summary: "A function does not end in `test && action`.",
  description: `When the test is false, the list's status is 1. In the middle of a function that is harmless, even
under \`set -e\`. As the last command it becomes the function's status, and stops a caller that runs under
\`set -e\`, although nothing went wrong.

Left alone: lists whose first command does real work, as in \`mkdir "$dir" && cd "$dir"\`; look-ups such as
\`[ -f "$file" ] && cat "$file"\` and \`[ -n "$(which jq)" ] && jq …\`; preconditions whose absence is a failure, as in
\`[ -w "$file" ] && …\` and \`is_number "$1" && sleep "$1"\`; completions, prompts and other files that set up an interactive shell,
which does not run under \`set -e\`; and predicates. A predicate is a function whose name or comment says so, or whose status some caller in the project tests.

The fix turns the test round: \`! test || action\` does the same, and succeeds when there is nothing to do. It is
unsafe, since a caller that the rule cannot see may count on that status of 1.`,
  level: "warn",
  score: byFunction("functions do not end in 'test && action'"),
  fix: "unsafe",
  examples: {
    bad: [`db::log() {\n  $verbose && printf '%s\\n' "$*" >&2\n}`],
    good: [
      `db::log() {\n  ! $verbose || printf '%s\\n' "$*" >&2\n}`,
      `db::is_open() {\n  [ -n "$1" ] && kill -0 "$1"\n}`,
    ],
  },
  check: ({ file, note }: FileContext<unknown, Candidate>) => ({
    AndOrList(statement) {
      const tests = leadingTests(statement);
      const owner = tests.length > 0 && isLastInFunction(statement) && enclosingFunction(statement);
      if (!owner || isPredicate(owner, file) || isLookUp(statement) || isInteractive(file)) return;
      if (tests.some((test) => isPrecondition(test, statement, file))) return;
      // Completion runs in an interactive shell, which ignores its status.
      if (isPrivate(owner.name.text, file.idioms) && usesInFile(file).calls.has("complete")) return;
      const edits = turnedRound(statement, tests, file.text);
      note({ where: spanOf(statement), owner: owner.name.text, edits });
    },
  }),
  linksOnlyNotes: true,
  link({ file, project, notes, report }) {
    for (const note of notes) {
      if (callGraphOf(project).callersOf(bodyAt(file, note.where.start)).some(takesStatusAsAnswer)) continue;
      report(
        note.where,
        `${note.owner} returns 1 when this test is false, which stops a 'set -e' caller; write '! test || action'.`,
        { fix: { safe: false, edits: note.edits } },
      );
    }
  },
});

const isInteractive = memoizeWeakly(setsUpInteractiveShell);

/** The caller branches on the status, also through `name=$(command)`, or hands the function to completion. */
function takesStatusAsAnswer(caller: Caller): boolean {
  const step = stepAt(caller);
  if (caller.how === "handed") return step.effect === "builtin" && step.name === "complete";
  const fork = caller.body.graph[step.subshell ?? -1];
  return !!step.tested && step.next !== step.fail && (fork?.effect !== "fork" || fork.seenAt !== undefined);
}

/** The tests of `test && … && action`; none for a list of any other shape. */
function leadingTests({ pipelines, operators }: AndOrList): Pipeline[] {
  if (operators.length === 0 || operators.some(({ text }) => text !== "&&")) return [];
  const asks = ({ commands, timed }: Pipeline): boolean =>
    commands.length === 1 && !timed && isTest(commands[0]);
  const firstAction = pipelines.findIndex((pipeline) => !asks(pipeline));
  const actions = firstAction === -1 ? [] : pipelines.slice(firstAction);
  return actions.length > 0 && !actions.some(givesAnswer) ? pipelines.slice(0, firstAction) : [];
}

/** A command that is there for its status, so that the list as a whole is an answer. */
function givesAnswer({ commands, negated }: Pipeline): boolean {
  const command = commands.at(-1);
  if (negated || isTest(command)) return true;
  const call = builtinCall(command);
  if (call?.name === "return") return call.args.length === 0 || call.args[0]?.text === "0";
  if (call && /^(e?grep|cmp|diff)$/.test(call.name)) return true;
  return /^(true|:|type|hash|which)$/.test(call?.name ?? "") || (commandName(command) === "command" && !call);
}

function turnedRound({ pipelines, operators, end }: AndOrList, tests: Pipeline[], text: string): Edit[] {
  const edits = tests.flatMap(({ start, negated }, index): Edit[] => {
    const bang = negated ? (/^![ \t]*/.exec(text.slice(start, start + 80))?.[0].length ?? 0) : 0;
    const operator = operators[index];
    return [
      { start, end: start + bang, text: negated ? "" : "! " },
      ...(operator ? [{ ...spanOf(operator), text: "||" }] : []),
    ];
  });
  const [first, second] = pipelines.slice(tests.length);
  // `! a || b && c` would run c when a is false.
  if (first && second)
    edits.push({ start: first.start, end: first.start, text: "{ " }, { start: end, end, text: "; }" });
  return edits;
}
