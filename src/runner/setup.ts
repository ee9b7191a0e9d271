import type { Settings } from "../config/settings.js";
import { digest } from "../source/hash.js";
import { BUILD_ID } from "../source/installation.js";
import type { Workspace } from "./discover/workspace.js";
import type { Session } from "./session.js";

/** A hash of how a project is linted, whatever its files hold: the build, the configuration and the flags. */
export function setupOf({ config, frameworks, files, settingsFor }: Workspace, { options }: Session): string {
  const distinct: Settings[] = [];
  const exceptions = files.flatMap(({ path }) => {
    const settings = settingsFor(path);
    if (!distinct.includes(settings)) distinct.push(settings);
    return settings === distinct[0] ? [] : [[path, distinct.indexOf(settings)]];
  });
  return digest([
    BUILD_ID,
    distinct.map(({ rules, role }) => [[...rules], role]),
    exceptions,
    frameworks.map(({ framework }) => framework.name),
    [config.file, config.pluginHashes, config.libraryPath, config.knownCommands, config.bashVersion],
    [
      config.shellcheck.mode,
      options.shellcheck,
      options.baseline,
      options.preset,
      options.only,
      options.rules,
    ],
  ]);
}
