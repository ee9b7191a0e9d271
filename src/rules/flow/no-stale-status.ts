import { graphOf } from "../../analysis/flow/build-graph.js";
import { readsStatus, readsStatusNext } from "../../analysis/flow/failures.js";
import { type Graph, setsStatus, type Step } from "../../analysis/flow/graph.js";
import { commandAt, effectsOf, isTestStep, stepsWhere } from "../../analysis/flow/paths.js";
import { stepsOn } from "../../analysis/flow/variable-states.js";
import type { Project } from "../../analysis/project/project.js";
import { type Body, bodiesIn, bodyAt, type Site, stepAt } from "../../analysis/summary/bodies.js";
import { callGraphOf } from "../../analysis/summary/call-graph.js";
import { lastStatusAt, type Origin } from "../../analysis/summary/last-status.js";
import { outcomesOf } from "../../analysis/summary/outcomes.js";
import { memoizeWeakly } from "../../analysis/memo.js";
import { scopesOf } from "../../analysis/tree/variables/scopes.js";
import { defineRule, type FileContext } from "../rule.js";

/** A step that reads `$?` or `PIPESTATUS`, in the function that starts here or else at the top level. */
interface StatusRead {
  start: number;
  index: number;
}

export default defineRule({
  id: "no-stale-status",
  kind: "defect",
  summary: "`$?` is read before another command replaces it.",
  description: `Every command sets \`$?\`: \`!\`, a test, an assignment, \`local\` and \`echo\` too. Code that reads it one command
too late sees 0, and takes a failure for a success. \`PIPESTATUS\` is replaced in the same way.

The rule reports a status that is certain not to be the command's:

- after \`if ! command\`, or after \`&\`;
- after a test that has succeeded, or one that has itself read \`$?\`;
- after an assignment, a declaration, \`unset\`, \`echo\` or the like;
- after a function that cannot fail, such as a logger, has run because of a failure.

Two shapes are warnings: \`$?\` after an \`if\` that always ends with 0, and such a status at the call of a function
that begins by testing \`$?\`, or exits with it.

Left alone: \`a && rc=$? || rc=$?\`, \`[[ … ]] || (($? == 2))\`, and a \`return $?\` after a function has printed its result.`,
  level: "error",
  sameAs: [2319, 2320],
  examples: {
    bad: [
      `db::open() {\n  if ! touch "$1"; then\n    return $?\n  fi\n}`,
      `db::check() {\n  local rows=$(wc -l <"$1")\n  [ $? -eq 0 ] || return 1\n  echo "$rows"\n}`,
    ],
    good: [
      `db::open() {\n  touch "$1" || return $?\n}`,
      `db::check() {\n  local rows\n  rows=$(wc -l <"$1") || return 1\n  echo "$rows"\n}`,
    ],
  },
  check: ({ file, note }: FileContext<unknown, StatusRead>) => ({
    end() {
      for (const scope of scopesOf(file))
        for (const index of stepsWhere(graphOf(scope, file), readsStatus))
          note({ start: scope.function?.start ?? -1, index });
    },
  }),
  link({ file, project, notes, errorsOnly, report }) {
    const blamed = new Set<Step>();
    for (const { start, index } of notes) {
      const site = { body: bodyAt(file, start), index };
      const by = replacer(site, project);
      if (!by || blamed.has(by.step)) continue;
      blamed.add(by.step);
      const step = stepAt(site);
      report(step, `'${step.effect === "read" ? "PIPESTATUS" : "$?"}' here is ${explain(by)}.`, {
        related: [{ start: by.step.start, end: by.step.end, message: "this sets the status" }],
        warningOnly: kindOf(by.step) === "if",
      });
    }
    for (const body of errorsOnly ? [] : bodiesIn(file)) {
      for (const [index, { called }] of callGraphOf(project).targetsIn(body)) {
        const uses = called.map((callee) => useOnEntry(callee, project));
        const [use, call] = [uses[0], stepAt({ body, index })];
        const by = use && uses.every(Boolean) ? replacer({ body, index }, project) : undefined;
        // A function that checks the last command, among other things, is often called after a mere test.
        if (!use || !by || (isTestStep(by.step) && !effectsOf(body.graph, by.index).some(readsStatus)))
          continue;
        // As in `if ! check; then die "message"; fi`, the branch has judged the status, and the call has its own news.
        if (call.effect === "call" && call.count !== 0 && call.conditional) continue;
        const { start, end } = stepAt(use);
        report(call, `${use.body.function?.name} begins by reading '$?', which here is ${explain(by)}.`, {
          related: [{ path: use.body.file.path, start, end, message: "it reads '$?' here" }],
          warningOnly: true,
        });
      }
    }
  },
});

/** What a step's status comes from: `test`, `call`, a builtin's name, or a piece of syntax. */
function kindOf(step: Step): string {
  if (isTestStep(step)) return "test";
  return step.effect === "status" ? step.of : step.effect === "builtin" ? step.name : step.effect;
}

/** The command that is certain to have replaced the status which this step wants. */
function replacer(use: Site, project: Project): Origin | undefined {
  const last = lastStatusAt(use, project);
  if (!last || last.onEntry) return undefined;
  const { graph } = use.body;
  const step = stepAt(use);
  const { origins } = last;
  const hasReadStatus = ({ step, index }: Origin): boolean =>
    isTestStep(step) && effectsOf(graph, index).some(readsStatus);
  if (step.effect === "read")
    return origins.every(
      (origin) => hasReadStatus(origin) || effectsOf(graph, origin.index).some(readsStatus),
    )
      ? origins.find((origin) => origin.step.effect === "builtin")
      : undefined;

  if (origins.some(({ failed }) => failed)) {
    // `[ $? -eq 0 ] || return $?` and its `elif` see the 1 of the test.
    const isStale = (origin: Origin): boolean => hasReadStatus(origin) && !origin.succeeded;
    return origins.every(isStale) ? origins[0] : undefined;
  }
  return origins.find((origin) => {
    const kind = kindOf(origin.step);
    if (kind === "!" || kind === "&") return true;
    if (kind === "test")
      return hasReadStatus(origin) || (origins.length === 1 && !readsStatusNext(graph, origin.step.fail));
    const isSavedEitherWay = origin.step.tested && step.tested && step.conditional;
    if (isSavedEitherWay || outcomesOf(project).canFailAt(origin)) return false;
    const hidden = hiddenBy(origin, project);
    if (hidden === "failure") return true;
    // These may be run for their own status, or to set one.
    if (/^(call|true|:|if|case)$/.test(kind)) return false;
    if (effectsOf(graph, origin.index).some(readsStatus)) return true;
    // A function may end in `return $?` by habit, after it has printed its result.
    if (hidden === undefined || !isOnlyPassedOn(graph, step)) return hidden !== undefined;
    return hidden === "command" && !/^(echo|printf)$/.test(kind);
  });
}

/** Whether this `$?`, or the copy that is made of it, goes to nothing but `return` or `exit`. */
function isOnlyPassedOn(graph: Graph, use: Step): boolean {
  const leaves = (step: Step): boolean =>
    /^(return|exit)$/.test(graph[commandAt(graph, step) ?? -1]?.effect ?? "");
  const copy = effectsOf(graph, commandAt(graph, use) ?? 0).find((step) => step.effect === "write");
  if (copy?.effect !== "write" || copy.from !== "?") return leaves(use);
  const reads = stepsOn(graph, copy.name, "read");
  return reads.length > 0 && reads.every(leaves);
}

const LONGEST_RUN = 8;

/** What a run of commands that cannot fail, which ends with this one, has written over. `other` is a test or the caller. */
function hiddenBy(origin: Origin, project: Project): "failure" | "command" | "other" | undefined {
  let site: Origin | undefined = origin;
  for (let count = 0; site && count < LONGEST_RUN; count++) {
    const last = lastStatusAt(site, project);
    if (!last) return undefined;
    const { origins, onEntry } = last;
    const commands = origins.filter(({ step }) => !isTestStep(step));
    const isFailure = ({ step, failed, succeeded }: Origin): boolean =>
      kindOf(step) === "!" ? !failed : failed && !succeeded;
    if (commands.length > 0 && commands.every(isFailure)) return "failure";
    const hasSubstitution = effectsOf(site.body.graph, site.index).some(({ effect }) => effect === "fork");
    if (hasSubstitution || commands.some(({ failed, step }) => failed && kindOf(step) !== "shift"))
      return "command";
    if ((onEntry && site.body.function) || origins.some(({ failed }) => failed)) return "other";
    const [only, another] = origins;
    site =
      only && !another && only.step.effect !== "status" && !outcomesOf(project).canFailAt(only)
        ? only
        : undefined;
  }
  return undefined;
}

/** Where a function takes its caller's `$?` and acts on it: it tests it and may go on, or exits with it. */
function useOnEntry(body: Body, project: Project): Site | undefined {
  const use = firstUse(body);
  const isActedOn =
    use?.consumer?.effect === "exit" ||
    (isTestStep(use?.consumer) && !outcomesOf(project).neverReturns(body));
  return use && isActedOn ? { body, index: use.index } : undefined;
}

const firstUse = memoizeWeakly(({ graph }: Body) => {
  const index = graph.findIndex(
    (step) => step.effect === "use-status" || step.effect === "fork" || setsStatus(step),
  );
  const step = graph[index];
  return step?.effect === "use-status" && !step.conditional
    ? { index, consumer: consumerOf(graph, index) }
    : undefined;
});

/** The command that uses this `$?`; if it is saved, the first test or `exit` that uses the copy. */
function consumerOf(graph: Graph, use: number): Step | undefined {
  const commandOf = (step: Step): Step | undefined => graph[commandAt(graph, step) ?? -1];
  const copy = graph.find((step) => step.effect === "write" && step.from === "?");
  if (copy?.effect !== "write") return commandOf(graph[use] as Step);
  // As in `((status)) || status=1`, it allows for a 0.
  if (graph.some((step) => step !== copy && step.effect === "write" && step.name === copy.name))
    return undefined;
  return graph
    .filter((step) => step.effect === "read" && step.name === copy.name)
    .map(commandOf)
    .find((step) => isTestStep(step) || step?.effect === "exit");
}

function explain({ step }: Origin): string {
  const kind = kindOf(step);
  const save = "save the command's status first, as in 'command || status=$?'";
  if (kind === "!") return `always 0, the status of '!'; ${save}`;
  if (kind === "&") return "always 0, since '&' does not wait; take the status of 'wait $!'";
  if (kind === "if" || kind === "case") return `always 0, the status of the '${kind}' before it; ${save}`;
  const names: Record<string, string> = { test: "a test", "=": "an assignment", ">": "a redirect" };
  const name = step.effect === "call" ? step.name : kind;
  return `the status of ${names[kind] ?? `'${name}'`}, which has replaced that of the command before it; save that one first`;
}
