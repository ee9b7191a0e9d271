import { relative } from "node:path";
import type { Settings } from "../../config/settings.js";
import { digest } from "../../source/hash.js";
import { BUILD_ID } from "../../source/installation.js";
import { shellCheckInputs } from "../check/tool-queues.js";
import type { FoundTools } from "../check/tools.js";
import type { Layout } from "../discover/layout.js";
import type { Selection } from "../discover/select.js";
import { baselineInForce } from "../findings/baseline.js";
import { hasBaseline, hasChosenRules } from "../findings/first-run.js";
import type { Session } from "../session.js";

/** A hash of how a project is linted, whatever its files hold: the build, the configuration and the flags. */
export function setupKey(layout: Layout, session: Session): string {
  const { config, frameworks, files, settingsFor } = layout;
  const distinct: Settings[] = [];
  const exceptions = files.flatMap(({ path }) => {
    const settings = settingsFor(path);
    if (!distinct.includes(settings)) distinct.push(settings);
    return settings === distinct[0] ? [] : [[path, distinct.indexOf(settings)]];
  });
  const { shellcheck, baseline, preset, only, rules } = session.options;
  return digest([
    BUILD_ID,
    distinct.map(({ rules, role }) => [[...rules], role]),
    exceptions,
    frameworks.map(({ framework }) => framework.name),
    [config.file, config.libraryPath, config.knownCommands, config.bashVersion, config.shellcheck.mode],
    [shellcheck, baseline, preset, only, rules],
    [hasChosenRules(layout, session), hasBaseline(layout)],
  ]);
}

/** A hash of the rest that a project's findings depend on, as far as it is known before they are made. */
export function contentKey({ layout, files }: Selection, tools: FoundTools, session: Session): string {
  const inputsOf = tools.shellCheck && shellCheckInputs(tools.shellCheck, layout.tree, session.cwd);
  return digest([
    layout.files.map((file) => [file.path, file.problem ?? file.hash, file.executable, file.lintable]),
    [layout.host.paths(), ...layout.host.links],
    baselineInForce(layout, session),
    [tools.bash?.version, tools.notices, inputsOf && files.map((file) => inputsOf(file).inputs)],
    // ShellCheck follows `source` from the working directory.
    relative(layout.root, session.cwd),
    // file-header's fix holds the year.
    new Date().getFullYear(),
  ]);
}
