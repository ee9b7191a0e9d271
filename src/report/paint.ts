import { createRequire } from "node:module";
import type * as Chalk from "chalk";

export type Paint = Record<
  "red" | "yellow" | "green" | "bold" | "dim" | "underline",
  (text: string) => string
>;

const PLAIN: Paint = {
  red: String,
  yellow: String,
  green: String,
  bold: String,
  dim: String,
  underline: String,
};

// A format is synchronous, so only `require` can load chalk on demand. Node 21 to 22.11 cannot require it.
const preloaded = process.features.require_module ? undefined : await import("chalk");

export function paintFor(color: boolean): Paint {
  if (!color) return PLAIN;
  const chalk: typeof Chalk = preloaded ?? createRequire(import.meta.url)("chalk");
  return new chalk.Chalk({ level: 1 });
}
