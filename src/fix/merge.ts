import type { Fix } from "../rules/rule.js";
import { type Edit, inOrder } from "../source/edit.js";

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

export interface Merged<File, Offer> {
  changes: Map<File, Change>;
  taken: Offer[];
}

/**
 * Takes the fixes in order, each whole or not at all, and leaves out any that overlaps or touches
 * one already taken: the next pass will offer it again if it is still needed.
 */
export function mergeFixes<File, Offer extends { parts: readonly FixPart<File>[] }>(
  fixes: readonly Offer[],
): Merged<File, Offer> {
  const changes = new Map<File, Change>();
  /** Every offset that a taken edit covers or touches. */
  const claimed = new Map<File, Set<number>>();
  const collides = ({ file, edits }: FixPart<File>): boolean => {
    const offsets = claimed.get(file);
    for (const { start, end } of edits)
      for (let at = start; at <= end; at++) if (offsets?.has(at)) return true;
    return false;
  };
  const taken = fixes.filter(({ parts }) => {
    if (parts.some(collides)) return false;
    for (const { file, edits, action } of parts) {
      const change = changes.get(file) ?? { edits: [], actions: new Set<Action>() };
      const offsets = claimed.get(file) ?? new Set<number>();
      changes.set(file, change);
      claimed.set(file, offsets);
      if (action) change.actions.add(action);
      for (const edit of edits) {
        change.edits.push(edit);
        for (let at = edit.start; at <= edit.end; at++) offsets.add(at);
      }
    }
    return true;
  });
  for (const change of changes.values()) change.edits = inOrder(change.edits);
  return { changes, taken };
}
