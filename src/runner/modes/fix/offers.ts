import { addTo } from "../../../analysis/memo.js";
import type { FixPart } from "../../../fix/merge.js";
import { type Limit, offLimits } from "../../../fix/off-limits.js";
import type { Edit } from "../../../source/edit.js";
import { counted } from "../../../source/prose.js";
import { shownFindings } from "../../findings/build-report.js";
import type { ProjectFile } from "../../discover/project-file.js";
import type { LintedProject, Run } from "../../findings/run.js";
import type { MentionFinder } from "./outside-mentions.js";
import { type Session, shownPath } from "../../session.js";

export interface FixScope {
  unsafe: boolean;
  /** The result is printed, not written: leave out the fixes that reach into other files, and ask git nothing. */
  confined?: boolean;
}

export interface Offer {
  rule: string;
  parts: FixPart<ProjectFile>[];
  /** The old name, if it is a rename. */
  renames?: string;
}

/** The fixes that may be tried, and a sentence about those that may not. */
interface Sifted {
  offers: Offer[];
  messages: string[];
}

export function offeredFixes(
  { projects }: Run,
  session: Session,
  { unsafe, confined }: FixScope,
  findMention: MentionFinder,
): Sifted {
  const offers: Offer[] = [];
  const messages: string[] = [];
  for (const project of projects) {
    for (const linted of project.files) {
      const file = project.layout.fileAt(linted.path);
      for (const { rule, fix, whyNoRename, start, end } of shownFindings(linted, session)) {
        // The finding of a rename is at the old name.
        const name = (): string => file.source.text.slice(start, end);
        const decline = (reason: string): void =>
          void messages.push(notRenamed(name(), file, reason, session));
        if (whyNoRename && unsafe) decline(whyNoRename);
        if (!fix || !(fix.safe || unsafe)) continue;
        if ("action" in fix) {
          offers.push({ rule, parts: [{ file, edits: [], action: fix.action }] });
          continue;
        }
        const parts = partsOf(fix.edits, file, project);
        // Only a rename says which file each edit is for.
        const renames = fix.edits.some(({ path }) => path !== undefined) ? name() : undefined;
        const mention = renames && findMention(renames, project);
        if (mention) decline(`${shownPath(mention, session)} mentions it, and is not linted with it`);
        else if (confined && parts.some((part) => part.file !== file)) decline("other files use it");
        else offers.push({ rule, parts, renames });
      }
    }
  }
  return { offers, messages };
}

function notRenamed(name: string, home: ProjectFile, reason: string, session: Session): string {
  return `Did not rename '${name}' in ${shownPath(home.absolutePath, session)}: ${reason}.`;
}

function partsOf(edits: Edit[], own: ProjectFile, { layout }: LintedProject): FixPart<ProjectFile>[] {
  const parts = new Map<ProjectFile, FixPart<ProjectFile>>();
  for (const edit of edits) {
    const file = edit.path === undefined ? own : layout.fileAt(edit.path);
    if (!parts.has(file)) parts.set(file, { file, edits: [] });
    parts.get(file)?.edits.push(edit);
  }
  return [...parts.values()];
}

/** Leaves out the fixes that would touch a submodule, or a file that git ignores. Adds to `warnings`, which outlast a pass. */
export function withinLimits(offers: Offer[], session: Session, warnings: Set<string>): Sifted {
  const pathsOf = ({ parts }: Offer): string[] => parts.map(({ file }) => file.absolutePath);
  const { files, unanswered } = offLimits([...new Set(offers.flatMap(pathsOf))], session.cwd);
  const shown = (path: string): string => shownPath(path, session);
  const reasonFor = (limit: Limit): string =>
    limit.kind === "ignored" ? "ignored by git" : `in the submodule ${shown(limit.submodule)}`;
  const byReason = new Map<string, string[]>();
  for (const [path, limit] of files) addTo(byReason, reasonFor(limit), path);
  const messages = [...byReason].map(
    ([reason, [path = "", ...others]]) =>
      `Did not fix ${shown(path)}${others.length > 0 ? ` and ${counted(others.length, "other file")}` : ""}: ${reason}.`,
  );
  for (const [root, reason] of unanswered)
    warnings.add(
      `Could not ask git what it ignores in ${shown(root)}, so only the ignore files were heeded: ${reason}.`,
    );
  const allowed = offers.filter((offer) => {
    const barred = pathsOf(offer).find((path) => files.has(path));
    const limit = barred === undefined ? undefined : files.get(barred);
    const home = offer.parts[0]?.file;
    if (limit && offer.renames && home && !files.has(home.absolutePath))
      messages.push(
        notRenamed(
          offer.renames,
          home,
          `${shown(barred ?? "")} uses it, and is ${reasonFor(limit)}`,
          session,
        ),
      );
    return !limit;
  });
  return { offers: allowed, messages };
}
