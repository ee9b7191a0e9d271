import { type CodeAction, CodeActionKind, type Range } from "vscode-languageserver/node";
import { memoizeWeakly } from "../../analysis/memo.js";
import { syntax } from "../../rules/run/index.js";
import type { SettledFinding } from "../../runner/findings/run.js";
import { outsideMentions } from "../../runner/modes/fix/outside-mentions.js";
import { applyEdits, type Edit, inOrder } from "../../source/edit.js";
import type { Script } from "../../syntax/nodes.js";
import { loadParser } from "../../syntax/parse.js";
import type { Document } from "../files/document.js";
import { type Checked, diagnosticOf } from "./checked.js";
import { FILE_FIX_TITLES, FIX_FILE } from "./file-fixes.js";
import { suppressionEdits } from "./suppression.js";

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.bashlint`;

/** The search is kept, as an editor asks for actions whenever the cursor moves. */
const mentionsFor = memoizeWeakly<Checked, ReturnType<typeof outsideMentions>>(outsideMentions);

/** Those that touch the lines of the range: a finding may be a single point, which a cursor would miss. */
export function findingsAt({ findings, places }: Checked, { start, end }: Range): SettledFinding[] {
  return findings.filter((finding) => {
    const range = places.positions.range(finding);
    return range.start.line <= end.line && range.end.line >= start.line;
  });
}

/** The fixes, the finding under the cursor first, and then the suppressions. */
export async function quickFixes(checked: Checked, document: Document, range: Range): Promise<CodeAction[]> {
  const cursor = checked.places.positions.offset(range.start);
  const isAway = ({ start, end }: SettledFinding): number => Number(cursor < start || cursor > end);
  const findings = findingsAt(checked, range).sort((a, b) => isAway(a) - isAway(b));
  const script = findings.length > 0 ? await scriptOf(checked) : undefined;
  const actions = [
    ...findings.flatMap((finding) => fixFor(finding, checked, document)),
    ...findings.flatMap((finding) => (script ? suppressionFor(finding, checked, script) : [])),
  ];
  const sameness = ({ title, edit }: CodeAction): string => JSON.stringify([title, edit]);
  return actions.filter(
    (action, at) => actions.findIndex((other) => sameness(other) === sameness(action)) === at,
  );
}

/** Code that was not run might have switched a rule off, so its fixes are made only one at a time. */
export function mayFixAll({ findings, awaitsShellCheck, project }: Checked): boolean {
  const hasSafeFix = findings.some(({ fix }) => fix?.safe && "edits" in fix);
  return (hasSafeFix || awaitsShellCheck) && project.layout.config.leftOut.length === 0;
}

async function scriptOf({ file }: Checked): Promise<Script | undefined> {
  const parser = await loadParser();
  try {
    return file.problem === undefined ? parser.parse(file.source.text) : undefined;
  } catch {
    // It nests too deeply, which a finding says.
    return undefined;
  }
}

function fixFor(finding: SettledFinding, checked: Checked, { uri, path }: Document): CodeAction[] {
  const { fix, rule, start, end } = finding;
  if (!fix) return [];
  const action = (what: string): CodeAction => ({
    title: `${what} (${rule}${fix.safe ? "" : "; unsafe: may change behaviour"})`,
    kind: CodeActionKind.QuickFix,
    diagnostics: [diagnosticOf(finding, checked)],
    isPreferred: fix.safe,
  });
  if ("action" in fix) {
    const title = FILE_FIX_TITLES[fix.action];
    const command = { title, command: FIX_FILE, arguments: [uri, fix.action] };
    return path === undefined ? [] : [{ ...action(title), command }];
  }
  const { text } = checked.file.source;
  // Only a rename says which file each edit is for, and its finding is at the old name.
  const renamed = fix.edits.find((edit) => edit.path !== undefined)?.text;
  if (renamed !== undefined && mentionsFor(checked)(text.slice(start, end), checked.project)) return [];
  const what = renamed === undefined ? describe(fix.edits, text) : `Rename to '${renamed}'`;
  return [{ ...action(what), edit: checked.places.workspaceEdit(fix.edits) }];
}

/** What the edits do, where that fits in a title. */
function describe(edits: readonly Edit[], text: string): string {
  const isShort = (code: string): boolean => code !== "" && code.length <= 40 && !code.includes("\n");
  const [start, end] = [inOrder(edits)[0]?.start ?? 0, inOrder(edits).at(-1)?.end ?? 0];
  const [removed, added] = [
    text.slice(start, end).trim(),
    applyEdits(text.slice(0, end), edits).slice(start).trim(),
  ];
  if (isShort(added)) return removed === "" ? `Add '${added}'` : `Change to '${added}'`;
  return added === "" && isShort(removed) ? `Remove '${removed}'` : "Fix this";
}

function suppressionFor(finding: SettledFinding, checked: Checked, script: Script): CodeAction[] {
  const { rule, start } = finding;
  if (rule === syntax.id) return [];
  const edits = suppressionEdits(script, rule, start);
  const action = {
    title: `Suppress ${rule} on this line`,
    kind: CodeActionKind.QuickFix,
    diagnostics: [diagnosticOf(finding, checked)],
    edit: checked.places.workspaceEdit(edits),
  };
  return [action];
}
