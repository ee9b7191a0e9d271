import type { Format } from "./format.js";

const LOADERS = {
  stylish: async () => (await import("./stylish.js")).stylish,
  json: async () => (await import("./json.js")).json,
} satisfies Record<string, () => Promise<Format>>;

type FormatName = keyof typeof LOADERS;

export const FORMAT_NAMES: readonly string[] = Object.keys(LOADERS);

/** Rejects a name that is not in `FORMAT_NAMES`. */
export async function loadFormat(name: string): Promise<Format> {
  if (!FORMAT_NAMES.includes(name)) {
    throw new Error(`unknown format '${name}'; the formats are ${FORMAT_NAMES.join(", ")}`);
  }
  return LOADERS[name as FormatName]();
}
