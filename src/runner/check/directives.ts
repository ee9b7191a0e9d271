import type { ParsedFile } from "../../analysis/tree/file.js";
import { type Span, spanOf } from "../../source/span.js";
import type { Token } from "../../syntax/nodes.js";

/** A `# bashlint-disable…` or `# bashlint-enable` comment. */
export interface Directive extends Span {
  kind: "disable" | "enable" | "disable-line" | "disable-next-line" | "unknown";
  /** Empty for all rules. */
  rules: Token[];
  /** The findings that start here are covered; for a block, until the matching `enable`. */
  scope: Span;
}

export const DIRECTIVE_KINDS = ["disable-next-line", "disable-line", "disable", "enable"] as const;

export function readDirectives({ script, lines, text }: ParsedFile): Directive[] {
  const firstCode = script.body.statements[0]?.start ?? text.length;
  return script.comments.flatMap((comment): Directive | [] => {
    // `bashlint disable=…` is how ShellCheck's habit spells it.
    const match = /^#+\s*bashlint(-|:?\s+|:)((?:dis|en)able[\w-]*)/.exec(comment.text);
    if (!match || (match[1] !== "-" && /^(dis|en)able[sd]$/.test(match[2] ?? ""))) return [];
    const kind = DIRECTIVE_KINDS.find((name) => match[1] === "-" && name === match[2]) ?? "unknown";
    const from = comment.start + match[0].length;
    const names = comment.text.slice(match[0].length).replace(/\s(--(\s|$)|#).*/s, "");
    const rules = Array.from(names.matchAll(/[^\s,=:]+/g), ({ 0: name, index }) => ({
      text: name,
      start: from + index,
      end: from + index + name.length,
    }));
    const line = lines.lineAt(comment.start);
    let scope = lines.span(line);
    if (kind === "disable-next-line") {
      // Other directives may stand between this one and its line.
      let next = line + 1;
      while (next < lines.count && /^\s*#\s*(shellcheck\s|bashlint-disable-next-line)/.test(lines.text(next)))
        next++;
      scope = { start: scope.end + 1, end: lines.span(next).end };
    } else if (kind !== "disable-line") {
      // A block that opens before any code also covers the findings about the file as a whole.
      scope = {
        start: kind === "disable" && comment.start < firstCode ? 0 : comment.start,
        end: text.length,
      };
    }
    return { ...spanOf(comment), kind, rules, scope };
  });
}
