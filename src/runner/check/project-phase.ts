import { memoize } from "../../analysis/memo.js";
import { levelOf, type Settings } from "../../config/settings.js";
import type { Level, Rule } from "../../rules/rule.js";
import type { Workspace } from "../discover/workspace.js";
import type { AnalysedFile, Analysis } from "./analyse.js";
import { appliesTo } from "./file-phase.js";
import { crashOf, reporterFor } from "./guard.js";
import type { Problem } from "./problem.js";

/** The project phase for one file: each rule that is set to one of `levels` judges its notes with the index. */
export function linker(
  { config, settingsFor }: Workspace,
  { project, files }: Analysis,
  levels: readonly Level[],
): (file: AnalysedFile) => Problem[] {
  const rulesFor = memoize((settings: Settings): Rule[] =>
    [...config.catalog.values()].filter(({ id, link }) => link && levels.includes(levelOf(settings, id))),
  );
  return ({ file, shared, own }) => {
    const problems: Problem[] = [];
    if (!own || own.failure) return problems;
    const settings = settingsFor(file.path);
    for (const rule of rulesFor(settings)) {
      if (!appliesTo(rule, shared.facts.role)) continue;
      const { id } = rule;
      try {
        rule.link?.({
          file: shared.facts,
          text: () => file.source.text,
          options: (settings.rules.get(id)?.options ?? {}) as never,
          bashVersion: config.bashVersion,
          project,
          notes: (rule.notesFromAllFiles ? shared : own).notes[id] ?? [],
          notesOf: (path) => files.get(path)?.shared.notes[id] ?? [],
          report: reporterFor(rule, file.length, problems),
        });
      } catch (error) {
        problems.push(crashOf(rule, error));
      }
    }
    return problems;
  };
}
