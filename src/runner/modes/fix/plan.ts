import { checkSyntax } from "../../../external/bash.js";
import { type FixedFile, Ledger } from "../../../fix/ledger.js";
import { type Change, type Merged, mergeFixes } from "../../../fix/merge.js";
import { encode, savedPlainly } from "../../../source/decode.js";
import { applyEdits } from "../../../source/edit.js";
import { InputError } from "../../../source/input-error.js";
import type { Content } from "../../../source/overlay.js";
import type { ProjectFile } from "../../discover/project-file.js";
import { type FixScope, type Offer, offeredFixes, withinLimits } from "./offers.js";
import { outsideMentions } from "./outside-mentions.js";
import type { Notice } from "../../report.js";
import type { Run } from "../../findings/run.js";
import { type Session, shownPath } from "../../session.js";
import type { Workspace } from "../../workspace/workspace.js";

/** Fixes that touch each other take a pass each. Only rules that undo each other's work come near this. */
const MAX_PASSES = 50;

export interface FixPlan {
  /** The run before any fix, and the run after all of them. */
  first: Run;
  last: Run;
  /** Each group is to be written whole or not at all: a rename ties its files together. */
  groups: FixedFile[][];
  notices: Notice[];
  /** The notices' messages about results that bash would not accept. */
  rejected: string[];
}

/** Applies fixes to the workspace and lints again, until there are none left. Writes nothing. */
export async function planFixes(
  workspace: Workspace,
  lint: () => Promise<Run>,
  scope: FixScope,
): Promise<FixPlan> {
  const { session } = workspace;
  const ledger = new Ledger();
  const refused = new Map<string, string>();
  const warnings = new Set<string>();
  const findMention = outsideMentions();
  const first = await lint();
  for (let pass = 1, last = first; ; pass++) {
    const offered = offeredFixes(last, session, scope, findMention);
    const allowed = scope.confined
      ? { ...offered, messages: [] }
      : withinLimits(offered.offers, session, warnings);
    const { changes, taken } = await verifiedFixes(allowed.offers, refused, session);
    let changed = false;
    for (const [file, change] of changes) {
      const current = { bytes: encode(file.source), executable: file.executable };
      const after = applyChange(file, change);
      if (ledger.change(file.absolutePath, current, after)) changed = true;
      workspace.update(file.absolutePath, after.bytes, after.executable);
    }
    if (!changed) {
      const rejected = [...refused].map(
        ([path, reason]) => `Did not fix ${shownPath(path, session)} further: ${reason}.`,
      );
      const messages = [...rejected, ...offered.messages, ...allowed.messages, ...warnings];
      return {
        first,
        last,
        groups: ledger.groups(),
        rejected,
        notices: [...new Set(messages)].map((message) => ({ code: "fix-refused", message })),
      };
    }
    if (pass > MAX_PASSES)
      throw new InputError(
        `The fixes did not settle in ${MAX_PASSES} passes, so nothing was changed. Fix fewer rules at once, with --only.`,
      );
    for (const { rule, parts } of taken)
      ledger.count(
        rule,
        parts.map(({ file }) => file.absolutePath),
      );
    last = await lint();
  }
}

/** Merges the fixes, less all those to a file that `bash -n` would then reject. Such files are added to `refused`. */
async function verifiedFixes(
  fixes: Offer[],
  refused: Map<string, string>,
  session: Session,
): Promise<Merged<ProjectFile, Offer>> {
  for (;;) {
    const merged = mergeFixes<ProjectFile, Offer>(
      fixes.filter(({ parts }) => parts.every(({ file }) => !refused.has(file.absolutePath))),
    );
    const edited = [...merged.changes].filter(([, { edits }]) => edits.length > 0);
    if (edited.length === 0) return merged;
    const bash = await session.bash();
    if (!bash)
      throw new InputError("Fixing needs bash, to check each result with 'bash -n'; it is not installed.");
    const after = await checkSyntax(
      bash,
      edited.map(([file, { edits }]) => applyEdits(file.source.text, edits)),
    );
    const known = refused.size;
    for (const [index, [file]] of edited.entries()) {
      const verdict = after[index];
      if (!verdict || verdict.kind === "valid") continue;
      if (verdict.kind !== "failed") {
        // Bash may have had the same complaint before, about data after `exit` for instance.
        const [before] = await checkSyntax(bash, [file.source.text]);
        if (before && "message" in before && isSameComplaint(before, verdict, file, merged.changes.get(file)))
          continue;
      }
      refused.set(
        file.absolutePath,
        verdict.kind === "failed"
          ? `'bash -n' could not check the result (${verdict.reason})`
          : `'bash -n' rejects the result (${verdict.message})`,
      );
    }
    if (refused.size === known) return merged;
  }
}

/** Whether bash got past every edit, and only then met what it had met before. */
function isSameComplaint(
  before: { line: number; message: string },
  after: { message: string },
  file: ProjectFile,
  change?: Change,
): boolean {
  const lastEdited = file.source.text.slice(0, change?.edits.at(-1)?.end).split("\n").length;
  return before.message === after.message && before.line > lastEdited;
}

function applyChange({ source, executable }: ProjectFile, { edits, actions }: Change): Content {
  const bytes = encode(actions.has("reencode") ? savedPlainly(source) : source, edits);
  return { bytes, executable: executable || actions.has("make-executable") };
}
