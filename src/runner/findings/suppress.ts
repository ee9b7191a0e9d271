import { didYouMean, nearestName } from "../../analysis/intent/nearest.js";
import { type Catalog, covers, isKnownRule, ruleHint } from "../../config/catalog.js";
import type { Fix } from "../../rules/rule.js";
import { unusedDirective } from "../../rules/run/index.js";
import { type Span, spanOf } from "../../source/span.js";
import type { Token } from "../../syntax/nodes.js";
import { type Directive, DIRECTIVE_KINDS } from "../check/directives.js";
import type { Problem } from "../check/problem.js";

/** The suppression comments of one file, and which of them have been of use. */
export class Suppressions {
  readonly #directives: readonly Directive[];
  /** Whole directives that name no rule, and single names of the others. */
  readonly #used = new Set<Directive | Token>();

  constructor(directives: readonly Directive[]) {
    this.#directives = directives;
  }

  suppresses({ rule, start }: Problem): boolean {
    let block: Directive | Token | undefined;
    let line: Directive | Token | undefined;
    for (const directive of this.#directives) {
      const { kind, scope, rules } = directive;
      if (start < scope.start || start > scope.end) continue;
      // A bare directive would otherwise hide the news that it is itself unused.
      const bare = rules.length === 0 && rule !== unusedDirective.id;
      const match = bare ? directive : rules.find(({ text }) => covers(text, rule));
      if (!match || kind === "unknown") continue;
      if (kind === "enable") block = undefined;
      else if (kind === "disable") block ??= match;
      else line ??= match;
    }
    const winner = line ?? block;
    if (winner) this.#used.add(winner);
    return winner !== undefined;
  }

  /** Call it last. `ran` tells whether a rule, or with no id every rule, had its chance to report. */
  unused(text: string, catalog: Catalog, ran: (id?: string) => boolean): Problem[] {
    const problem = (where: Span, message: string, fix?: Fix): Problem => ({
      rule: unusedDirective.id,
      message,
      ...spanOf(where),
      fix,
    });
    return this.#directives.flatMap((directive) => {
      const { kind, rules } = directive;
      if (kind === "unknown") return problem(directive, whyUnknown(directive, text));
      if (rules.length === 0) {
        const idle = kind !== "enable" && ran() && !this.#used.has(directive);
        return idle
          ? problem(
              directive,
              "This directive suppresses nothing; remove it.",
              commentRemoval(directive, text),
            )
          : [];
      }
      const isIdle = (name: Token): boolean =>
        kind !== "enable" && name.text !== unusedDirective.id && ran(name.text) && !this.#used.has(name);
      const useless = rules.filter((name) => !isKnownRule(name.text, catalog) || isIdle(name));
      const kept = rules.filter((name) => !useless.includes(name)).map((name) => name.text);
      const names = { start: rules[0]?.start ?? 0, end: rules.at(-1)?.end ?? 0, text: kept.join(", ") };
      const fix = kept.length > 0 ? { safe: true, edits: [names] } : commentRemoval(directive, text);
      return useless.map((name) =>
        isKnownRule(name.text, catalog)
          ? problem(
              name,
              `There is no ${name.text} finding here to suppress; remove it from the directive.`,
              fix,
            )
          : problem(name, `There is no rule '${name.text}'.${ruleHint(name.text, catalog)}`, fix),
      );
    });
  }
}

function whyUnknown({ start, end, rules }: Directive, text: string): string {
  const [written = "", joint, kind = ""] = /bashlint(\W+)([\w-]+)/.exec(text.slice(start, end)) ?? [];
  const names = rules.map((name) => ` ${name.text}`).join(",");
  const meant =
    joint === "-"
      ? nearestName(
          written,
          DIRECTIVE_KINDS.map((name) => `bashlint-${name}`),
          6,
        )
      : `# bashlint-${kind === "disable" ? "disable-next-line" : kind}${names}`;
  return `'${written}' is not a directive, so it does nothing.${didYouMean(meant)}`;
}

/** Removes a comment with the blanks before it, and its line if nothing else is there. */
export function commentRemoval(comment: Span, text: string): Fix {
  const lineStart = text.lastIndexOf("\n", comment.start) + 1;
  const before = text.slice(lineStart, comment.start);
  // After a backslash, the comment's line is what ends the command.
  const takesLine = before.trim() === "" && text[lineStart - 2] !== "\\" && text[comment.end] === "\n";
  const code = before.trimEnd();
  const start = code.endsWith("\\") ? comment.start : lineStart + code.length;
  return { safe: true, edits: [{ start, end: comment.end + (takesLine ? 1 : 0), text: "" }] };
}
