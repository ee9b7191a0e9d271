import { appendFileSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { digest } from "../../source/hash.js";

// A pack is a file of blocks, all in ASCII. A block is a line with "=" and the hash of the rest, then
// lines that each hold a key and a JSON value. Runs only append to a pack or replace
// it whole, so they need no lock; what a damaged block holds is just missed.
const KEY_LENGTH = 32;
const HEAD_LENGTH = 34;
const BLOCK_BYTES = 2 ** 18;

/** JSON by key, oldest first. It stays unparsed until it is asked for. */
export type Pack = Map<string, string>;

export function readPack(path: string): Pack | undefined {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch {
    return undefined;
  }
  const pack: Pack = new Map();
  for (let start = bytes.indexOf("\n="), next; start !== -1; start = next) {
    next = bytes.indexOf("\n=", start + 1);
    const body = bytes.subarray(start + 1 + HEAD_LENGTH, next === -1 ? undefined : next);
    if (bytes.toString("latin1", start + 2, start + HEAD_LENGTH) !== digest(body)) continue;
    for (const line of body.toString("latin1", 0, body.length - 1).split("\n"))
      pack.set(line.slice(0, KEY_LENGTH), line.slice(KEY_LENGTH));
  }
  return pack;
}

export function toJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\x80-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Each starts with a newline, which also ends whatever a killed run left unfinished. */
function* blocksOf(entries: Pack): Generator<Buffer> {
  let lines = "";
  let left = entries.size;
  for (const [key, json] of entries) {
    lines += `${key}${json}\n`;
    if (--left > 0 && lines.length < BLOCK_BYTES) continue;
    const block = Buffer.allocUnsafe(1 + HEAD_LENGTH + lines.length);
    block.write(lines, 1 + HEAD_LENGTH, "latin1");
    block.write(`\n=${digest(block.subarray(1 + HEAD_LENGTH))}\n`, "latin1");
    yield block;
    lines = "";
  }
}

export function appendToPack(path: string, entries: Pack): void {
  for (const block of blocksOf(entries)) appendFileSync(path, block, { mode: 0o600 });
}

export function replacePack(path: string, entries: Pack): void {
  const temporary = `${path}.${process.pid}`;
  try {
    writeFileSync(temporary, "", { mode: 0o600 });
    appendToPack(temporary, entries);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}
