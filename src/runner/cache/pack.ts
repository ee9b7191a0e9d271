import { appendFileSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { digest, digestOfText } from "../../source/hash.js";
import { unicodeEscape } from "../../source/printable.js";

// A pack is a file of blocks, all in ASCII. A block is a line with "=" and the hash of the rest, then
// lines that each hold a key and a value, which is JSON unless its shelf has a codec. Runs only append to a pack or replace
// it whole, so they need no lock; what a damaged block holds is just missed.
const KEY_LENGTH = 32;
const HEAD_LENGTH = 34;
const BLOCK_BYTES = 2 ** 18;
const BLOCK_START = Buffer.from("\n=");
const NEWLINE = 0x0a;

export type Entry = [key: string, text: string];

/** Empty if the pack cannot be read. */
export function readPack(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch {
    return Buffer.of();
  }
}

function endOfBlock(pack: Buffer, start: number): number {
  const next = pack.indexOf(BLOCK_START, start + 1);
  return next === -1 ? pack.length : next;
}

/** The lines of a block, unless it is damaged. */
function bodyAt(pack: Buffer, start: number, end = endOfBlock(pack, start)): Buffer | undefined {
  const body = pack.subarray(start + 1 + HEAD_LENGTH, end);
  return pack.toString("latin1", start + 2, start + HEAD_LENGTH) === digest(body) ? body : undefined;
}

/** Oldest first. */
export function* entriesOf(pack: Buffer): Generator<Entry> {
  for (let start = endOfBlock(pack, -1), end; start < pack.length; start = end) {
    end = endOfBlock(pack, start);
    const body = bodyAt(pack, start, end);
    for (const line of body?.toString("latin1", 0, body.length - 1).split("\n") ?? [])
      yield [line.slice(0, KEY_LENGTH), line.slice(KEY_LENGTH)];
  }
}

/** The newest value under a key. Only its own block is checked. */
export function findIn(pack: Buffer, key: string): string | undefined {
  for (let at = pack.lastIndexOf(key); at > 0; at = pack.lastIndexOf(key, at - 1)) {
    const start = pack[at - 1] === NEWLINE ? pack.lastIndexOf(BLOCK_START, at) : -1;
    if (start !== -1 && bodyAt(pack, start))
      return pack.toString("latin1", at + KEY_LENGTH, pack.indexOf(NEWLINE, at));
  }
  return undefined;
}

/** No fewer than its entries: damaged and replaced ones count too. */
export function linesWithKeys(pack: Buffer): number {
  let count = 0;
  for (let at = pack.indexOf(NEWLINE); at !== -1 && at + 1 < pack.length; at = pack.indexOf(NEWLINE, at + 1))
    if (pack[at + 1] !== NEWLINE && pack[at + 1] !== BLOCK_START[1]) count++;
  return count;
}

export function toJson(value: unknown): string {
  return JSON.stringify(value).replace(/[\x80-\uffff]/g, unicodeEscape);
}

/** It starts with a newline, which also ends whatever a killed run left unfinished. */
function appendBlock(path: string, lines: string): void {
  appendFileSync(path, `\n=${digestOfText(lines)}\n${lines}`, { mode: 0o600 });
}

export function appendToPack(path: string, entries: Iterable<Entry>): void {
  let lines = "";
  for (const [key, text] of entries) {
    lines += `${key}${text}\n`;
    if (lines.length < BLOCK_BYTES) continue;
    appendBlock(path, lines);
    lines = "";
  }
  if (lines) appendBlock(path, lines);
}

export function replacePack(path: string, entries: Iterable<Entry>): void {
  const temporary = `${path}.${process.pid}`;
  try {
    writeFileSync(temporary, "", { mode: 0o600 });
    appendToPack(temporary, entries);
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
