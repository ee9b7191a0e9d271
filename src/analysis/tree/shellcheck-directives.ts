import type { Span } from "../../source/span.js";
import type { Script } from "../../syntax/nodes.js";
import { traverse } from "../../syntax/walk.js";

/** The code that a `# shellcheck disable=` comment covers. */
export interface DisabledCodes extends Span {
  codes: number[];
}

/** The directives that stand on a command. One before the first command is about the whole file, and is left out. */
export function commandDirectives(script: Script): DisabledCodes[] {
  const firstCode = script.body.statements[0]?.start ?? Infinity;
  const pending = script.comments.flatMap(({ text, start }) => {
    const list = start > firstCode ? /^#\s*shellcheck\s[^#]*?\bdisable=([\w,]+)/.exec(text)?.[1] : undefined;
    return list ? { start, codes: Array.from(list.matchAll(/\d+/g), ([code]) => Number(code)) } : [];
  });
  const found: DisabledCodes[] = [];
  if (pending.length === 0) return found;
  traverse(script, ({ type, start, end }) => {
    for (let next; type === "AndOrList" && (next = pending[found.length]) && next.start < start;)
      found.push({ start, end, codes: next.codes });
  });
  return found;
}
