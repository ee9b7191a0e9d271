import { posix } from "node:path";
import ignore from "ignore";
import type { FileFacts } from "../../analysis/facts.js";
import { fromRoot } from "../../analysis/imports/resolve.js";
import { ROOT } from "../../analysis/imports/templates.js";
import { memoize, memoizeWeakly } from "../../analysis/memo.js";
import { nameMatcher } from "../../analysis/names.js";
import type { Project } from "../../analysis/project.js";
import { defineRule } from "../rule.js";

export default defineRule({
  id: "import-resolves",
  summary: "A file that is loaded exists.",
  description: `Reports a \`source\`, or a framework's import such as \`require\`, whose target can be worked out
and is not there. It takes the place of ShellCheck's SC1090 and SC1091, which ask you to work it out.

It leaves alone paths outside the project, paths that only the run can tell, targets that the file tests for
or writes first, and files that a checkout may rightly lack: \`.env\` and its kin, what a \`.gitignore\` lists, and a
file without an extension whose path another script keeps in a variable.`,
  level: "error",
  options: {
    ignore: {
      type: "strings",
      default: [],
      description: "Globs of targets, as written but without quotes, that are never reported.",
    },
  },
  examples: {
    bad: [
      { code: `source "\${BASH_SOURCE[0]%/*}/txet.sh"`, files: { "lib/text.sh": "text::trim() { :; }\n" } },
    ],
    good: [
      { code: `source "\${BASH_SOURCE[0]%/*}/text.sh"`, files: { "lib/text.sh": "text::trim() { :; }\n" } },
      `[ ! -f "\${BASH_SOURCE[0]%/*}/site.sh" ] || source "\${BASH_SOURCE[0]%/*}/site.sh"`,
    ],
  },
  link({ file, text, project, options, report }) {
    const isIgnored = nameMatcher(options.ignore);
    for (const { fact, missing } of project.resolvedImports(file.path)) {
      if (missing.length === 0 || fact.optional) continue;
      if (isIgnored(text().slice(fact.start, fact.end).replace(/["']/g, ""))) continue;
      if (fact.targets.every((target) => isMadeLater(target, file, project))) continue;
      for (const message of missing) report(fact, message);
    }
  },
});

/** Whether a build, or an earlier step of the program, is evidently to create the target. */
function isMadeLater(target: string, file: FileFacts, project: Project): boolean {
  const path = pathOf(target, file);
  if (isGitIgnored(path, project)) return true;
  if (posix.extname(path) !== "" || project.host.kindOf(path)) return false;
  return project.files.some(
    (other) => other !== file && other.pathVariables.some(([, template]) => pathOf(template, other) === path),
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
