import { isShellCheckId, ruleHint, SHELLCHECK } from "../config/catalog.js";
import { type Paint, paintFor } from "../report/paint.js";
import { hanging, widest } from "../report/wrap.js";
import type { Rule } from "../rules/rule.js";
import { configAt } from "../runner/discover/configure.js";
import { openSession } from "../runner/session.js";
import { InputError } from "../source/input-error.js";
import { printable, printableJson } from "../source/printable.js";
import { fitMarkdown } from "./fit-markdown.js";
import { lintOptions, type ProjectFlags } from "./flags.js";
import { rulePage } from "./rule-page.js";
import { columnsOf, EXIT, table, usesColor } from "./terminal.js";

export async function rulesCommand(
  id: string | undefined,
  { format, ...flags }: ProjectFlags & { format: string },
): Promise<number> {
  const { catalog } = await configAt(openSession(lintOptions(flags)));
  const rule = id === undefined ? undefined : catalog.get(id);
  if (id !== undefined && !rule) {
    if (!isShellCheckId(id)) throw new InputError(`unknown rule '${id}'.${ruleHint(id, catalog)}`);
    const code = id.slice(SHELLCHECK.length + 1);
    process.stdout.write(
      `ShellCheck's errors and warnings are errors here;\nits info and style are warnings.\nSee https://www.shellcheck.net/wiki/${code}\n`,
    );
    return EXIT.clean;
  }
  const rules = rule ? [rule] : [...catalog.values()];
  if (format === "json") {
    const listed = rules.map(({ id, kind, summary, level, roles, fix }) => ({
      id,
      kind,
      summary,
      level,
      roles: roles ?? null,
      fix: fix ?? null,
    }));
    process.stdout.write(printableJson({ schemaVersion: 1, rules: listed }));
  } else {
    const [width, paint] = [columnsOf(), paintFor(usesColor(undefined))];
    const page =
      rule && (width ? fitMarkdown(rulePage(rule), Math.min(width, WIDEST_PROSE), paint) : rulePage(rule));
    process.stdout.write(page ?? `${ruleList(rules, width, paint)}\n'bashlint rules ID' explains one.\n`);
  }
  return EXIT.clean;
}

const WIDEST_PROSE = 100;

/** A table. Where that is wider than the terminal, each summary goes under its row. */
function ruleList(rules: readonly Rule[], width: number | undefined, paint: Paint): string {
  const rows = [
    ["RULE", "DEFAULT", "KIND", "FIX", "WHAT IT ASKS"],
    ...rules.map(({ id, level, kind, fix, summary }) => [id, level, kind, fix ?? "", summary]),
    [`${SHELLCHECK}/SCnnnn`, "its own", "by level", "some", "ShellCheck's findings, corrected by the index."],
  ];
  const whole = table(rows);
  if (!width || widest(whole.split("\n")) <= width) return whole;
  const heads = table(rows.map((row) => row.slice(0, -1))).split("\n");
  const lines = rows.flatMap((row, index) => [
    paint.bold(heads[index] ?? ""),
    ...(index > 0 ? hanging("    ", printable(row.at(-1) ?? ""), width) : []),
  ]);
  return `${lines.join("\n")}\n`;
}
