import type { FunctionFact } from "../../analysis/project/facts.js";
import { nameMatcher } from "../../analysis/intent/names.js";
import { contains } from "../../source/span.js";
import { defineRule } from "../rule.js";
import { byFile } from "../scores.js";

const library = `db::open() { :; }

# Deprecated: Use db::open.
db::connect() { db::open "$@"; }
`;

export default defineRule({
  id: "no-deprecated",
  kind: "advice",
  summary: "A function that is documented as deprecated is not called.",
  description: `Reports each call of a function whose comment says \`Deprecated:\` or \`@deprecated\`, with the reason
given there. Calls from functions that are themselves deprecated are left alone.`,
  level: "warn",
  score: byFile("files call nothing deprecated"),
  options: {
    allow: {
      type: "strings",
      default: [],
      description: "Globs of deprecated functions that may still be called.",
    },
  },
  examples: {
    bad: [`${library}\ndb::query() { db::connect main; }`],
    good: [`${library}\ndb::query() { db::open main; }`],
  },
  link({ file, project, options, report }) {
    const isAllowed = nameMatcher(options.allow);
    const ownDeprecated = file.functions.filter(isDeprecated);
    for (const reference of project.referencesIn(file)) {
      const { name } = reference;
      if (
        reference.kind === "name" ||
        !project.definitions(name).some((found) => isDeprecated(found.function))
      )
        continue;
      const functions = project.resolve(name, file).map((found) => found.function);
      if (functions.length === 0 || !functions.every(isDeprecated) || isAllowed(name)) continue;
      if (ownDeprecated.some((fn) => contains(fn, reference))) continue;
      const reason = functions[0]?.usage?.deprecated?.replace(/\s+/g, " ").replace(/\.$/, "");
      report(reference, `'${name}' is deprecated${reason ? `: ${reason}` : ""}.`);
    }
  },
});

function isDeprecated({ usage }: FunctionFact): boolean {
  return usage?.deprecated !== undefined;
}
