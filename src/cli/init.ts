import { writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { configIn } from "../config/locate.js";
import { buildReport } from "../runner/findings/build-report.js";
import { fitSettings } from "../runner/modes/init/fit.js";
import { render } from "../runner/modes/init/propose.js";
import { CONFIG_NAME } from "../runner/modes/init/survey.js";
import type { Summary } from "../runner/report.js";
import { openSession, type Session, shownPath } from "../runner/session.js";
import { Workspace } from "../runner/workspace/workspace.js";
import { errorCode, InputError, reasonOf } from "../source/input-error.js";
import { ancestors } from "../source/paths.js";
import { printable } from "../source/printable.js";
import { compareText, counted } from "../source/prose.js";
import { disk } from "../source/tree.js";
import { startProgressBar } from "./progress.js";
import { EXIT, table, tell } from "./terminal.js";

const RULES_SHOWN = 5;

export async function initCommand(directory = "."): Promise<number> {
  const root = resolve(directory);
  if (disk.status(root)?.kind !== "directory") throw new InputError(`'${directory}' is not a directory.`);
  const session = openSession({});
  const existing = configIn(disk, root);
  if (existing) throw alreadyThere(existing, session);

  const progress = startProgressBar();
  const settings = await fitSettings(root, { ...session, progress }).finally(progress?.clear);
  const file = join(root, CONFIG_NAME);
  create(file, render(settings), session);
  const inferred = table(
    settings.map(({ topic, finding, rule }) => [topic, rule ? `${finding}: ${rule.level}` : finding]),
    "  ",
  );
  process.stdout.write(`Wrote ${printable(shownPath(file, session))}\n\n${inferred}\n`);
  const outer = ancestors(dirname(root))
    .map((folder) => configIn(disk, folder))
    .find(Boolean);
  if (outer && outer !== file)
    tell(`${shownPath(outer, session)} no longer applies in this folder, unless you add it to 'extends'.`);

  const report = buildReport(await new Workspace(session).lint({ paths: [root] }), session);
  process.stdout.write(remaining(report.summary));
  for (const { message } of report.notices) tell(message);
  return EXIT.clean;
}

function alreadyThere(path: string, session: Session): InputError {
  return new InputError(
    `${shownPath(path, session)} already exists, and init never overwrites a configuration.`,
  );
}

function create(path: string, text: string, session: Session): void {
  try {
    // `wx` also refuses a link that leads nowhere, and a file that has appeared meanwhile.
    writeFileSync(path, text, { flag: "wx" });
  } catch (error) {
    if (errorCode(error) === "EEXIST") throw alreadyThere(path, session);
    throw new InputError(`${shownPath(path, session)} cannot be written: ${reasonOf(error)}.`);
  }
}

function remaining({ files, errors, warnings, byRule }: Summary): string {
  const total = errors + warnings;
  if (total === 0) return `No findings remain in ${counted(files, "file")}.\n`;
  const commonest = Object.entries(byRule)
    .sort((a, b) => b[1] - a[1] || compareText(a[0], b[0]))
    .slice(0, RULES_SHOWN);
  const counts = `${counted(errors, "error")}, ${counted(warnings, "warning")}`;
  return [
    `${counted(total, "finding")} ${total === 1 ? "remains" : "remain"} in ${counted(files, "file")} (${counts}). The commonest:\n`,
    table(
      commonest.map(([rule, count]) => [rule, String(count)]),
      "  ",
    ),
    "Run 'bashlint' to see them, or 'bashlint --write-baseline' to report only new ones from now on.\n",
  ].join("\n");
}
