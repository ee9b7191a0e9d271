import { posix } from "node:path";
import type { Host } from "../../analysis/project/host.js";

export const CONFIG_FILE = "ash_config.yaml";

/** The folder of the Ash module that a file belongs to. */
export function moduleOf(path: string, host: Host): string | undefined {
  const folder = posix.dirname(path);
  if (host.kindOf(posix.join(folder, CONFIG_FILE)) === "file") return folder;
  return folder === "." || folder === path ? undefined : moduleOf(folder, host);
}

/** The top-level `key: value` pairs that have a value, which is all the YAML that Ash's own files hold. */
export function readPairs(path: string, host: Host): Map<string, string> {
  const pairs = new Map<string, string>();
  for (const line of host.readText(path)?.split("\n") ?? []) {
    const [, key, written = ""] = /^([\w-]+)\s*:(.*)/.exec(line) ?? [];
    const value = written
      .replace(/\s#.*/, "")
      .trim()
      .replace(/^(["'])(.*)\1$/, "$2");
    if (key && value) pairs.set(key, value);
  }
  return pairs;
}

/** `Invoice` for classes/Invoice.sh. */
export function classOf(path: string): string | undefined {
  return /(?:^|\/)classes\/([^/]+)\.sh$/.exec(path)?.[1];
}
