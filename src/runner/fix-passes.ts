import { checkSyntax } from "../external/bash.js";
import { type Change, type FixPart, type Merged, mergeFixes } from "../fix/merge.js";
import type { Rewrite } from "../fix/rewrite.js";
import { encode, savedPlainly } from "../source/decode.js";
import { applyEdits } from "../source/edit.js";
import { InputError } from "../source/input-error.js";
import { type Content, overlay } from "../source/overlay.js";
import type { Tree } from "../source/tree.js";
import { shownFindings } from "./build-report.js";
import type { ProjectFile } from "./discover/project-file.js";
import type { LintedProject } from "./lint-project.js";
import { outsideMentions } from "./outside-mentions.js";
import type { Notice } from "./report.js";
import type { Run } from "./run.js";
import { shownPath } from "./select.js";
import type { Session } from "./session.js";

/** Fixes that touch each other take a pass each. Only rules that undo each other's work come near this. */
const MAX_PASSES = 50;

export interface FixPlan {
  /** The run before any fix, and the run after all of them. */
  first: Run;
  last: Run;
  /** Each group is to be written whole or not at all: a rename ties its files together. */
  groups: Rewrite[][];
  notices: Notice[];
}

export interface FixScope {
  unsafe: boolean;
  /** Leave out the fixes that reach into other files. */
  confined?: boolean;
}

type Parts = readonly FixPart<ProjectFile>[];

/** Applies fixes in memory and lints again, until there are none left. Writes nothing. */
export async function planFixes(
  lint: (tree: Tree) => Promise<Run>,
  tree: Tree,
  session: Session,
  scope: FixScope,
): Promise<FixPlan> {
  const rewrites = new Map<string, Rewrite>();
  const groupOf = new Map<string, Set<string>>();
  const refused = new Map<string, string>();
  const withheld = new Map<string, string>();
  const findMention = outsideMentions();
  const mayRename = (name: string, project: LintedProject): boolean => {
    const mention = findMention(name, project);
    if (mention) withheld.set(name, mention);
    return !mention;
  };
  const first = await lint(tree);
  let last = first;
  const notices: Notice[] = [];
  for (let pass = 1; ; pass++) {
    const { changes, taken } = await verifiedFixes(
      offeredFixes(last, session, scope, mayRename),
      refused,
      session,
    );
    let changed = false;
    for (const [file, change] of changes) {
      const path = file.absolutePath;
      const current = { bytes: encode(file.source), executable: file.executable };
      const after = applyChange(file, change);
      changed ||= !isSame(current, after);
      rewrites.set(path, { path, before: rewrites.get(path)?.before ?? current, after });
    }
    if (!changed) break;
    if (pass > MAX_PASSES)
      throw new InputError(
        `The fixes did not settle in ${MAX_PASSES} passes, so nothing was changed. Fix fewer rules at once, with --only.`,
      );
    for (const parts of taken) {
      const group = new Set(
        parts.flatMap(({ file }) => [...(groupOf.get(file.absolutePath) ?? [file.absolutePath])]),
      );
      for (const path of group) groupOf.set(path, group);
    }
    last = await lint(withRewrites(tree, [...rewrites.values()]));
  }
  for (const [path, reason] of refused) {
    notices.push({
      code: "fix-refused",
      message: `Did not fix ${shownPath(path, session)} further: ${reason}.`,
    });
  }
  for (const [name, path] of withheld) {
    notices.push({
      code: "fix-refused",
      message: `Did not rename '${name}': ${shownPath(path, session)} mentions it, and is not linted with it.`,
    });
  }
  const groups = [...new Set(groupOf.values())]
    .map((paths) =>
      [...paths]
        .flatMap((path) => rewrites.get(path) ?? [])
        .filter(({ before, after }) => !isSame(before, after)),
    )
    .filter((group) => group.length > 0);
  return { first, last, groups, notices };
}

export function withRewrites(tree: Tree, rewrites: readonly Rewrite[]): Tree {
  return overlay(tree, new Map(rewrites.map(({ path, after }) => [path, after])));
}

function isSame(a: Content, b: Content): boolean {
  return a.executable === b.executable && a.bytes.equals(b.bytes);
}

function offeredFixes(
  { projects }: Run,
  session: Session,
  { unsafe, confined }: FixScope,
  mayRename: (name: string, project: LintedProject) => boolean,
): Parts[] {
  return projects.flatMap((project) =>
    project.files.flatMap((linted) =>
      shownFindings(linted, session).flatMap(({ fix, start, end }): Parts[] => {
        if (!fix || !(fix.safe || unsafe)) return [];
        if ("action" in fix) return [[{ file: linted.file, edits: [], action: fix.action }]];
        // Only a rename says which file each edit is for, and its finding is at the old name.
        const isRename = fix.edits.some(({ path }) => path !== undefined);
        if (isRename && !mayRename(linted.file.source.text.slice(start, end), project)) return [];
        const parts = new Map<ProjectFile, FixPart<ProjectFile>>();
        for (const edit of fix.edits) {
          const file =
            (edit.path === undefined ? undefined : project.analysis.files.get(edit.path)?.file) ??
            linted.file;
          parts.set(file, { file, edits: [...(parts.get(file)?.edits ?? []), edit] });
        }
        return confined && [...parts.keys()].some((file) => file !== linted.file)
          ? []
          : [[...parts.values()]];
      }),
    ),
  );
}

/** Merges the fixes, less all those to a file that `bash -n` would then reject. Such files are added to `refused`. */
async function verifiedFixes(
  fixes: Parts[],
  refused: Map<string, string>,
  session: Session,
): Promise<Merged<ProjectFile>> {
  for (;;) {
    const merged = mergeFixes(
      fixes.filter((parts) => parts.every(({ file }) => !refused.has(file.absolutePath))),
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
