import { createHash } from "node:crypto";

/** 32 hex digits that stand for bytes, or for any JSON value. */
export function digest(value: unknown): string {
  const data = value instanceof Uint8Array ? value : JSON.stringify(value);
  return createHash("sha256").update(data).digest("hex").slice(0, 32);
}
