import { hash } from "node:crypto";

/** 32 hex digits that stand for bytes, or for any JSON value. */
export function digest(value: unknown): string {
  return digestOfText(value instanceof Uint8Array ? value : JSON.stringify(value));
}

/** The same for a text as for its bytes in UTF-8. */
export function digestOfText(text: string | Uint8Array): string {
  return hash("sha256", text).slice(0, 32);
}

/** The first 16 digits of `digest`, in a string that does not keep the others in memory. */
export function shortDigest(value: unknown): string {
  return hash("sha256", JSON.stringify(value), "buffer").toString("hex", 0, 8);
}
