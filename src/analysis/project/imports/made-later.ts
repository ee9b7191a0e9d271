import { posix } from "node:path";
import ignore from "ignore";
import { isRecipe, isSourceFolder } from "../../intent/paths.js";
import type { FileFacts } from "../facts.js";
import { memoize, memoizeWeakly } from "../../memo.js";
import type { Project } from "../project.js";
import { fromRoot } from "./resolve.js";
import { ROOT } from "./templates.js";

/** Whether a build, or an earlier step of the program, is evidently to create the target. */
export function isMadeLater(target: string, file: FileFacts, project: Project): boolean {
  const path = pathOf(target, file);
  if (isGitIgnored(path, project) && !ignoresSources(path, file, project)) return true;
  if (isInSubmodule(path, project) || isInstalled(path, file, project)) return true;
  if (posix.extname(path) !== "" || project.host.kindOf(path)) return false;
  return project.files.some(
    (other) => other !== file && other.pathVariables.some(([, template]) => pathOf(template, other) === path),
  );
}

function isInSubmodule(path: string, { host }: Project): boolean {
  const folders = (host.readText(".gitmodules") ?? "").matchAll(/^\s*path\s*=\s*(.*\S)/gm);
  return [...folders].some(([, folder]) => path.startsWith(`${folder}/`));
}

/** The steps in the project's scripts and recipes that put a file somewhere: each as its sources and its destination. */
const buildSteps = memoizeWeakly(({ files, host }: Project) => {
  const scripts = files.filter(({ role }) => role !== "test").map(({ path }) => path);
  const paths = [...scripts, ...host.paths().filter(isRecipe)];
  return paths.flatMap((path) => host.recall(path, "build steps", stepsIn) ?? []);
});

function stepsIn(text: string): { sources: string[]; destination: string }[] {
  const lines = text
    .replaceAll("\\\n", " ")
    .replace(/["']/g, "")
    .split(/\n|&&|;\s/);
  return lines.flatMap((line) => {
    const words = line.trim().split(/[\s>]+/);
    const target = /^([^\s:#=]+\.\w+):(?!=)/.exec(line)?.[1];
    if (target) return { sources: [], destination: target };
    const isStep =
      /^\s*(sudo |@)?(cp|install|ln|rsync|COPY|ADD|\$\(INSTALL\w*\))\s|^\s*@?(sed|envsubst|m4|cat)\s.*>/.test(
        line,
      );
    return isStep ? { sources: words.slice(1, -1), destination: words.at(-1) ?? "" } : [];
  });
}

/** Whether a step makes the target, or the file that loads it is moved to where its path may hold. */
function isInstalled(path: string, file: FileFacts, project: Project): boolean {
  const name = posix.basename(path);
  const tail = path.split("/").slice(-2).join("/");
  const endsIn = (word: string, end: string): boolean => `/${word}`.endsWith(`/${end}`);
  const steps = buildSteps(project);
  const isMade = steps.some(({ sources, destination }) => {
    const isCopiedInto = sources.some((word) => endsIn(word, name) && !endsIn(word, tail));
    return (
      (endsIn(destination, tail) && !sources.some((word) => endsIn(word, tail))) ||
      (isCopiedInto && endsIn(posix.join(destination, name), tail))
    );
  });
  if (isMade) return true;
  const isMoved = steps.some(({ sources }) => sources.some((word) => endsIn(word, file.path)));
  // `PREFIX/lib/x.sh`, for an installer to fill in.
  const hasPlaceholder = /(^|\/)_*[A-Z][A-Z_]+\//.test(path) && !project.host.kindOf(posix.dirname(path));
  return (
    hasPlaceholder ||
    (isMoved &&
      !project.host.kindOf(posix.dirname(path)) &&
      project.files.some((other) => endsIn(other.path, name)))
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
