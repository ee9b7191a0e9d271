// What a command does: by its body if the project defines it, and otherwise by its name.
import { isNamedToWrap } from "../intent/command-names.js";
import { isNamedToExit } from "../intent/exits.js";
import { memoize, memoizeWeakly } from "../memo.js";
import type { FileFacts } from "../project/facts.js";
import type { Project } from "../project/project.js";
import type { CommandWord } from "../tree/commands.js";
import { type Site, stepAt } from "./bodies.js";
import { outcomesOf } from "./outcomes.js";

/** Whether the step calls something that does not come back. */
export function seemsToExitAt(site: Site, project: Project): boolean {
  const step = stepAt(site);
  if (step.effect !== "call" || step.name === undefined) return false;
  const isOwn = project.definitions(step.name).length > 0;
  return isOwn ? outcomesOf(project).neverReturnsAt(site) : isNamedToExit(step.name);
}

const referenceStarts = memoizeWeakly((project: Project) =>
  memoize((file: FileFacts) => new Set(project.referencesIn(file).map(({ start }) => start)), 16),
);

/** Whether the word is run as a command: it comes first, or the command that it is given to is a wrapper. */
export function isRun({ start, givenTo }: CommandWord, file: FileFacts, project: Project): boolean {
  if (givenTo === undefined || referenceStarts(project)(file).has(start)) return true;
  return project.definitions(givenTo).length === 0 && isNamedToWrap(givenTo);
}
