import { isMadeLater } from "../../analysis/project/imports/made-later.js";
import { absentBesideSiblings } from "../../analysis/project/imports/siblings.js";
import { ROOT } from "../../analysis/project/imports/templates.js";
import { nameMatcher } from "../../analysis/intent/names.js";
import { defineRule } from "../rule.js";

export default defineRule({
  id: "import-resolves",
  kind: "defect",
  summary: "A file that is loaded exists.",
  description: `Reports a \`source\`, a call of the project's own loader function, Bats' \`load\` or a framework's import
such as \`require\`, whose target can be worked out and is not there. It takes the place of ShellCheck's SC1090 and
SC1091, which ask you to work it out. Where the folder is known only from three or more other files that are
loaded through it, as in \`"$APP_LIB/db.sh"\`, the finding is a warning.

It leaves alone:

- paths outside the project, and paths that only the run can tell;
- targets that the file tests for or writes first, unless a loader tests only to fail with a message;
- imports under \`# shellcheck source=/dev/null\` or \`disable=SC1091\`;
- paths that may hold once the project is built or installed: a script, Makefile or Dockerfile puts a file there or
  moves the one that loads it, or a folder is a placeholder such as \`PREFIX\`;
- files that a checkout may rightly lack: \`.env\` and its kin, a submodule's, what a \`.gitignore\` lists, and a file
  without an extension whose path another script keeps in a variable. A \`.gitignore\` is no excuse where it covers a
  whole folder of sources that is there, as the \`lib/\` of a stock one may.`,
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
    for (const resolved of project.resolvedImports(file.path)) {
      const { fact, missing } = resolved;
      if (fact.optional) continue;
      const likely = absentBesideSiblings(resolved, project);
      if (missing.length === 0 && !likely) continue;
      const targets = likely ? [`${ROOT}/${likely.path}`] : fact.targets;
      if (targets.every((target) => isMadeLater(target, file, project))) continue;
      if (isIgnored(text().slice(fact.start, fact.end).replace(/["']/g, ""))) continue;
      for (const message of missing) report(fact, message);
      if (likely) report(fact, likely.message, { warningOnly: true });
    }
  },
});
