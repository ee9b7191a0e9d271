import { isNamedToThrow } from "../../analysis/intent/exits.js";
import { nameMatcher, stemOf } from "../../analysis/intent/names.js";
import { contextsOf } from "../../analysis/program/contexts.js";
import { aliasesOf } from "../../analysis/project/aliases.js";
import type { FileFacts } from "../../analysis/project/facts.js";
import type { Project } from "../../analysis/project/project.js";
import { type Body, bodyAt, type Site, stepAt } from "../../analysis/summary/bodies.js";
import { isOn, optionsOf } from "../../analysis/summary/options.js";
import { seemsToExitAt } from "../../analysis/summary/commands.js";
import { outcomesOf } from "../../analysis/summary/outcomes.js";
import { commandName } from "../../analysis/tree/commands.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import { type Span, spanOf } from "../../source/span.js";
import type { Command, Node, SimpleCommand } from "../../syntax/nodes.js";
import type { OptionValues } from "../options.js";
import { defineRule, type FileContext } from "../rule.js";
import { wayOutFinder } from "./propagate-error-fix.js";
import { diagnose, type Diagnosis, type Problem, pipeMessage } from "./propagate-error-problems.js";

const specs = {
  calls: {
    type: "strings",
    default: [],
    description: "Globs of more commands whose status must be passed on.",
  },
  allowLast: {
    type: "boolean",
    default: false,
    description: "Accept a bare call as the last command of a function or file, whose status it then is.",
  },
} as const;

interface Candidate extends Diagnosis {
  where: Span;
  name: string;
  way: string;
}

/**
 * A statement gets one finding: for its first call that the index does not excuse. Each candidate
 * costs a pass over the statement, so a bound keeps a chain of thousands of calls linear.
 */
const CANDIDATES_PER_STATEMENT = 8;

export default defineRule({
  id: "propagate-error",
  kind: "defect",
  summary: "The status of a `throw…` or `catch…` call is passed on with `|| return $?`.",
  description: `\`throwArgument\` and its kin report an error and return a status. They cannot end the function that
called them, and \`set -e\` is off wherever a caller tests that function, so without \`|| return $?\` it carries on.

The rule checks each command whose name, or last \`::\` segment, is \`throw\` or \`catch\` alone or before a capital
or \`_\`; \`$(validate …)\`; and the names in \`calls\`. It follows the status through \`&&\`, \`||\`, groups,
branches, pipelines and \`x=$(…)\`. A substitution in an argument, or after \`local\`, loses its status for good.

It accepts \`return\`, \`exit\`, \`break\`, \`continue\`, an assignment, \`:\`, \`true\` or a function that always exits
after \`||\`; a message there, or a next command, that reads \`$?\`; a call that is tested by \`if\`, \`while\` or \`!\`;
and one inside \`<(…)\` or in the background. It leaves alone the \`catch\` of a \`try\` block, a \`throw\` or
\`catch\` that the project makes an alias, a callee that always exits, and a \`catch\` or \`catch_…\` function that cannot fail.

A \`return\` must also work. These do not:

- \`test && throw… || return $?\`, which returns when the test is false too;
- \`if ! catch…; then return $?; fi\` and \`|| { echo failed; return $?; }\`, which return 0;
- \`catch… || log failed || return $?\`, where \`log\` cannot fail;
- \`return $#\`, or another argument that is no status;
- a \`return\` in a piped loop or other subshell whose own status is dropped;
- \`catch… | sort || return $?\`, where one of the project's scripts gets there without \`pipefail\`.

The fix appends \`|| return $?\`, or \`|| exit $?\` at the top level of a script. After a test, as in
\`[ -z "$1" ] && throwArgument …\`, it adds braces too, so that a false test does not return. It is unsafe where
returning may skip the release of something taken earlier: where a later command removes, closes, stops or unlocks,
or sets again what an earlier one set, as \`stty\`, \`cd\` or an assignment to \`IFS\` can. It is also unsafe where it changes a
\`return\` that is already there. A lost or replaced status and a misspelt \`return\` have no fix.`,
  level: "error",
  fix: "safe",
  options: specs,
  examples: {
    bad: [
      `db::open() {\n  [ -r "$1" ] || throwArgument "$handler" "cannot read $1"\n  DB_FILE=$1\n}`,
      `db::size() {\n  local size=$(catchReturn "$handler" wc -c "$DB_FILE") || return $?\n  echo "$size"\n}`,
    ],
    good: [
      `db::open() {\n  [ -r "$1" ] || throwArgument "$handler" "cannot read $1" || return $?\n  DB_FILE=$1\n}`,
      `db::size() {\n  local size\n  size=$(catchReturn "$handler" wc -c "$DB_FILE") || return $?\n  echo "$size"\n}`,
      { code: `db::sync() {\n  catchEnvironment "$handler" sync\n}`, options: { allowLast: true } },
    ],
  },
  check({ file, options, note }: FileContext<OptionValues<typeof specs>, Candidate>) {
    const isListed = nameMatcher(options.calls);
    const wayOut = wayOutFinder(file);
    const commands = new Map<number, SimpleCommand>();
    const calls: SimpleCommand[] = [];
    const scopesWithTry = new Set<Node | undefined>();

    function isChecked(command: Command): boolean {
      const name = commandName(command);
      if (name === undefined) return false;
      if (stemOf(name) === "catch" && scopesWithTry.has(enclosingFunction(command))) return false;
      if (name === "validate" && isSubstituted(command)) return true;
      return isNamedToThrow(name) || isListed(name);
    }

    return {
      SimpleCommand(command) {
        commands.set(command.start, command);
        const name = commandName(command);
        if (name !== undefined && stemOf(name) === "try") scopesWithTry.add(enclosingFunction(command));
        if (isChecked(command)) calls.push(command);
      },
      end() {
        const noted = new Map<Node | undefined, number>();
        for (const call of calls) {
          const earlier = noted.get(call.parent.parent) ?? 0;
          if (earlier >= CANDIDATES_PER_STATEMENT) continue;
          const found = diagnose(call, { file, commands, isChecked, wayOut, allowLast: options.allowLast });
          if (!found) continue;
          noted.set(call.parent.parent, earlier + 1);
          note({
            ...found,
            where: spanOf(call.words[0] ?? call),
            name: commandName(call) ?? "",
            way: wayOut(call),
          });
        }
      },
    };
  },
  linksOnlyNotes: true,
  link({ notes, file, project, report }) {
    const reported = new Set<number>();
    for (const { where, name, way, problem, calls, pipelines, key } of notes) {
      const body = bodyAt(file, where.start);
      if (reported.has(key) || calls.some((index) => endsThePath({ body, index }, project))) continue;
      if (isNamesake(name, { body, index: calls[0] ?? 0 }, project)) continue;
      // An alias called `throw` is the syntax of some other kind of exception.
      if (/^(throw|catch)$/.test(name) && aliasesOf(project).has(name)) continue;
      const own = problem && holds(problem, body, project) ? problem : undefined;
      // To add `|| return` mends nothing while the pipeline hides the failure.
      const [script] =
        own && !own.fix ? [] : pipelines.flatMap((index) => lacksPipefail({ body, index }, project) ?? []);
      if (!own && !script) continue;
      reported.add(key);
      if (script) report(where, pipeMessage(name, way, script === file ? undefined : script.path));
      else if (own) report(where, own.message, { fix: own.fix });
    }
  },
});

/** `throw…` returns, whatever else its name says, unless its body exits. */
function endsThePath(site: Site, project: Project): boolean {
  const step = stepAt(site);
  const throws = step.effect === "call" && isNamedToThrow(step.name ?? "");
  return throws ? outcomesOf(project).neverReturnsAt(site) : seemsToExitAt(site, project);
}

/** `catch_signals` may only set a trap. A function that cannot fail has no status to pass on. */
function isNamesake(name: string, site: Site, project: Project): boolean {
  return /^catch(_|$)/.test(stemOf(name)) && !outcomesOf(project).canFailAt(site);
}

/** A script that gets to a pipeline without pipefail, or its own file if that switches the option off. */
function lacksPipefail(site: Site, project: Project): FileFacts | undefined {
  const own = isOn(optionsOf(project).optionsAt(site) ?? 0, "pipefail");
  if (own !== undefined) return own ? undefined : site.body.file;
  return contextsOf(project)
    .contextsAt(site)
    .find(({ entry, options }) => entry.role !== "test" && isOn(options, "pipefail") === false)?.entry;
}

function holds({ unlessDefined, unlessFails }: Problem, body: Body, project: Project): boolean {
  if (unlessDefined !== undefined) return project.definitions(unlessDefined).length === 0;
  return unlessFails === undefined || !outcomesOf(project).canFailAt({ body, index: unlessFails });
}

function isSubstituted({ parent }: Command): boolean {
  return parent.type === "Pipeline" && parent.parent.parent.parent.type === "CommandSubstitution";
}
