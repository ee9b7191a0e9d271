import { memoize, memoizeWeakly } from "../../analysis/memo.js";
import type { Definition } from "../../analysis/project/facts.js";
import type { Project } from "../../analysis/project/project.js";
import { counted } from "../../source/prose.js";
import { defineRule } from "../rule.js";

const copy = `# Copy a table.
# Argument: from - String. Required. The table to read.
# Argument: to - String. Required. The table to write.
db::copy() { echo "$1" "$2"; }
`;

export default defineRule({
  id: "argument-count",
  kind: "defect",
  summary: "A call gives every argument that the function's comment marks as required.",
  description: `Counts the positional arguments that a usage comment marks as required, and reports a call with fewer,
also through a wrapper such as \`catchEnvironment\`. A leading option and its value do not count. Either the call or the comment is wrong. Where no argument
is marked, the \`<names>\` of a line such as \`Usage: copy <from> <to>\` count, up to the first that the body tests or has a default for.

It leaves alone calls with \`"$@"\`, an array, an unquoted expansion, a glob, \`--help\` or only
long options; calls that are fed standard input; functions that evidently work without arguments; and tests, which
leave arguments out on purpose.`,
  level: "warn",
  roles: ["library", "script"],
  examples: {
    bad: [`${copy}db::backup() { db::copy users; }`],
    good: [`${copy}db::backup() { db::copy users old_users; }`, `${copy}db::backup() { db::copy "$@"; }`],
  },
  link({ file, project, report }) {
    for (const reference of project.referencesIn(file)) {
      const { name, option } = reference;
      if (reference.count === undefined) continue;
      const count = Math.max(
        0,
        reference.count - (option ? wordsTakenBy(option, project.resolve(name, file)) : 0),
      );
      if (count >= mostRequired(project)(name)) continue;
      const lists = project.resolve(name, file).map(requiredArguments);
      const [required] = lists;
      if (!required || lists.some(({ length }) => length <= count)) continue;
      report(
        reference,
        `The comment of '${name}' requires ${counted(required.length, "argument")} (${required.join(", ")}), but this call gives ${count || "none"}.`,
      );
    }
  },
});

const mostRequired = memoizeWeakly((project: Project) =>
  memoize((name: string) =>
    project.definitions(name).reduce((most, found) => Math.max(most, requiredArguments(found).length), 0),
  ),
);

/** An option and its value, such as `-v result`, are no positional arguments. */
function wordsTakenBy(option: string, definitions: readonly Definition[]): number {
  const takesValue = ({ function: { usage } }: Definition): boolean =>
    usage?.arguments.some(({ flags, value }) => value && flags.includes(option)) ?? false;
  return definitions.every(takesValue) ? 2 : 0;
}

export function requiredArguments({ function: { usage, needsNoArguments } }: Definition): string[] {
  if (!usage || needsNoArguments) return [];
  if (usage.placeholders) return usage.placeholders;
  const required = usage.arguments.filter(
    ({ name, flags, required }) => required && flags.length === 0 && /\w/.test(name),
  );
  return required.map(({ name }) => name);
}
