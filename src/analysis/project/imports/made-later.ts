import { posix } from "node:path";
import ignore from "ignore";
import { isSourceFolder } from "../../intent/paths.js";
import type { FileFacts } from "../facts.js";
import { memoize, memoizeWeakly } from "../../memo.js";
import type { Project } from "../project.js";
import { fromRoot } from "./resolve.js";
import { ROOT } from "./templates.js";

/** Whether a build, or an earlier step of the program, is evidently to create the target. */
export function isMadeLater(target: string, file: FileFacts, project: Project): boolean {
  const path = pathOf(target, file);
  if (isGitIgnored(path, project) && !ignoresSources(path, file, project)) return true;
  if (posix.extname(path) !== "" || project.host.kindOf(path)) return false;
  return project.files.some(
    (other) => other !== file && other.pathVariables.some(([, template]) => pathOf(template, other) === path),
  );
}

/** Stock ignore files list `lib/` and `bin/` for other languages' builds, and scripts are added there by force. */
function ignoresSources(target: string, file: FileFacts, project: Project): boolean {
  const folder = posix.dirname(target);
  if (folder !== posix.dirname(file.path) && !isSourceFolder(folder)) return false;
  return (
    project.host.kindOf(folder) === "directory" && isGitIgnored(posix.join(folder, "any-name.sh"), project)
  );
}

function pathOf(template: string, { path }: FileFacts): string {
  return template.startsWith(ROOT) ? fromRoot(template) : posix.join(posix.dirname(path), template);
}

const ignoreFiles = memoizeWeakly(({ host }: Project) =>
  memoize((folder: string) =>
    ignore({ ignorecase: false, allowRelativePaths: true }).add(host.readText(`${folder}.gitignore`) ?? ""),
  ),
);

function isGitIgnored(path: string, project: Project): boolean {
  if (path.startsWith("..")) return false;
  const folders = Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index + 1));
  return ["", ...folders].some(
    (folder) => folder !== path && ignoreFiles(project)(folder).ignores(path.slice(folder.length)),
  );
}
