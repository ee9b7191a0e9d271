import { appendFileSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { digest, digestOfText } from "../../source/hash.js";
import { unicodeEscape } from "../../source/printable.js";

// A pack is a file of blocks, all in ASCII. A block is a line with "=" and the hash of the rest, then
// lines that each hold a key and a JSON value. Runs only append to a pack or replace
// it whole, so they need no lock; what a damaged block holds is just missed.
const KEY_LENGTH = 32;
const HEAD_LENGTH = 34;
const BLOCK_BYTES = 2 ** 18;

export type Entry = [key: string, json: string];

/** Oldest first; none if the pack cannot be read. */
export function* entriesOf(path: string): Generator<Entry> {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch {
    return;
  }
  for (let start = bytes.indexOf("\n="), next; start !== -1; start = next) {
    next = bytes.indexOf("\n=", start + 1);
    const body = bytes.subarray(start + 1 + HEAD_LENGTH, next === -1 ? undefined : next);
    if (bytes.toString("latin1", start + 2, start + HEAD_LENGTH) !== digest(body)) continue;
    for (const line of body.toString("latin1", 0, body.length - 1).split("\n"))
      yield [line.slice(0, KEY_LENGTH), line.slice(KEY_LENGTH)];
  }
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
  for (const [key, json] of entries) {
    lines += `${key}${json}\n`;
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
  } finally {
    rmSync(temporary, { force: true });
  }
}
