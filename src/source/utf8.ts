import { isUtf8 } from "node:buffer";

// A byte that is not UTF-8 becomes the lone surrogate U+DC00 + byte, which no valid text holds.
// It takes one column, as it does for ShellCheck, and goes back out as the byte that it was.
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

export function decodeUtf8(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString("utf8");
  let text = "";
  let validFrom = 0;
  for (let at = 0; at < bytes.length;) {
    const byte = bytes[at] ?? 0;
    const length = byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
    if (byte < 0x80) at++;
    else if (isUtf8(bytes.subarray(at, at + length))) at += length;
    else {
      text += bytes.toString("utf8", validFrom, at) + String.fromCharCode(0xdc00 + byte);
      validFrom = ++at;
    }
  }
  return text + bytes.toString("utf8", validFrom);
}

export function encodeUtf8(text: string): Buffer {
  const pieces = text.split(ESCAPED_BYTE);
  return Buffer.concat(
    pieces.map((piece, index) => (index % 2 ? Buffer.of(piece.charCodeAt(0) & 0xff) : Buffer.from(piece))),
  );
}
