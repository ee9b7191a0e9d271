import { aliasesOf } from "../../analysis/project/aliases.js";
import { commandName, DECLARATION_BUILTINS } from "../../analysis/tree/commands.js";
import { nameMatcher, stemOf } from "../../analysis/intent/names.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import { releaseFollows } from "../../analysis/intent/releases.js";
import { type FailureOutcome, outcomeOfFailure } from "../../analysis/flow/status-flow.js";
import { isNamedToFail, isNamedToThrow } from "../../analysis/intent/exits.js";
import { type Span, spanOf } from "../../source/span.js";
import type { Command, Node, SimpleCommand, Word } from "../../syntax/nodes.js";
import type { OptionValues } from "../options.js";
import { defineRule, type FileContext, type Fix } from "../rule.js";
import { insertion, propagationFix, wayOutFinder } from "./propagate-error-fix.js";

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

interface Problem {
  message: string;
  fix?: Fix;
  /** An offset that the calls share which one change would mend. */
  key: number;
}

interface Candidate extends Problem {
  where: Span;
  /** The callee, and the commands that run when it fails. If one of them always exits, all is well. */
  names: string[];
  /** What looks like a misspelt `return`, unless the project defines it. */
  misspelling?: string;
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
\`catch\` that the project makes an alias, and a callee that always exits.

The fix appends \`|| return $?\`, or \`|| exit $?\` at the top level of a script. After a test, as in
\`[ -z "$1" ] && throwArgument …\`, it adds braces too, so that a false test does not return. It is unsafe where
returning may skip the release of something taken earlier: where a later command removes, closes, stops or unlocks,
or sets again what an earlier one set, as \`stty\`, \`cd\` or an assignment to \`IFS\` can. A lost status, a misspelt
\`return\` and \`|| echo failed\` have no fix.`,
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
    const noted = new Map<Node | undefined, number>();
    const scopesWithTry = new Set<Node | undefined>();

    function isChecked(command: Command): boolean {
      const name = commandName(command);
      if (name === undefined) return false;
      if (stemOf(name) === "catch" && scopesWithTry.has(enclosingFunction(command))) return false;
      if (name === "validate" && isSubstituted(command)) return true;
      return isNamedToThrow(name) || isListed(name);
    }

    function problemOf(
      call: SimpleCommand,
      name: string,
      outcome: Exclude<FailureOutcome, { kind: "handled" }>,
    ): Problem | undefined {
      if (outcome.kind === "lost")
        return { message: lostMessage(name, outcome.by, wayOut(call)), key: call.start };
      if (outcome.kind === "misspelt") {
        const written = file.text.slice(outcome.command.start, outcome.command.end);
        const message = `'${written}' is misspelt, so a failure of '${name}' is not passed on; write '|| ${wayOut(call)} $?'.`;
        return { message, key: outcome.command.start };
      }
      const statement = outcome.pipeline.parent;
      const [way, key] = [wayOut(outcome.pipeline), statement.end];
      const skipsRelease = releaseFollows(call, statement);
      const stray = strayReturn(call);
      if (stray) {
        const message = `'${stray.text}' is an argument of '${name}' here; put '||' before it.`;
        return {
          message,
          key,
          fix: { safe: !skipsRelease, edits: [insertion(stray.start, "|| ")] },
        };
      }
      const scope = enclosingFunction(call) ? "function" : "file";
      if (outcome.replacedBy) {
        const other = commandName(outcome.replacedBy);
        const message = `When '${name}' fails, ${other ? `'${other}'` : "what follows '||'"} runs and the status is lost; end with '|| { …; ${way} 1; }', or with '|| :' to ignore it.`;
        return { message, key };
      }
      if (outcome.kind === "last" && options.allowLast) return undefined;
      const message =
        outcome.kind === "last"
          ? `The status of '${name}' is passed on only while it is the ${scope}'s last command; add '|| ${way} $?'.`
          : `The ${scope === "file" ? "script" : scope} carries on when '${name}' fails; add '|| ${way} $?'.`;
      const fix = propagationFix(outcome.pipeline, way, isChecked);
      // What follows `throw… &&` never runs, so there is no telling what the author meant.
      const isUnclear =
        isNamedToFail(name) &&
        statement.operators[statement.pipelines.indexOf(outcome.pipeline)]?.text === "&&";
      return { message, key, fix: { ...fix, safe: fix.safe && !isUnclear && !skipsRelease } };
    }

    return {
      SimpleCommand(call) {
        const [name, word] = [commandName(call), call.words[0]];
        if (name === undefined || !word) return;
        if (stemOf(name) === "try") scopesWithTry.add(enclosingFunction(call));
        const earlier = noted.get(call.parent.parent) ?? 0;
        if (!isChecked(call) || earlier >= CANDIDATES_PER_STATEMENT) return;
        const outcome = outcomeOfFailure(call, isNamedToFail(name));
        if (outcome.kind === "handled") return;
        noted.set(call.parent.parent, earlier + 1);
        const problem = problemOf(call, name, outcome);
        const misspelling = outcome.kind === "misspelt" ? commandName(outcome.command) : undefined;
        if (problem)
          note({ ...problem, where: spanOf(word), names: [name, ...outcome.reactions], misspelling });
      },
    };
  },
  linksOnlyNotes: true,
  link({ notes, project, report }) {
    const exits = (name: string): boolean => {
      const definitions = project.definitions(name);
      return definitions.length > 0 && definitions.every((definition) => definition.function.alwaysExits);
    };
    const reported = new Set<number>();
    for (const { where, message, fix, key, names, misspelling } of notes) {
      if (reported.has(key) || names.some(exits)) continue;
      // An alias called `throw` is the syntax of some other kind of exception.
      if (/^(throw|catch)$/.test(names[0] ?? "") && aliasesOf(project).has(names[0] ?? "")) continue;
      if (misspelling !== undefined && project.definitions(misspelling).length > 0) continue;
      reported.add(key);
      report(where, message, { fix });
    }
  },
});

function isSubstituted({ parent }: Command): boolean {
  return parent.type === "Pipeline" && parent.parent.parent.parent.type === "CommandSubstitution";
}

/** The `return` of `throwArgument "$handler" oops return $?`. */
function strayReturn({ words, redirects }: SimpleCommand): Word | undefined {
  const [keyword, status] = words.slice(1).slice(-2);
  if (!keyword || !status || redirects.some(({ start }) => start > keyword.start)) return undefined;
  return /^(return|exit)$/.test(keyword.text) && /^"?\$\?"?$/.test(status.text) ? keyword : undefined;
}

function lostMessage(name: string, by: Node, way: string): string {
  const command = by.type === "SimpleCommand" ? commandName(by) : undefined;
  const remedy = `'name=$(${name} …) || ${way} $?'`;
  return command !== undefined && DECLARATION_BUILTINS.has(command)
    ? `'${command}' hides the status of '${name}'; declare the variable first, then write ${remedy}.`
    : `The status of '${name}' is lost in this substitution; assign it on its own first: ${remedy}.`;
}
