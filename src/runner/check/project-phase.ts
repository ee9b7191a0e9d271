import type { Role } from "../../analysis/tree/roles.js";
import { memoize } from "../../analysis/memo.js";
import { levelOf, type Settings } from "../../config/settings.js";
import type { Level, Rule } from "../../rules/rule.js";
import { Lines } from "../../source/lines.js";
import type { Layout } from "../discover/layout.js";
import type { AnalysedFile, Analysis } from "./analyse.js";
import { appliesTo, notesIn } from "./file-phase.js";
import { crashOf, reporterFor } from "./guard.js";
import { notChecked, type Problem } from "./problem.js";

/** The project phase for one file: each rule looks at its notes with the index. `errorsOnly` and `only` also leave out renames. */
export function linker(
  { config, settingsFor }: Layout,
  analysis: Analysis,
  { errorsOnly = false, only }: { errorsOnly?: boolean; only?: Rule } = {},
): (file: AnalysedFile) => Problem[] {
  const { files } = analysis;
  const levels: Level[] = errorsOnly ? ["error"] : ["warn", "error"];
  // Renames are costly to work out.
  const project = errorsOnly || only ? { ...analysis.project, renameEdits: () => [] } : analysis.project;
  const rulesFor = memoize((settings: Settings) =>
    memoize((role: Role) =>
      (only ? [only] : [...config.catalog.values()])
        .filter((rule) => rule.link && levels.includes(levelOf(settings, rule.id)) && appliesTo(rule, role))
        .map((rule) => ({
          rule,
          options: (settings.rules.get(rule.id)?.options ?? {}) as never,
          notesOf: (path: string) => notesIn(files.get(path)?.result, rule.id),
        })),
    ),
  );
  const { bashVersion } = config;
  const linesOf = memoize((path: string) => new Lines(files.get(path)?.file.source.text ?? ""));
  const placeOf = (path: string, offset: number): string => `${path}:${linesOf(path).lineAt(offset)}`;
  return ({ file, result }) => {
    const problems: Problem[] = [];
    if (result.failure) return problems;
    const { facts } = result;
    const text = (): string => file.source.text;
    const reportUnchecked = memoize(
      (message: string) => void problems.push(notChecked(message, undefined, true)),
    );
    rulesFor(settingsFor(file.path))(facts.role).forEach(({ rule, options, notesOf }) => {
      const notes = notesIn(result, rule.id);
      if (rule.linksOnlyNotes && notes.length === 0) return;
      try {
        const report = reporterFor(rule, text().length, problems);
        // Written out, since a spread here would cost more than most rules do.
        rule.link?.({
          file: facts,
          text,
          placeOf,
          bashVersion,
          project,
          errorsOnly,
          reportUnchecked,
          options,
          notes,
          notesOf,
          report,
        });
      } catch (error) {
        problems.push(crashOf(rule, error));
      }
    });
    return errorsOnly ? problems.map((problem) => ({ ...problem, fix: undefined })) : problems;
  };
}
