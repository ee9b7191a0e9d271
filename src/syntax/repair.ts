import { convert } from "./convert.js";
import { forEachBlock, outlineMasked } from "./mask.js";
import type { List } from "./nodes.js";
import type { Block } from "./outline.js";
import type { Scan, Source } from "./scan.js";
import { attempt, startScan } from "./scan.js";
import type { Stretch } from "./skim.js";
import { skimStatements } from "./skim.js";
import type { Outliner } from "./tree-sitter.js";
import { unreadableList } from "./unreadable.js";

export interface Region {
  start: number;
  end: number;
  depth: number;
}

/** A region's statements, with the scan that holds its comments and its unparsed substitutions. */
export interface Reading {
  list: List;
  scan: Scan;
}

function tryConvert(source: Source, region: Region, blocks: Block[] | undefined): Reading | undefined {
  const scan = startScan(source, region.start, region.end, region.depth);
  return blocks && attempt(scan, () => ({ list: convert(scan, blocks), scan }));
}

export function readAsWritten(outliner: Outliner, source: Source, region: Region): Reading | undefined {
  const blocks = outliner(source.text.slice(region.start, region.end));
  if (blocks && region.start > 0) forEachBlock(blocks, (block) => (block.start += region.start));
  return tryConvert(source, region, blocks);
}

/** Reads a region with its words masked; failing that, with its unsound statements masked too. */
export function readMasked(
  outliner: Outliner,
  source: Source,
  region: Region,
  statements: Stretch[],
): Reading {
  const read = (part: Region, stretches: Stretch[]): Reading | undefined =>
    tryConvert(source, part, outlineMasked(outliner, stretches));

  function confine(statement: Stretch): void {
    if (statement.unreadable || read(statement, [statement])) return;
    const inner = statement.pieces.filter((piece) => "pieces" in piece);
    inner.forEach(confine);
    statement.unreadable = inner.length === 0 || !read(statement, [statement]);
  }

  const whole = read(region, statements);
  if (whole) return whole;
  statements.forEach(confine);
  const { start, end, depth } = region;
  return (
    read(region, statements) ?? {
      list: unreadableList(start, end),
      scan: startScan(source, start, end, depth),
    }
  );
}

export function readRegion(outliner: Outliner, source: Source, region: Region): Reading {
  return (
    readAsWritten(outliner, source, region) ??
    readMasked(
      outliner,
      source,
      region,
      skimStatements(startScan(source, region.start, region.end, region.depth)),
    )
  );
}
