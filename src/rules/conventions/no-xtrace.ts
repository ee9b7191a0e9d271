import { builtinCall } from "../../analysis/tree/commands.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { enclosingFunction, runsInSubshell } from "../../analysis/tree/scope.js";
import { type OptionChange, optionChanges, setOptionChanges } from "../../analysis/tree/shell-options.js";
import { literalValue } from "../../analysis/tree/words.js";
import type { Edit } from "../../source/edit.js";
import type { SimpleCommand } from "../../syntax/nodes.js";
import { defineRule, type Reporter } from "../rule.js";
import { outermostFunctions, tallyFile, tallyFunctions } from "../scores.js";
import { argumentEdits, managesTrace, removal, withoutXtrace } from "./no-xtrace-fix.js";
import { isDeliberate, isIntended } from "./no-xtrace-intent.js";

const ADVICE = `traces every command, secrets included; remove it, or write '[ -z "\${TRACE-}" ] || set -x'.`;

export default defineRule({
  id: "no-xtrace",
  kind: "convention",
  summary: "Tracing with `set -x` is not left switched on.",
  description: `A forgotten \`set -x\` floods stderr and prints every password and token that passes through a command.
In a library it also traces the program that loaded it.

The rule knows \`set -x\`, \`set -eux\`, \`set -o xtrace\`, \`shopt -so xtrace\` and \`-x\` in a shebang. It leaves alone:

- tracing inside a subshell;
- a branch that does nothing but switch it on, or whose condition or function speaks of debugging or tracing;
- a short function whose name says debug or trace, and one that ends by switching on a trace that it has set up
  with \`PS4\` or \`BASH_XTRACEFD\`;
- a test that runs with \`-e\` and \`-x\` together, as by \`set -ex\`, which is how it shows the command that failed.

On a [first run](../first-run.md), tracing that a script plainly means is a warning: in its shebang, among its other
options or beside \`PS4\`, closed by a \`set +x\` or by putting back saved options, or resumed after a pause.

The fix drops the flag, or the whole command if that was all it did. Where the command's status is used, as at
the end of a body, it leaves \`:\`. It is unsafe in a file that sets \`PS4\` or \`BASH_XTRACEFD\`, redirects the trace,
or switches it off again.`,
  level: "error",
  score: {
    says: "scripts and functions leave tracing off",
    tally: (file, findings) =>
      file.role === "library" ? tallyFunctions(outermostFunctions(file), findings) : tallyFile(findings),
  },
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
    let isTracedScript = false;
    return {
      SimpleCommand(command) {
        const change = optionChanges(command).findLast(({ name }) => name === "xtrace");
        if (!change?.on) return;
        isTracedTest ||= isTestPreamble(command, file);
        if (isDeliberate(command)) {
          isTracedScript ||=
            file.role !== "library" && !enclosingFunction(command) && !runsInSubshell(command);
          return;
        }
        if (isTracedTest && !enclosingFunction(command)) return;
        const edits = editsFor(command, file.text);
        const fix = edits && { safe: !managesTrace(file.script), edits };
        // A script that traces itself may pause around a secret, and then go on.
        const intended = isIntended(command, file) || (isTracedScript && managesTrace(file.script));
        isTracedScript ||= intended && !enclosingFunction(command);
        report(command, `This ${ADVICE}`, { fix, intended });
      },
    };
  },
});

function checkShebang({ shebang, lines, script, role }: ParsedFile, report: Reporter): void {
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
  const fix = edits && { safe: !managesTrace(script), edits };
  report(where, `This shebang's flag ${ADVICE}`, { fix, intended: role !== "library" });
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

/** With `set -ex`, the trace is how a test shows which of its commands failed. */
function isTestPreamble(command: SimpleCommand, { role }: ParsedFile): boolean {
  return role === "test" && stopsOnError(optionChanges(command)) && !enclosingFunction(command);
}

function stopsOnError(changes: OptionChange[]): boolean {
  return changes.some(({ name, on }) => name === "errexit" && on);
}
