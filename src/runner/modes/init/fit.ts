import { join } from "node:path";
import { levelOf } from "../../../config/settings.js";
import { counted } from "../../../source/prose.js";
import { isSmall } from "../../findings/first-run.js";
import type { Run } from "../../findings/run.js";
import { scorer } from "../../findings/scorer.js";
import type { Session } from "../../session.js";
import { Workspace } from "../../workspace/workspace.js";
import { propose, render, type Setting, warningsInBats, withLevel } from "./propose.js";
import { CONFIG_NAME, survey } from "./survey.js";

/** The settings that a project's code suggests, with the rules that it does not keep off, and no new errors. */
export async function fitSettings(root: string, session: Session): Promise<Setting[]> {
  const workspace = new Workspace(session);
  const tryOut = (settings: Setting[]): void => workspace.update(join(root, CONFIG_NAME), render(settings));
  let settings = propose(await survey(root, session));
  const before = errorsIn(await workspace.lint({ paths: [root] }), () => true);

  tryOut(settings);
  for (const [id, figure] of await rulesNotKept(root, workspace))
    settings = withLevel(settings, id, "off", figure);

  tryOut(settings);
  const after = await workspace.lint({ paths: [root] });
  const isBats = (path: string): boolean => path.endsWith(".bats");
  const inBats = [...errorsIn(after, isBats).keys()].sort();
  if (inBats.length > 0) settings = [...settings, warningsInBats(inBats)];
  for (const [id, errors] of errorsIn(after, (path) => !isBats(path))) {
    const added = errors - (before.get(id) ?? 0);
    if (added > 0) settings = withLevel(settings, id, "warn", `it would add ${counted(added, "error")}`);
  }
  return settings;
}

/** Each with its figure. As on a first run, a small project keeps every rule, and a framework chooses its own. */
async function rulesNotKept(root: string, workspace: Workspace): Promise<[id: string, figure: string][]> {
  const [project] = (await workspace.index([root])).projects;
  if (!project || isSmall(project.analysis)) return [];
  const { layout, analysis } = project;
  const scoreOf = scorer(layout, analysis);
  return [...layout.config.catalog.values()]
    .filter(({ id, kind }) => kind !== "defect" && levelOf(layout.settingsFor(""), id) !== "off")
    .filter(({ id }) => !layout.frameworks.some(({ framework }) => framework.settings?.[id]))
    .flatMap((rule) => {
      const { isKept, kept, total, says } = scoreOf(rule);
      return isKept ? [] : [[rule.id, `${kept} of ${total} ${says}`]];
    });
}

/** How many each rule has. */
function errorsIn({ projects }: Run, counts: (path: string) => boolean): Map<string, number> {
  const errors = new Map<string, number>();
  for (const { findings } of projects.flatMap(({ files }) => files.filter(({ path }) => counts(path))))
    for (const { rule, severity } of findings)
      if (severity === "error") errors.set(rule, (errors.get(rule) ?? 0) + 1);
  return errors;
}
