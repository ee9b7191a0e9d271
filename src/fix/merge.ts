import type { Fix } from "../rules/rule.js";
import type { Edit } from "../source/edit.js";
import { countBelow } from "../source/lines.js";

type Action = Extract<Fix, { action: string }>["action"];

/** What one fix does to one file. */
export interface FixPart<File> {
  file: File;
  edits: Edit[];
  action?: Action;
}

export interface Change {
  /** In order. */
  edits: Edit[];
  actions: Set<Action>;
}

export interface Merged<File> {
  changes: Map<File, Change>;
  taken: (readonly FixPart<File>[])[];
}

/**
 * Takes the fixes in order, each whole or not at all, and leaves out any that overlaps or touches
 * one already taken: the next pass will offer it again if it is still needed.
 */
export function mergeFixes<File>(fixes: readonly (readonly FixPart<File>[])[]): Merged<File> {
  const changes = new Map<File, Change & { ends: number[] }>();
  const collides = ({ file, edits }: FixPart<File>): boolean => {
    const change = changes.get(file);
    return edits.some(
      ({ start, end }) => (change?.edits[countBelow(change.ends, start)]?.start ?? Infinity) <= end,
    );
  };
  const taken = fixes.filter((parts) => {
    if (parts.some(collides)) return false;
    for (const { file, edits, action } of parts) {
      const change = changes.get(file) ?? { edits: [], ends: [], actions: new Set<Action>() };
      changes.set(file, change);
      if (action) change.actions.add(action);
      for (const edit of edits) {
        const at = countBelow(change.ends, edit.end + 1);
        change.edits.splice(at, 0, edit);
        change.ends.splice(at, 0, edit.end);
      }
    }
    return true;
  });
  return { changes, taken };
}
