import { defineRule, type Rule } from "../rule.js";
import { unusedShellCheckDirective } from "./unused-shellcheck-directive.js";

// These rules are about the run, not the tree, so they have no visitors: the runner raises them.

export const syntax = defineRule({
  id: "syntax",
  kind: "defect",
  summary: "A file is valid bash, as `bash -n` judges it.",
  description: `A file passes if bash accepts it with or without \`extglob\`, unless it is a script that needs the option
and never switches it on. One that it rejects gets no findings
from other rules, since they would only be knock-on effects; for that reason the error is never written to a baseline.
A here-document that runs to the end of the file is a warning.

Some working files cannot be judged this way: syntax that aliases make, the m4 macros of a \`.in\` file, and code that needs
a newer bash than the one installed. Those are reported by \`unchecked\`, as warnings. Data after a
script's final \`exit\` or \`exec\` is not code, and is left alone.`,
  level: "error",
  examples: {
    bad: [`if [ -f "$1" ]; then\n  echo found`],
    good: [`if [ -f "$1" ]; then\n  echo found\nfi`],
  },
});

export const unchecked = defineRule({
  id: "unchecked",
  kind: "defect",
  summary: "Every file, and every part of it, was checked.",
  description: `Reports a file that cannot be read, is binary, is larger than 5 MiB or nests more than 500 deep, and a
file on which ShellCheck, bash or a rule crashed or timed out.

A statement that bash accepts and the parser cannot read is a warning. The rest of that file is linted,
no rule guesses about the statement, and no fix touches it. So is a script that was not followed to its end, because
the project's scripts together run too much code, and a variable whose callers were too many to search.

This rule stays on under \`--only\`, and its errors are never written to a baseline.`,
  level: "error",
  examples: { bad: [`echo one\n\u0000\u0001\u0002`], good: [`echo one`] },
});

export const fileEncoding = defineRule({
  id: "file-encoding",
  kind: "defect",
  summary: "A file has LF line ends and no byte-order mark, and is not UTF-16.",
  description: `Bash reads a carriage return as part of the last word on its line, and a byte-order mark as part of
the first command, which also hides the shebang. It cannot run UTF-16 at all. Such a file gets this one
finding, and is otherwise linted as if it had been saved properly.

A file whose only line ends are carriage returns is one line, to bash and to the rules. It is reported, and not fixed.

In a file that otherwise has LF line ends, a carriage return inside a here-document or a string is data, and is not reported.

The fix saves a file as UTF-8 with LF line ends. It is unsafe where that would also strip such data. Latin-1 and other legacy bytes are not reported, and no fix changes them.`,
  level: "error",
  fix: "safe",
  examples: { bad: [`echo one\r\necho two\r\n`], good: [`echo one\necho two\n`] },
});

export const unusedDirective = defineRule({
  id: "unused-directive",
  kind: "advice",
  summary: "A `bashlint-disable` comment names known rules and suppresses something.",
  description: `A suppression that outlives its finding will hide the next real one. A comment is judged only when the
rules that it names have run, so \`--only\`, \`--no-shellcheck\` and a rule that is off never make one look unused.

The fix removes the comment, or just the unused name from it.`,
  level: "warn",
  fix: "safe",
  examples: {
    bad: [`# bashlint-disable-next-line no-such-rule\nset -x`],
    good: [`# bashlint-disable-next-line no-xtrace -- this is the tracing entry point\nset -x`],
  },
});

export const runRules: Rule[] = [syntax, unchecked, fileEncoding, unusedDirective, unusedShellCheckDirective];
