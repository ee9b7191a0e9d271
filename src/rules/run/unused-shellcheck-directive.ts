import { countBelow } from "../../source/lines.js";
import { type Span, spanOf } from "../../source/span.js";
import type { AndOrList, Token } from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";
import { defineRule, type FileContext } from "../rule.js";

/** One `disable=` of a `# shellcheck` comment. */
export interface ShellCheckDirective {
  comment: Span;
  /** From `disable=` to the end of its list. */
  setting: Span;
  /** Each is a code, a range of codes, or `all`. */
  codes: Token[];
  /** The findings that start here are covered. */
  scope: Span;
}

/** The rule only finds the directives. The runner asks ShellCheck what they hide, and reports. */
export const unusedShellCheckDirective = defineRule({
  id: "unused-shellcheck-directive",
  kind: "advice",
  summary: "A `# shellcheck disable=` comment suppresses something.",
  description: `A directive that outlives its finding will hide the next real one. ShellCheck checks each file that has
such a comment a second time, with the comments made harmless and its optional checks on. A code that it then does not
report in the directive's command, or in the file for a directive at the top, is unused. So is one that
\`.shellcheckrc\` switches off anyway.

The rule needs ShellCheck, and says nothing of a code that is newer than your version, or of a file that ShellCheck cannot
parse. Versions differ in what they report, so use it with the one that your project is checked with.
\`strict\` leaves it off.

The fix removes the code, or the whole comment if nothing else is in it.`,
  level: "off",
  optIn: true,
  fix: "safe",
  examples: {
    bad: [`db::remove() {\n  # shellcheck disable=SC2086\n  rm "$1"\n}`],
    good: [`db::remove() {\n  # shellcheck disable=SC2086\n  rm $1\n}`],
  },
  check({ file: { script, text }, note }: FileContext<unknown, ShellCheckDirective>) {
    const comments = script.comments.filter((comment) =>
      /^#\s*shellcheck\s[^#]*\bdisable=/.test(comment.text),
    );
    if (comments.length === 0) return undefined;
    const statements: AndOrList[] = [];
    walk(script, { AndOrList: (statement) => void statements.push(statement) });
    const starts = statements.sort((a, b) => a.start - b.start).map(({ start }) => start);

    for (const comment of comments) {
      const next = countBelow(starts, comment.end);
      const statement = statements[next];
      // Anywhere but right before a statement, what it covers is not certain.
      const between = text.slice(comment.end, statement?.start).replace(/#.*/g, "");
      if (next > 0 && (!statement || between.trim() !== "")) continue;
      const scope =
        statement && next > 0
          ? { start: comment.start, end: endOf(statement) }
          : { start: 0, end: text.length };
      const settings = comment.text.replace(/(?<!^)#.*/, "");
      for (const { 0: setting, index } of settings.matchAll(/(?<=\s)disable=(["']?)[\w,-]+\1(?!\S)/g)) {
        const start = comment.start + index;
        const codes = Array.from(setting.matchAll(/(?<=[=,"'])[\w-]+/g), (found) => ({
          text: found[0],
          start: start + found.index,
          end: start + found.index + found[0].length,
        }));
        note({ comment: spanOf(comment), setting: { start, end: start + setting.length }, codes, scope });
      }
    }
    return undefined;
  },
});

/** A here-document's body lies after its statement. */
function endOf(statement: AndOrList): number {
  let { end } = statement;
  walk(statement, { HereDocument: (body) => void (end = Math.max(end, body.end)) });
  return end;
}
