import { isOlder, NEW_BUILTINS } from "../../analysis/tree/bash-additions.js";
import { type FeatureUse, featureUses } from "../../analysis/tree/bash-features.js";
import { builtinCall, commandName } from "../../analysis/tree/commands.js";
import { possiblyEmptyExpansions } from "../../analysis/intent/empty-arrays.js";
import { versionGuard } from "../../analysis/intent/version-guard.js";
import type { Step } from "../../analysis/flow/graph.js";
import { memoizeWeakly } from "../../analysis/memo.js";
import type { FileFacts } from "../../analysis/project/facts.js";
import type { Project } from "../../analysis/project/project.js";
import { bodiesIn, topLevelOf, siteAt } from "../../analysis/summary/bodies.js";
import { seemsToExitAt } from "../../analysis/summary/commands.js";
import { type Span, spanOf } from "../../source/span.js";
import type { Node, Script, SimpleCommand } from "../../syntax/nodes.js";
import { defineRule, type FileContext } from "../rule.js";

interface Note {
  where: Span;
  message: string;
  /** It does not hold if every command of one of these groups ends the shell. */
  unlessAllExit: Span[][];
  /** A command that the project may define for itself. */
  builtin?: string;
  needsNounset?: true;
}

const on32 = (code: string) => ({ code, settings: { bashVersion: "3.2" } });

const INSTEAD: [RegExp, string][] = [
  [/^'(mapfile|readarray)'/, "use a 'while read' loop"],
  [/^'\|&'/, "use '2>&1 |'"],
  [/^'&>>'/, "use '>>file 2>&1'"],
  [/^'\$\{.*[,^]\}'/, "use 'tr'"],
  [/@Q\}'$/, "use 'printf %q'"],
  [/^'(\[\[?|test) -v'/, "test '-n \"${name+set}\"'"],
  [/negative (subscript|length)/, "count from the length"],
  [/^\$EPOCHSECONDS|%\(…\)T/, "use 'date'"],
  [/^'\{/, "use a numbered descriptor"],
  [/^A \\u escape/, "write the character or its bytes"],
];

export default defineRule({
  id: "bash-version",
  kind: "defect",
  summary: "Code uses nothing newer than the oldest bash that it supports.",
  description: `With \`bashVersion\` set, reports the syntax, builtins, options, expansions and variables that bash
gained after that release, from 4.0 up to 5.3. macOS still ships 3.2.

Before 4.4, \`set -u\` also treats an empty array as unset. The rule reports \`"\${list[@]}"\` where the array
starts empty, nothing is sure to fill it, and the file, one that it loads or one that loads it sets \`-u\`.

Left alone:

- code behind a test of \`BASH_VERSINFO\` or \`BASH_VERSION\`, unless the test plainly lets the oldest bash through;
- code behind a test for the feature itself, such as \`if type mapfile\`;
- an attempt that allows for failure, such as \`shopt -s globstar 2>/dev/null || true\`;
- a new variable with a fallback, such as \`\${EPOCHSECONDS:-$(date +%s)}\`;
- a builtin that the project defines as a function.`,
  level: "error",
  examples: {
    bad: [
      on32(`db::key() {\n  printf '%s\\n' "\${1,,}"\n}`),
      on32(`set -u\nflags=()\n[ -t 1 ] && flags+=(--color)\nls "\${flags[@]}"`),
    ],
    good: [
      on32(`db::key() {\n  printf '%s\\n' "$1" | tr '[:upper:]' '[:lower:]'\n}`),
      on32(`if ((BASH_VERSINFO[0] >= 4)); then\n  declare -A DB_CACHE\nfi`),
      on32(`set -u\nflags=()\n[ -t 1 ] && flags+=(--color)\nls "\${flags[@]+"\${flags[@]}"}"`),
    ],
  },
  check({ file, bashVersion, note }: FileContext<unknown, Note>) {
    if (bashVersion === undefined) return undefined;
    const { script } = file;
    const assigned = new Set<string>();
    return {
      Assignment: ({ name }) => assigned.add(name.text),
      end() {
        const guardOf = versionGuard(script, bashVersion);
        for (const use of newestOfEach(featureUses(script, bashVersion))) {
          const { node, name } = use;
          if (node.type === "ParameterExpansion" && name === `$${node.name}`) {
            if (/^:?[-+=]$/.test(node.operator ?? "") || assigned.has(node.name)) continue;
          }
          const guard = allowsForFailure(node, script) || guardOf(node, featureWord(use));
          if (guard === true) continue;
          const advice = INSTEAD.find(([pattern]) => pattern.test(name))?.[1] ?? "test BASH_VERSINFO first";
          const message = `${name} needs bash ${use.since}, but bashVersion is ${bashVersion}; ${advice}.`;
          const builtin = node.type === "SimpleCommand" ? commandName(node) : undefined;
          const unlessAllExit = guard.map((call) => [call]);
          note({
            where: spanOf(use),
            message,
            unlessAllExit,
            ...(NEW_BUILTINS.has(builtin ?? "") && { builtin }),
          });
        }
        if (!isOlder(bashVersion, "4.4")) return;
        for (const { node, unlessAllExit } of possiblyEmptyExpansions(file)) {
          const guard = guardOf(node);
          if (guard === true) continue;
          // Without the outer quotes, bash 3.2 joins the items when IFS has no space.
          const advice = `write "\${${node.name}[@]+"${file.text.slice(node.start, node.end)}"}"`;
          note({
            where: spanOf(node),
            message: `'${node.name}' may be empty, which 'set -u' makes an error in bash ${bashVersion}; ${advice}.`,
            unlessAllExit: [...unlessAllExit, ...guard.map((call) => [call])],
            needsNounset: true,
          });
        }
      },
    };
  },
  linksOnlyNotes: true,
  link({ file, project, notes, report }) {
    const nounset = notes.some(({ needsNounset }) => needsNounset) && runsUnderNounset(file, project);
    const exits = (command: Span): boolean => {
      const site = siteAt(file, command);
      return !!site && seemsToExitAt(site, project);
    };
    for (const { where, message, unlessAllExit, builtin, needsNounset } of notes) {
      if ((needsNounset && !nounset) || (builtin && project.definitions(builtin).length > 0)) continue;
      if (!unlessAllExit.some((commands) => commands.every(exits))) report(where, message);
    }
  },
});

/** `declare -gA` is one finding, with the release that it needs as a whole. */
function newestOfEach(uses: FeatureUse[]): Iterable<FeatureUse> {
  const newest = new Map<object, FeatureUse>();
  for (const use of uses) {
    const key = use.node.type === "SimpleCommand" && /^'\w+( -\w)?'$/.test(use.name) ? use.node : use;
    const known = newest.get(key);
    if (!known || isOlder(known.since, use.since)) newest.set(key, use);
  }
  return newest.values();
}

/** The word that a test for the feature itself would name. */
function featureWord({ name }: FeatureUse): string | undefined {
  return /^(?:\$|The shell option |')(\w+)'?$/.exec(name)?.[1];
}

/** A builtin whose complaint is thrown away and whose status is looked at. */
function allowsForFailure(node: Node, script: Script): boolean {
  if (node.type !== "SimpleCommand") return false;
  let isSilenced = false;
  let isTested = isOptional(node);
  for (
    let above = node as Node | undefined;
    above && above.type !== "FunctionDefinition";
    above = above.parent
  ) {
    if ("redirects" in above) {
      isSilenced ||= above.redirects.some(({ start, end }) => /^(2>|&>)/.test(script.text.slice(start, end)));
    }
    if (above.type === "AndOrList") {
      const list = above.parent;
      isTested ||= above.pipelines.length > 1;
      isTested ||=
        list.parent.type === "If" && list.parent.branches.some(({ condition }) => condition === list);
      if (list.statements.length > 1 || !/^(Subshell|BraceGroup)$/.test(list.parent.type)) break;
    }
  }
  return isSilenced && isTested;
}

/** Settings that interactive code asks for and does without. */
function isOptional(command: SimpleCommand): boolean {
  return /^(shopt|compopt|complete)$/.test(builtinCall(command)?.name ?? "");
}

/** False if the file switches it off anywhere, and true if it switches it on as it loads. */
const nounsetIn = memoizeWeakly((file: FileFacts): boolean | undefined => {
  const switches = (step: Step, on: boolean): boolean =>
    step.effect === "option" && step.name === "nounset" && step.on === on;
  if (bodiesIn(file).some(({ graph }) => graph.some((step) => switches(step, false)))) return false;
  const isSet = topLevelOf(file).graph.some((step) => switches(step, true) && step.subshell === undefined);
  return isSet || file.shebangOptions?.includes("nounset") || undefined;
});

function runsUnderNounset(file: FileFacts, project: Project): boolean {
  const others = [...project.loadedBy(file.path).paths, ...project.loadersOf(file.path)];
  return nounsetIn(file) ?? others.flatMap((path) => project.file(path) ?? []).some(nounsetIn);
}
