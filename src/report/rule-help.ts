import type { FormatContext } from "./format.js";

export interface RuleHelp {
  summary: string;
  /** Only ShellCheck's codes have a page on the web. */
  url?: string;
}

export function ruleHelp(id: string, rules: FormatContext["rules"]): RuleHelp {
  const code = /^shellcheck\/(SC\d+)$/.exec(id)?.[1];
  if (code) return { summary: `ShellCheck's ${code}.`, url: `https://www.shellcheck.net/wiki/${code}` };
  return { summary: rules.get(id)?.summary || id };
}
