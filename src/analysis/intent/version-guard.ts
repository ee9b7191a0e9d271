import { type Span, spanOf } from "../../source/span.js";
import type { AndOrList, List, Node, Pipeline, Script, SimpleCommand } from "../../syntax/nodes.js";
import { traverse, walk } from "../../syntax/walk.js";
import { mentionsBashVersion } from "./command-names.js";
import { memoize } from "../memo.js";
import { BUILTINS, commandName } from "../tree/commands.js";
import { versionTestResult } from "../tree/version-test.js";

/** `other` does not turn on the version; `unknown` does, in a way that cannot be worked out. */
type Outcome = boolean | "unknown" | "other";

interface Question {
  script: Script;
  version: string;
  /** The file's variables and small functions that stand for a test of the version. */
  proxies: ReadonlyMap<string, "exits" | "tells">;
  feature: string | undefined;
}

/** Far beyond any real test. It keeps deeply nested code from being searched once for each level. */
const LONGEST_GUARD = 4000;

/** The same for the commands that the guards of one list run. */
const MOST_CALLS = 20;

/** Where the first guard of a list that plainly leaves ends, and the commands that those before it run. */
interface Stops {
  end: number;
  calls: Span[];
}

/**
 * Makes a test of whether bash `version` may be kept away from a node: by a branch around it, or by
 * an earlier `return` or `exit`. A check that plainly lets that version through is no guard.
 * `feature` is a word whose mention in a condition also counts, as `mapfile` in `if type mapfile`.
 * Short of `true`, it gives the commands that would keep the version away if they never returned.
 */
export function versionGuard(
  script: Script,
  version: string,
): (node: Node, feature?: string) => true | Span[] {
  const proxies = namesThatAskVersion(script);
  const stopsBy = memoize((feature: string | undefined) =>
    memoize((list: List) => stopsIn(list, { script, version, proxies, feature })),
  );
  return (node, feature) => {
    const calls: Span[] = [];
    let reached = node.start;
    for (let child = node; child.parent; child = child.parent) {
      const runs = whetherRuns(child, { script, version, proxies, feature });
      if (runs === false || runs === "unknown") return true;
      // A function may be called after a guard that stands below its definition.
      if (child.type === "FunctionDefinition") reached = script.end;
      if (child.parent.type !== "List") continue;
      const stops = stopsBy(feature)(child.parent);
      if (stops.end <= reached) return true;
      calls.push(...stops.calls.filter(({ end }) => end <= reached));
    }
    return calls;
  };
}

function stopsIn({ statements }: List, question: Question): Stops {
  const calls: Span[] = [];
  for (const statement of statements) {
    const first = statement.pipelines[0]?.commands[0];
    const { start, end } = statement;
    if (first?.type === "FunctionDefinition" || end - start > LONGEST_GUARD || !asks(statement, question))
      continue;
    if (question.proxies.get(commandName(first) ?? "") === "exits") return { end, calls };
    for (const command of commandsForVersion(statement, question)) {
      const name = commandName(command) ?? ":";
      if (/^(return|exit|exec)$/.test(name)) return { end, calls };
      if (!BUILTINS.has(name) && calls.length < MOST_CALLS) calls.push(spanOf(command));
    }
  }
  return { end: Infinity, calls };
}

function asks({ start, end }: Node, { script, proxies, feature }: Question): boolean {
  const text = script.text.slice(start, end);
  if (mentionsBashVersion(text)) return true;
  if (proxies.size === 0 && feature === undefined) return false;
  return (text.match(/\w+(?:::\w+)*/g) ?? []).some((word) => word === feature || proxies.has(word));
}

/** The status of the first pipelines of an and-or list. */
function outcomeOf(pipelines: readonly Pipeline[], question: Question): Outcome {
  let outcome: Outcome = "other";
  for (const [index, pipeline] of pipelines.entries()) {
    const operator = pipeline.parent.operators[index - 1]?.text;
    const settles = operator === "||";
    if (outcome === settles) continue;
    const own = testOutcome(pipeline, question);
    const open: boolean = index > 0 && typeof outcome !== "boolean";
    if (!open || own === settles || own === "unknown") outcome = own;
  }
  return outcome;
}

function testOutcome(pipeline: Pipeline, question: Question): Outcome {
  if (!asks(pipeline, question)) return "other";
  const text = question.script.text.slice(pipeline.start, pipeline.end).replace(/^!\s+/, "");
  // Any bash passes a test of whether the shell is bash at all.
  const isBash = /^(?:\[\[?|test)\s+(-[nz]\s+)?"?\$\{?BASH_VERSION(?::?-)?\}?"?(?:\s+\]\]?)?$/.exec(text);
  const result = isBash ? !isBash[1]?.startsWith("-z") : versionTestResult(text, question.version);
  return result === undefined ? "unknown" : result !== pipeline.negated;
}

function opposite(outcome: Outcome): Outcome {
  return typeof outcome === "boolean" ? !outcome : outcome;
}

/** Whether the node's parent, once reached, goes on to run the node. */
function whetherRuns(child: Node, question: Question): Outcome {
  const { parent } = child;
  if (parent?.type === "Case")
    return child.type === "CaseItem" && asks(parent.word, question) ? "unknown" : "other";
  if (parent?.type === "AndOrList") {
    const earlier = parent.pipelines.filter(({ end }) => end <= child.start);
    const outcome = outcomeOf(earlier, question);
    return parent.operators[earlier.length - 1]?.text === "||" ? opposite(outcome) : outcome;
  }
  if (parent?.type !== "If" || child.type !== "List") return "other";
  const needs = parent.branches
    .filter(({ condition }) => condition.end <= child.start)
    .map(({ condition, body }) => {
      const outcome = outcomeOf(condition.statements.at(-1)?.pipelines ?? [], question);
      return body === child ? outcome : opposite(outcome);
    });
  return allOf(needs);
}

function allOf(outcomes: readonly Outcome[]): Outcome {
  return ([false, "unknown", true] as const).find((outcome) => outcomes.includes(outcome)) ?? "other";
}

/** The commands of a statement that a test may send this version to. */
function commandsForVersion(statement: AndOrList, question: Question): SimpleCommand[] {
  const found: SimpleCommand[] = [];
  traverse(statement, (node) => {
    if (node.type !== "SimpleCommand") return node.type !== "FunctionDefinition";
    const steps: Outcome[] = [];
    for (let above = node as Node; above !== statement && above.parent; above = above.parent) {
      steps.push(whetherRuns(above, question));
    }
    const runs = allOf(steps);
    if (runs === true || runs === "unknown") found.push(node);
    return false;
  });
  return found;
}

function namesThatAskVersion(script: Script): Map<string, "exits" | "tells"> {
  const names = new Map<string, "exits" | "tells">();
  if (!mentionsBashVersion(script.text)) return names;
  const textOf = (node: Node): string => script.text.slice(node.start, node.end);
  walk(script, {
    FunctionDefinition(definition) {
      const text = textOf(definition);
      if (!mentionsBashVersion(text) || text.split("\n").length > 20) return;
      names.set(definition.name.text, /\bexit\b/.test(text) ? "exits" : "tells");
    },
    Assignment(assignment) {
      const statement = assignment.parent.parent.parent;
      const branch = statement.type === "AndOrList" ? statement.parent.parent : undefined;
      const deciders = branch?.type === "If" ? branch.branches.map(({ condition }) => condition) : [];
      if ([statement, ...deciders].some((node) => mentionsBashVersion(textOf(node)))) {
        names.set(assignment.name.text, "tells");
      }
    },
  });
  return names;
}
