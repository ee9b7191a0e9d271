import { memoizeWeakly } from "../analysis/memo.js";
import type { Project } from "../analysis/project/project.js";
import type { LinkContext } from "./rule.js";

/** What a rule's `link` is given that is the same for every file. */
type ProjectNotes<Note> = Pick<LinkContext<unknown, Note>, "project" | "notesOf">;

/** Works something out from all the files' notes once, and not again for each file that is linked. */
export function oncePerProject<Note, Value>(
  compute: (context: ProjectNotes<Note>) => Value,
): (context: ProjectNotes<Note>) => Value {
  const slotOf = memoizeWeakly<Project, { value?: Value }>(() => ({}));
  return (context) => (slotOf(context.project).value ??= compute(context));
}
