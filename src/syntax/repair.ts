// tree-sitter reads the text as it is written. Where it fails or misreads, the search narrows down,
// statement by statement, to those at fault: each is masked, or else given up as unreadable.
import type { Span } from "../source/span.js";
import { convert } from "./convert.js";
import { NestingError } from "./limits.js";
import { outlineMasked } from "./mask.js";
import type { List } from "./nodes.js";
import type { Block } from "./outline.js";
import type { Scan, Source } from "./scan.js";
import { attempt, skipBlanks, startScan } from "./scan.js";
import { skimStatements } from "./skim.js";
import type { Stretch } from "./stretches.js";
import { unreadableList } from "./unreadable.js";
import { traverse } from "./walk.js";

export interface Region extends Span {
  depth: number;
}

/** A region's statements, with the scan that holds its comments and its unparsed substitutions. */
export interface Reading {
  list: List;
  scan: Scan;
}

/** Longer text goes to tree-sitter a statement at a time, as its tree is many times the size of the text. */
const MAX_LENGTH_AS_WRITTEN = 200_000;

/** Text is read again for each level around it, so time stays linear only if the deepest is masked. */
const MAX_DEPTH_AS_WRITTEN = 16;

function scanOf(source: Source, { start, end, depth }: Region): Scan {
  return startScan(source, start, end, depth);
}

/** Undefined if the outline does not fit the text. */
function check(source: Source, region: Region, blocks: Block[] | undefined): Reading | undefined {
  const scan = scanOf(source, region);
  return blocks && attempt(scan, () => ({ list: convert(scan, blocks), scan }));
}

function outlineAsWritten(source: Source, { start, end, depth }: Region): Block[] | undefined {
  if (end - start > MAX_LENGTH_AS_WRITTEN || depth > MAX_DEPTH_AS_WRITTEN) return undefined;
  return source.outliner.asWritten(source.text.slice(start, end), start);
}

const REST_OF_LINE = /[ \t]*(?:#.*)?\n/y;

/** The bodies of a statement's last here-documents lie beyond its end. */
function withHereDocuments({ text, resumes }: Source, { start, end, depth }: Region): Region {
  REST_OF_LINE.lastIndex = end;
  const resume = REST_OF_LINE.test(text) ? resumes.get(REST_OF_LINE.lastIndex) : undefined;
  return { start, end: resume ?? end, depth };
}

function unreadable({ start, end }: Span): Block[] {
  return [{ kind: "leaf", start, lists: [], unreadableEnd: end }];
}

function repairStatement(source: Source, statement: Stretch): Block[] {
  if (statement.unreadable) return unreadable(statement);
  const asWritten = outlineAsWritten(source, withHereDocuments(source, statement));
  if (asWritten && check(source, statement, asWritten)) return asWritten;
  const masked = outlineMasked(source.outliner, statement);
  // The statements inside it are passed over here: each answers for itself.
  if (!masked || !check(source, statement, masked(unreadable))) return unreadable(statement);
  source.options.onMask?.(source.text.slice(statement.start, statement.end));
  return masked((inner) => repairStatement(source, inner));
}

function repair(source: Source, region: Region, statements: Stretch[]): Reading {
  const blocks = statements.flatMap((statement) => repairStatement(source, statement));
  return (
    check(source, region, blocks) ?? {
      list: unreadableList(region.start, region.end),
      scan: scanOf(source, region),
    }
  );
}

function readRegion(source: Source, region: Region): Reading {
  return (
    check(source, region, outlineAsWritten(source, region)) ??
    repair(source, region, skimStatements(scanOf(source, region)))
  );
}

/** Reads the body of a substitution. Most are one simple command, which has no outline to find. */
export function readSubstitution(source: Source, region: Region): Reading {
  const scan = scanOf(source, region);
  skipBlanks(scan);
  return check(source, region, [{ kind: "leaf", start: scan.at, lists: [] }]) ?? readRegion(source, region);
}

/** `exec perl -x "$0"` hands the file to another language, whose code may happen to be valid bash. */
const RESTART = /^["']?exec["']?[ \t]+(?!-|.*\b(ba)?sh\b)[^\n(`]*[ \t]"?\$(0|\{0\})"?(\s|$)/m;

/** Reads a whole file. The reading's scan stops short of the end where data follows an `exit`. */
export function readFile(source: Source): Reading {
  const { text } = source;
  const region = { start: 0, end: text.length, depth: 0 };
  const restartAt = RESTART.exec(text)?.index ?? Infinity;
  const asWritten =
    text.includes("\0") || restartAt < Infinity
      ? undefined
      : check(source, region, outlineAsWritten(source, region));
  if (asWritten) return asWritten;
  const statements = skimStatements(scanOf(source, region), (start) => {
    if (restartAt < start || text.includes("\0", start) || !isCode(source, { ...region, start }))
      region.end = start;
    return region.end === start;
  });
  return repair(source, region, statements);
}

function isCode(source: Source, region: Region): boolean {
  try {
    let isReadable = true;
    traverse(readRegion(source, region).list, (node) => {
      if (node.type === "Unreadable") isReadable = false;
      return node.type !== "Word" && node.type !== "HereDocument";
    });
    return isReadable;
  } catch (error) {
    if (error instanceof NestingError) return false;
    throw error;
  }
}
