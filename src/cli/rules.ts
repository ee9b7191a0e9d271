import { isShellCheckId, ruleHint, SHELLCHECK } from "../config/catalog.js";
import { configAt } from "../runner/discover/configure.js";
import { openSession } from "../runner/session.js";
import { InputError } from "../source/input-error.js";
import { printableJson } from "../source/printable.js";
import { lintOptions, type ProjectFlags } from "./flags.js";
import { rulePage } from "./rule-page.js";
import { EXIT, table } from "./terminal.js";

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
      `ShellCheck's errors and warnings are errors here; its info and style are warnings.\nSee https://www.shellcheck.net/wiki/${code}\n`,
    );
    return EXIT.clean;
  }
  const rules = rule ? [rule] : [...catalog.values()];
  if (format === "json") {
    const listed = rules.map(({ id, summary, level, roles, fix }) => ({
      id,
      summary,
      level,
      roles: roles ?? null,
      fix: fix ?? null,
    }));
    process.stdout.write(printableJson({ schemaVersion: 1, rules: listed }));
  } else if (rule) {
    process.stdout.write(rulePage(rule));
  } else {
    const rows = rules.map(({ id, level, fix, summary }) => [id, level, fix ?? "", summary]);
    const shellCheck = [
      `${SHELLCHECK}/SCnnnn`,
      "its own",
      "some",
      "ShellCheck's findings, corrected by the index.",
    ];
    process.stdout.write(
      `${table([["RULE", "DEFAULT", "FIX", "WHAT IT ASKS"], ...rows, shellCheck])}\n'bashlint rules ID' explains one.\n`,
    );
  }
  return EXIT.clean;
}
