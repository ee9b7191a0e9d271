import type { Reporter, Rule } from "../../rules/rule.js";
import { reasonOf } from "../../source/input-error.js";
import type { Span } from "../../source/span.js";
import { mishap, type Problem } from "./problem.js";

export function crashOf(rule: Rule, error: unknown): Problem {
  return mishap(`The rule ${rule.id} crashed on this file: ${reasonOf(error)}`);
}

/** A rule's `report`. It throws on a position that is not in the file, which then counts as that rule's crash. */
export function reporterFor(rule: Rule, length: number, problems: Problem[]): Reporter {
  const check = ({ start, end }: Span): void => {
    const inside =
      Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end && end <= length;
    if (!inside) throw new Error(`it gave the offsets ${start} to ${end}, which are not in the file`);
  };
  return (where, message, { fix, warningOnly } = {}) => {
    check(where);
    // Only the edit's own fields are copied: it may be spread from a node, and must survive JSON.
    const edits =
      fix && "edits" in fix
        ? fix.edits.map(({ start, end, text, path }) => ({ start, end, text, path }))
        : undefined;
    for (const edit of edits ?? []) if (edit.path === undefined) check(edit);
    const kept = fix && edits ? (edits.length > 0 ? { safe: fix.safe, edits } : undefined) : fix;
    problems.push({
      rule: rule.id,
      message: String(message),
      start: where.start,
      end: where.end,
      fix: kept,
      warningOnly,
    });
  };
}
