import type { Fix, Reporter, Rule } from "../../rules/rule.js";
import { reasonOf } from "../../source/input-error.js";
import type { Span } from "../../source/span.js";
import { transientProblem, type Problem } from "./problem.js";

export function crashOf(rule: Rule, error: unknown): Problem {
  return transientProblem(`The rule ${rule.id} crashed on this file: ${reasonOf(error)}`);
}

function checkInside({ start, end }: Span, length: number): void {
  const inside =
    Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end && end <= length;
  if (!inside) throw new Error(`it gave the offsets ${start} to ${end}, which are not in the file`);
}

/** Only the edit's own fields are copied: it may be spread from a node, and must survive JSON. */
function checkedFix(fix: Fix, length: number): Fix | undefined {
  if (!("edits" in fix)) return fix;
  const edits = fix.edits.map(({ start, end, text, path }) => ({ start, end, text, path }));
  for (const edit of edits) if (edit.path === undefined) checkInside(edit, length);
  return edits.length > 0 ? { safe: fix.safe, edits } : undefined;
}

/** A rule's `report`. It throws on a position that is not in the file, which then counts as that rule's crash. */
export function reporterFor(rule: Rule, length: number, problems: Problem[]): Reporter {
  return (where, message, details) => {
    checkInside(where, length);
    problems.push({
      rule: rule.id,
      message: String(message),
      start: where.start,
      end: where.end,
      fix: details?.fix && checkedFix(details.fix, length),
      whyNoRename: details?.whyNoRename,
      related: details?.related?.map(({ path, start, end, message }) => ({ path, start, end, message })),
      warningOnly: details?.warningOnly,
      intended: details?.intended,
    });
  };
}
