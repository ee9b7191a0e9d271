import type { Role } from "../../analysis/tree/file.js";
import { memoize } from "../../analysis/memo.js";
import { levelOf, type Settings } from "../../config/settings.js";
import type { Level } from "../../rules/rule.js";
import type { Workspace } from "../discover/workspace.js";
import type { AnalysedFile, Analysis } from "./analyse.js";
import { appliesTo, notesIn } from "./file-phase.js";
import { crashOf, reporterFor } from "./guard.js";
import type { Problem } from "./problem.js";

/** The project phase for one file: each rule that is set to one of `levels` judges its notes with the index. */
export function linker(
  { config, settingsFor }: Workspace,
  { project, files }: Analysis,
  levels: readonly Level[],
): (file: AnalysedFile) => Problem[] {
  const rulesFor = memoize((settings: Settings) =>
    memoize((role: Role) =>
      [...config.catalog.values()]
        .filter((rule) => rule.link && levels.includes(levelOf(settings, rule.id)) && appliesTo(rule, role))
        .map((rule) => ({
          rule,
          options: (settings.rules.get(rule.id)?.options ?? {}) as never,
          notesOf: (path: string) => notesIn(files.get(path)?.result, rule.id),
        })),
    ),
  );
  const { bashVersion } = config;
  return ({ file, result }) => {
    const problems: Problem[] = [];
    if (result.failure) return problems;
    const { facts } = result;
    const text = (): string => file.source.text;
    rulesFor(settingsFor(file.path))(facts.role).forEach(({ rule, options, notesOf }) => {
      const notes = notesIn(result, rule.id);
      if (rule.linksOnlyNotes && notes.length === 0) return;
      try {
        const report = reporterFor(rule, file.length, problems);
        rule.link?.({ file: facts, text, options, bashVersion, project, notes, notesOf, report });
      } catch (error) {
        problems.push(crashOf(rule, error));
      }
    });
    return problems;
  };
}
