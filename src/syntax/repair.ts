// The attempts at a stretch of code: whole, and then with each unsound statement masked whole.
// No statement is retried more than a fixed number of times.
import type { Span } from "../source/span.js";
import { convert } from "./convert.js";
import { NestingError } from "./limits.js";
import { outlineMasked } from "./mask.js";
import type { List } from "./nodes.js";
import type { Block } from "./outline.js";
import { forEachBlock } from "./outline.js";
import type { Scan, Source } from "./scan.js";
import { attempt, skipBlanks, startScan } from "./scan.js";
import { skimStatements } from "./skim.js";
import type { Stretch } from "./stretches.js";
import type { Outliner } from "./tree-sitter.js";
import { unreadableList } from "./unreadable.js";

export interface Region extends Span {
  depth: number;
}

/** A region's statements, with the scan that holds its comments and its unparsed substitutions. */
export interface Reading {
  list: List;
  scan: Scan;
}

/** Down to this depth, a statement is tried whole before the statements inside it are. */
const MAX_DEPTH_TRIED_WHOLE = 4;

function scanOf(source: Source, { start, end, depth }: Region): Scan {
  return startScan(source, start, end, depth);
}

function tryConvert(source: Source, region: Region, blocks: Block[] | undefined): Reading | undefined {
  const scan = scanOf(source, region);
  return blocks && attempt(scan, () => ({ list: convert(scan, blocks), scan }));
}

function readMasked(outliner: Outliner, source: Source, region: Region, statements: Stretch[]): Reading {
  const read = (part: Region, stretches: Stretch[], hollow?: boolean): Reading | undefined =>
    tryConvert(source, part, outlineMasked(outliner, stretches, hollow));

  function confine(statement: Stretch): void {
    const isShallow = statement.depth - region.depth < MAX_DEPTH_TRIED_WHOLE;
    if (statement.unreadable || (isShallow && read(statement, [statement]))) return;
    if (!read(statement, [statement], true)) statement.unreadable = true;
    else for (const piece of statement.pieces) if ("pieces" in piece) confine(piece);
  }

  const whole = read(region, statements);
  if (whole) return whole;
  statements.forEach(confine);
  return (
    read(region, statements) ?? {
      list: unreadableList(region.start, region.end),
      scan: scanOf(source, region),
    }
  );
}

/** Reads the body of a substitution. Most are one simple command, which needs no outline. */
export function readSubstitution(outliner: Outliner, source: Source, region: Region): Reading {
  const scan = scanOf(source, region);
  skipBlanks(scan);
  return (
    tryConvert(source, region, [{ kind: "leaf", start: scan.at, lists: [] }]) ??
    readMasked(outliner, source, region, skimStatements(scan))
  );
}

/** Reads a whole file. The reading's scan stops short of the end where data follows an `exit`. */
export function readFile(outliner: Outliner, source: Source): Reading {
  const { text } = source;
  const region = { start: 0, end: text.length, depth: 0 };
  const statements = skimStatements(scanOf(source, region), (start) => {
    if (text.includes("\0", start) || !isSound(outliner, source, { ...region, start })) region.end = start;
    return region.end === start;
  });
  return readMasked(outliner, source, region, statements);
}

function isSound(outliner: Outliner, source: Source, region: Region): boolean {
  try {
    const blocks = outlineMasked(outliner, skimStatements(scanOf(source, region)));
    let isReadable = true;
    forEachBlock(blocks ?? [], (block) => (isReadable &&= block.unreadableEnd === undefined));
    return isReadable && tryConvert(source, region, blocks) !== undefined;
  } catch (error) {
    if (error instanceof NestingError) return false;
    throw error;
  }
}
