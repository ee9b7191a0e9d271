import { functionsNamedBy } from "../../analysis/project/calls/builtins.js";
import { argumentsOf, builtinCall, commandName } from "../../analysis/tree/commands.js";
import { isLookUp, isPrecondition } from "../../analysis/intent/expected-failures.js";
import { setsUpInteractiveShell } from "../../analysis/intent/interactive.js";
import { hasName } from "../../analysis/project/name-sets.js";
import { isPrivate } from "../../analysis/intent/names.js";
import { isPredicate, isStatusTested, isTest } from "../../analysis/intent/predicates.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import { isLastInFunction } from "../../analysis/flow/status.js";
import type { Edit } from "../../source/edit.js";
import { type Span, spanOf } from "../../source/span.js";
import type { AndOrList, Pipeline } from "../../syntax/nodes.js";
import { defineRule, type FileContext } from "../rule.js";
import { byFunction } from "../scores.js";

interface Candidate {
  kind: "candidate";
  where: Span;
  owner: string;
  edits: Edit[];
}

type Note =
  | Candidate
  /** The commands whose status the file looks at, or hands to programmable completion. */
  | { kind: "tested"; names: string[] };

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
  notesFromAllFiles: true,
  examples: {
    bad: [`db::log() {\n  $verbose && printf '%s\\n' "$*" >&2\n}`],
    good: [
      `db::log() {\n  ! $verbose || printf '%s\\n' "$*" >&2\n}`,
      `db::is_open() {\n  [ -n "$1" ] && kill -0 "$1"\n}`,
    ],
  },
  check({ file, note }: FileContext<unknown, Note>) {
    const tested = new Set<string>();
    const candidates: Candidate[] = [];
    let completes = false;
    return {
      SimpleCommand(command) {
        const name = commandName(command);
        if (name && isStatusTested(command)) tested.add(name);
        if (name !== "complete") return;
        completes = true;
        for (const handler of functionsNamedBy(name, argumentsOf(command))) tested.add(handler.name);
      },
      AndOrList(statement) {
        const tests = leadingTests(statement);
        const owner = tests.length > 0 && isLastInFunction(statement) && enclosingFunction(statement);
        if (
          !owner ||
          isPredicate(owner, file) ||
          isLookUp(statement) ||
          tests.some((test) => isPrecondition(test, statement, file))
        )
          return;
        candidates.push({
          kind: "candidate",
          where: spanOf(statement),
          owner: owner.name.text,
          edits: turnedRound(statement, tests, file.text),
        });
      },
      end() {
        note({ kind: "tested", names: [...tested] });
        if (candidates.length === 0 || setsUpInteractiveShell(file)) return;
        // Completion runs in an interactive shell, which ignores its status.
        for (const each of candidates) if (!completes || !isPrivate(each.owner, file.idioms)) note(each);
      },
    };
  },
  link({ file, project, notes, notesOf, report }) {
    for (const note of notes) {
      if (note.kind !== "candidate") continue;
      const testsIt = (path: string): boolean =>
        notesOf(path).some((other) => other.kind === "tested" && hasName(other.names, note.owner));
      const isShared = project.definitions(note.owner).length > 1;
      const callers = project.files.filter(({ path }) => testsIt(path));
      if (callers.some(({ path }) => !isShared || project.mayLoadTogether(file.path, path))) continue;
      report(
        note.where,
        `${note.owner} returns 1 when this test is false, which stops a 'set -e' caller; write '! test || action'.`,
        { fix: { safe: false, edits: note.edits } },
      );
    }
  },
});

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
