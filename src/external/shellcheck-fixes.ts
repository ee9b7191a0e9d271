import type { Fix } from "../rules/rule.js";
import { applyEdits, type Edit } from "../source/edit.js";
import type { Lines } from "../source/lines.js";
import { type Span, spanOf } from "../source/span.js";
import { NestingError } from "../syntax/limits.js";
import type { Node, Script } from "../syntax/nodes.js";
import type { Parser } from "../syntax/parse.js";
import { nodesAround, shapeOf } from "../syntax/shape.js";
import { type Intent, intentOf } from "./shellcheck-intents.js";

export interface Replacement {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  precedence: number;
  insertionPoint: "beforeStart" | "afterEnd";
  replacement: string;
}

/** A finding of ShellCheck's, with the fix that it proposes, if any. */
export interface Proposal extends Span {
  code: number;
  replacements: readonly Replacement[] | undefined;
}

interface Candidate {
  proposal: Proposal;
  edit: Edit;
  intent: Intent;
  /** The smallest node around the finding and the edit. */
  node: Node;
}

/** Keeps the time linear in a file full of bad fixes. Those that are left untried are not offered. */
const MAX_TRIALS = 48;
const LEGACY_BYTE = /[\udc80-\udcff]/u;

/**
 * The fixes after which our own syntax tree shows the intended change and no other. A fix of
 * ShellCheck's can land in the wrong place, or change how its neighbours read, and still be valid bash.
 */
export async function verifiedFixes(
  proposals: readonly Proposal[],
  text: string,
  lines: Lines,
): Promise<Map<Proposal, Fix>> {
  const fixes = new Map<Proposal, Fix>();
  if (!proposals.some(({ replacements }) => replacements)) return fixes;
  const parser = await (await import("../syntax/parse.js")).loadParser();
  const script = parsed(text, parser);
  if (!script) return fixes;
  const pending = apart(candidatesOf(proposals, script, lines));
  for (const [index, batch] of pending.entries()) {
    if (index === MAX_TRIALS) break;
    const passed = trial(batch, script, parser);
    // One of them disturbs the code around it.
    if (!passed && batch.length > 1)
      pending.push(batch.slice(0, batch.length >> 1), batch.slice(batch.length >> 1));
    for (const { proposal, edit, intent, node } of passed ?? []) {
      const safe = intent.isSafe?.(node, text.slice(node.start, node.end)) ?? false;
      fixes.set(proposal, { safe, edits: [edit] });
    }
  }
  return fixes;
}

function parsed(text: string, parser: Parser): Script | undefined {
  try {
    return parser.parse(text);
  } catch (error) {
    if (error instanceof NestingError) return undefined;
    throw error;
  }
}

function candidatesOf(proposals: readonly Proposal[], script: Script, lines: Lines): Candidate[] {
  const { text } = script;
  const placed = proposals
    .flatMap((proposal) => {
      const edit = toEdit(proposal.replacements ?? [], text, lines);
      if (!edit) return [];
      return {
        proposal,
        edit,
        start: Math.min(edit.start, proposal.start),
        end: Math.max(edit.end, proposal.end),
      };
    })
    .sort((a, b) => a.start - b.start);
  const nodes = nodesAround(script, placed);
  return placed.flatMap(({ proposal, edit, start, end }, index) => {
    const [node, intent] = [nodes[index] as Node, intentOf(proposal.code)];
    // ShellCheck counts such bytes in its own way, and in GBK or Shift JIS a character can end in ` or \.
    const followsLegacyBytes = LEGACY_BYTE.test(text.slice(lines.span(lines.lineAt(start)).start, end));
    if (followsLegacyBytes || followsEscapeInBackticks(node, end, text)) return [];
    return intent.fits(node, text.slice(node.start, node.end)) ? { proposal, edit, intent, node } : [];
  });
}

/** ShellCheck reads backticks with their escapes taken out, and its positions drift from there on. */
function followsEscapeInBackticks(node: Node, end: number, text: string): boolean {
  for (let above = node.parent; above; above = above.parent) {
    if (
      above.type === "CommandSubstitution" &&
      above.backticks &&
      /\\[$`\\"\n]/.test(text.slice(above.start, end + 1))
    )
      return true;
  }
  return false;
}

/** Batches whose nodes do not overlap, so that one parse can try a whole batch. */
function apart(candidates: Candidate[]): Candidate[][] {
  const batches: Candidate[][] = [];
  for (const candidate of candidates.toSorted((a, b) => a.node.start - b.node.start)) {
    const batch = batches.find((others) => (others.at(-1)?.node.end ?? 0) <= candidate.node.start);
    if (batch) batch.push(candidate);
    else if (batches.length < MAX_TRIALS) batches.push([candidate]);
  }
  return batches;
}

/** Makes the edits, and gives those that show their intent; undefined if anything outside their nodes has changed. */
function trial(batch: readonly Candidate[], before: Script, parser: Parser): Candidate[] | undefined {
  const after = parsed(
    applyEdits(
      before.text,
      batch.map(({ edit }) => edit),
    ),
    parser,
  );
  let shift = 0;
  const moved = batch.map(({ node, edit }) => {
    const start = node.start + shift;
    shift += edit.text.length - (edit.end - edit.start);
    return { start, end: node.end + shift };
  });
  const holes = batch.map(({ node }) => spanOf(node));
  if (
    after?.unreadable.length !== before.unreadable.length ||
    after.comments.length !== before.comments.length ||
    shapeOf(after, moved) !== shapeOf(before, holes)
  )
    return undefined;
  const nodes = nodesAround(after, moved);
  return batch.filter(({ intent, node }, index) => intent.shows(node, nodes[index] as Node));
}

/** One edit that does all of a finding's replacements, so that no other fix can land between them. */
function toEdit(replacements: readonly Replacement[], text: string, lines: Lines): Edit | undefined {
  const pieces = replacements
    .map((piece) => ({
      ...piece,
      start: lines.offset(piece),
      end: lines.offset({ line: piece.endLine, column: piece.endColumn }),
    }))
    .sort((a, b) => a.start - b.start || a.end - b.end || rankAtOneSpot(a) - rankAtOneSpot(b));
  const start = pieces[0]?.start;
  if (start === undefined) return undefined;
  let end = start;
  let result = "";
  for (const piece of pieces) {
    if (piece.start < end) return undefined;
    result += text.slice(end, piece.start) + piece.replacement;
    end = piece.end;
  }
  return { start, end, text: result };
}

/** Higher precedence is applied first, so it ends up nearest to the text that it belongs to. */
function rankAtOneSpot({ insertionPoint, precedence }: Replacement): number {
  return insertionPoint === "beforeStart" ? -precedence : precedence;
}
