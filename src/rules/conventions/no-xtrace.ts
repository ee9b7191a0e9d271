import { builtinCall, commandName, DECLARATION_BUILTINS } from "../../analysis/tree/commands.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { memoizeWeakly } from "../../analysis/memo.js";
import { enclosingFunction, runsInSubshell } from "../../analysis/tree/scope.js";
import { type OptionChange, optionChanges, setOptionChanges } from "../../analysis/tree/shell-options.js";
import { isCondition, isLastInFunction } from "../../analysis/flow/status.js";
import { mentionsDebugging } from "../../analysis/intent/command-names.js";
import { literalValue } from "../../analysis/tree/words.js";
import type { Edit } from "../../source/edit.js";
import type { FunctionDefinition, List, Node, SimpleCommand } from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";
import { defineRule, type Reporter } from "../rule.js";
import { argumentEdits, managesTrace, removal, TRACE_SETTINGS, withoutXtrace } from "./no-xtrace-fix.js";

/** The most commands that a function may have and still do little else than switch tracing on. */
const FEW_COMMANDS = 8;
const ADVICE = `traces every command, secrets included; remove it, or write '[ -z "\${TRACE-}" ] || set -x'.`;

export default defineRule({
  id: "no-xtrace",
  kind: "convention",
  summary: "Tracing with `set -x` is not left switched on.",
  description: `A forgotten \`set -x\` floods stderr and prints every password and token that passes through a command.
In a library it also traces the program that loaded it.

The rule knows \`set -x\`, \`set -eux\`, \`set -o xtrace\`, \`shopt -so xtrace\` and \`-x\` in a shebang. It leaves
alone tracing that is switched on under a condition or inside a subshell, a short function whose name says
debug or trace, and a function that ends by switching on a trace that it has set up with \`PS4\` or
\`BASH_XTRACEFD\`. A test that runs with \`-e\` and \`-x\` together, as by \`set -ex\`, shows in that way which command failed,
and is left alone too.

The fix drops the flag, or the whole command if that was all it did. Where the command's status is used, as at
the end of a body, it leaves \`:\`. It is unsafe in a file that sets \`PS4\` or \`BASH_XTRACEFD\`, redirects the trace,
or switches it off again.`,
  level: "error",
  fix: "safe",
  examples: {
    bad: [
      `db::open() {\n  set -x\n  sqlite3 "$1" .tables\n}`,
      { filename: "bin/backup", code: `#!/usr/bin/env bash\nset -euxo pipefail\ntar -czf backup.tgz data` },
    ],
    good: [
      `db::open() {\n  (set -x; sqlite3 "$1" .tables)\n}`,
      {
        filename: "bin/backup",
        code: `#!/usr/bin/env bash\nset -euo pipefail\n[ -z "\${TRACE-}" ] || set -x\ntar -czf backup.tgz data`,
      },
    ],
  },
  check({ file, report }) {
    if (file.role !== "test" || !stopsOnError(setOptionChanges(file.shebang?.args ?? [])))
      checkShebang(file, report);
    let isTracedTest = false;
    return {
      SimpleCommand(command) {
        const change = optionChanges(command).findLast(({ name }) => name === "xtrace");
        if (!change?.on) return;
        isTracedTest ||= isTestPreamble(command, file);
        if (isDeliberate(command) || (isTracedTest && !enclosingFunction(command))) return;
        const edits = editsFor(command, file.text);
        report(command, `This ${ADVICE}`, edits && { fix: { safe: !managesTrace(file.script), edits } });
      },
    };
  },
});

function checkShebang({ shebang, lines, script }: ParsedFile, report: Reporter): void {
  if (!shebang?.args.length) return;
  const words = Array.from(lines.text(1).matchAll(/\S+/g), ({ 0: text, index }) => ({
    text,
    value: text,
    start: index,
    end: index + text.length,
  }));
  const args = words.slice(-shebang.args.length);
  const short = args.filter(({ text }) => !/^--\w/.test(text));
  const change = setOptionChanges(short.map(({ text }) => text)).findLast(({ name }) => name === "xtrace");
  const where = change?.on ? short[change.index] : undefined;
  if (!where) return;
  const left = withoutXtrace(args, false);
  const edits = left && argumentEdits(args, left, words.at(-args.length - 1)?.end ?? 0);
  report(where, `This shebang's flag ${ADVICE}`, edits && { fix: { safe: !managesTrace(script), edits } });
}

function editsFor(command: SimpleCommand, text: string): Edit[] | undefined {
  const call = builtinCall(command);
  if (!call) return undefined;
  const args = call.args.map((word) => ({ ...word, value: literalValue(word) }));
  const left = withoutXtrace(args, call.name === "shopt");
  if (!left) return undefined;
  if (left.every((word) => word === "")) {
    const doesMore =
      command.assignments.length > 0 ||
      command.redirects.some(({ target }) => !/^(\/dev\/null|\d)$/.test(target.text));
    return doesMore ? undefined : [removal(command, text)];
  }
  if (command.redirects.some(({ start }) => start < (args.at(-1)?.end ?? 0))) return undefined;
  return argumentEdits(args, left, command.words.at(-args.length - 1)?.end ?? command.start);
}

function isDeliberate(command: SimpleCommand): boolean {
  if (runsInSubshell(command) || isUnderCondition(command)) return true;
  const owner = enclosingFunction(command);
  if (!owner) return false;
  return (
    (mentionsDebugging(owner.name.text) || endsSetUp(command, owner)) && commandCount(owner) <= FEW_COMMANDS
  );
}

/** Whether the function says how or where to trace, and switching it on is the last thing that it does. */
function endsSetUp({ parent }: SimpleCommand, owner: FunctionDefinition): boolean {
  if (parent.type !== "Pipeline" || !isLastInFunction(parent.parent)) return false;
  let setsUp = false;
  walk(owner.body, { Assignment: ({ name }) => void (setsUp ||= TRACE_SETTINGS.test(name.text)) });
  return setsUp;
}

/** With `set -ex`, the trace is how a test shows which of its commands failed. */
function isTestPreamble(command: SimpleCommand, { role }: ParsedFile): boolean {
  return role === "test" && stopsOnError(optionChanges(command)) && !enclosingFunction(command);
}

function stopsOnError(changes: OptionChange[]): boolean {
  return changes.some(({ name, on }) => name === "errexit" && on);
}

/** Unlike `runsConditionally`, a loop is no condition, and one around the function's definition is. */
function isUnderCondition(command: SimpleCommand): boolean {
  for (let node = command as Node; node.parent; node = node.parent) {
    const above: Node = node.parent;
    if (above.type === "CaseItem" || (above.type === "AndOrList" && above.pipelines[0] !== node)) return true;
    if (node.type === "List" && above.type === "If" && !isCondition(node)) return true;
    if (above.type === "List" && firstDebugGuard(above) < node.start) return true;
  }
  return false;
}

/** Where a statement such as `[ -n "$DEBUG" ] || return 0` starts, which makes all that follows conditional. */
const firstDebugGuard = memoizeWeakly(({ statements }: List): number => {
  const guard = statements.find((statement) => {
    const first = statement.pipelines[0]?.commands[0];
    const branch = first?.type === "If" ? first.branches[0] : undefined;
    const leaving = (branch?.body.statements.at(-1) ?? statement).pipelines.at(-1)?.commands[0];
    if (!first || leaving === first || !/^(return|exit)$/.test(commandName(leaving) ?? "")) return false;
    let asks = false;
    walk(branch?.condition ?? first, { Word: ({ text }) => void (asks ||= mentionsDebugging(text)) });
    return asks;
  });
  return guard?.start ?? Infinity;
});

/** Assignments do not count: it takes several to set up `PS4` and `BASH_XTRACEFD`. */
function commandCount(fn: FunctionDefinition): number {
  let count = 0;
  walk(fn.body, {
    SimpleCommand(command) {
      if (command.words.length > 0 && !DECLARATION_BUILTINS.has(commandName(command) ?? "")) count++;
    },
  });
  return count;
}
