import ignore from "ignore";
import { memoize } from "../analysis/memo.js";
import { encodeUtf8 } from "../source/utf8.js";

/** Whether the last pattern that matches a relative path ignores it; undefined if none matches. */
export type IgnorePatterns = (path: string, isDirectory: boolean) => boolean | undefined;

/** Reads one folder's ignore files. Only the path itself is judged: another file may take its folders back in. */
export function ignorePatterns(texts: readonly string[]): IgnorePatterns {
  const options = { ignorecase: false, allowRelativePaths: true };
  const written = ignore(options).add(asBytes(texts.map((text) => text.replace(/^\ufeff/, "")).join("\n")));
  // The library judges a path by its folders first, so patterns are added that let in every folder above it.
  const atDepth = memoize((depth: number) =>
    ignore(options)
      .add(written)
      .add(Array.from({ length: depth }, (_, above) => `!/${"*/".repeat(above + 1)}`)),
  );
  return (path, isDirectory) => {
    const { ignored, unignored } = atDepth(path.split("/").length - 1).test(
      asBytes(isDirectory ? `${path}/` : path),
    );
    return ignored || unignored ? ignored : undefined;
  };
}

/** To git, `?` and `[…]` match one byte. Each gets a letter of its own, since Latin-1 has spaces among them. */
function asBytes(text: string): string {
  return text.replace(/\P{ASCII}/gu, (wide) =>
    String.fromCharCode(...Array.from(encodeUtf8(wide), (byte) => 0x100 + byte)),
  );
}
