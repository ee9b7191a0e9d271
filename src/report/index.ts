import type { Format } from "./format.js";

const LOADERS = {
  stylish: async () => (await import("./stylish/index.js")).stylish,
  json: async () => (await import("./json.js")).json,
  sarif: async () => (await import("./sarif.js")).sarif,
  github: async () => (await import("./github.js")).github,
  gitlab: async () => (await import("./gitlab.js")).gitlab,
  checkstyle: async () => (await import("./checkstyle.js")).checkstyle,
  junit: async () => (await import("./junit.js")).junit,
  gcc: async () => (await import("./gcc.js")).gcc,
  html: async () => (await import("./html/index.js")).html,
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
