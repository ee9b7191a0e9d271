import type { Framework } from "./framework.js";

/** Waives each of these ShellCheck codes on the lines that match its pattern: those that hold an idiom. */
export function waiver(patterns: Record<`SC${number}`, RegExp>): NonNullable<Framework["waives"]> {
  const byRule = new Map(Object.entries(patterns).map(([code, pattern]) => [`shellcheck/${code}`, pattern]));
  return (rule, line) => byRule.get(rule)?.test(line) ?? false;
}
