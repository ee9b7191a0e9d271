import { didYouMean } from "../../analysis/intent/nearest.js";
import { nameMatcher } from "../../analysis/intent/names.js";
import { nearestRequirement, resolveRequirement } from "../../analysis/project/requirements.js";
import type { Requirement } from "../../analysis/usage/model.js";
import { requirementLists } from "../../analysis/usage/requires.js";
import type { OptionValues } from "../options.js";
import { defineRule, type FileContext } from "../rule.js";

const specs = {
  ignore: { type: "strings", default: [], description: "Globs of names that need not be met." },
  scope: {
    type: "string",
    values: ["project", "file"],
    default: "project",
    description: "Where a required function must be defined. `file` suits a stand-alone installer.",
  },
} as const;

export default defineRule({
  id: "requires-met",
  kind: "defect",
  summary: "Everything that a `# Requires:` comment names exists.",
  description: `A \`# Requires: a b c\` comment lists what the code below it needs. Nothing runs it, so it goes stale as
soon as a function is renamed. The heading may be in any case, and the names may be a list on the lines below it.

Each name must be a function of the project, of its framework or of the runtime that it loads; a builtin or keyword;
a script of the project; a program on \`PATH\`; or in \`knownCommands\`. A well-known program that merely is not
installed on this machine is a warning.

\`Requires: -\` means nothing. Commas, backticks, versions, paths, variables and remarks in brackets are passed
over, and so are placeholders of one letter and a line that reads as a sentence. A program and its subcommand, as in
\`git submodule\`, are one requirement, where the file runs them together or the pair is well known.`,
  level: "error",
  options: specs,
  examples: {
    bad: [
      `db::open() { DB_FILE=$1; }\n\n# Requires: db::opne printf\ndb::show() {\n  db::open "$1" && printf '%s\\n' "$DB_FILE"\n}`,
    ],
    good: [
      `db::open() { DB_FILE=$1; }\n\n# Requires: db::open printf\ndb::show() {\n  db::open "$1" && printf '%s\\n' "$DB_FILE"\n}`,
    ],
  },
  check({ file, options, note }: FileContext<OptionValues<typeof specs>, Requirement>) {
    const isIgnored = nameMatcher(options.ignore);
    for (const requirement of requirementLists(file.script.comments, file.text).flat()) {
      if (!isIgnored(requirement.name)) note(requirement);
    }
    return undefined;
  },
  linksOnlyNotes: true,
  link({ file, notes, options, project, report }) {
    for (const requirement of notes) {
      const { name } = requirement;
      const found = resolveRequirement(name, project, file.path, options.scope);
      if (found.kind === "not-installed") {
        const message = `'${name}' is required and is not installed here; install it, or list it in knownCommands.`;
        report(requirement, message, { warningOnly: true });
      } else if (found.kind === "elsewhere") {
        report(
          requirement,
          `'${name}' is required in this file, but is defined in ${found.path}; copy it here.`,
        );
      } else if (found.kind === "unmet" && name.length > 1 && !project.mayBeHidden(name)) {
        const advice =
          didYouMean(nearestRequirement(name, project)) || " Remove it, or list it in knownCommands.";
        report(
          requirement,
          `'${name}' is required, but no function, builtin or program has that name.${advice}`,
        );
      }
    }
  },
});
