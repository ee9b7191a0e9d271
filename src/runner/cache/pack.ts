import { appendFileSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { crc32 } from "node:zlib";

// A pack is a file of lines: a key, the CRC-32 of the key and value, and the value as JSON.
// Runs only append to it or replace it whole, so they need no lock; a damaged line is just a miss.
const KEY_LENGTH = 32;
const VALUE_START = KEY_LENGTH + 8;
const NEWLINE = 10;

/** Lines by key, oldest first. Values stay undecoded until they are asked for. */
export type Pack = Map<string, Buffer>;

export function readPack(path: string): Pack | undefined {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch {
    return undefined;
  }
  const pack: Pack = new Map();
  for (let start = 0, end; (end = bytes.indexOf(NEWLINE, start)) !== -1; start = end + 1) {
    if (end - start > VALUE_START)
      pack.set(bytes.toString("latin1", start, start + KEY_LENGTH), bytes.subarray(start, end + 1));
  }
  return pack;
}

export function toLine(key: string, value: unknown): Buffer {
  const json = JSON.stringify(value);
  return Buffer.from(`${key}${checksum(key, json)}${json}\n`);
}

export function valueOf(key: string, line: Buffer): unknown {
  const json = line.subarray(VALUE_START, -1);
  const intact = line.toString("latin1", KEY_LENGTH, VALUE_START) === checksum(key, json);
  return intact ? JSON.parse(json.toString()) : undefined;
}

function checksum(key: string, json: string | Buffer): string {
  return crc32(json, crc32(key)).toString(16).padStart(8, "0");
}

export function appendToPack(path: string, lines: readonly Buffer[]): void {
  // The newline ends whatever line a killed run left unfinished.
  appendFileSync(path, Buffer.concat([Buffer.of(NEWLINE), ...lines]), { mode: 0o600 });
}

export function replacePack(path: string, lines: readonly Buffer[]): void {
  const temporary = `${path}.${process.pid}`;
  try {
    writeFileSync(temporary, Buffer.concat(lines), { mode: 0o600 });
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}
