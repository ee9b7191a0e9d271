import { lastToFail, tripsErrexit } from "../../analysis/flow/failures.js";
import type { Graph, Step } from "../../analysis/flow/graph.js";
import { commandAt, effectsOf, isTestStep } from "../../analysis/flow/paths.js";
import { isSearch } from "../../analysis/intent/expected-failures.js";
import { isTest } from "../../analysis/intent/predicates.js";
import { memoize } from "../../analysis/memo.js";
import { type Context, contextsOf, endsOnFailure } from "../../analysis/program/contexts.js";
import type { FileFacts } from "../../analysis/project/facts.js";
import type { Project } from "../../analysis/project/project.js";
import { type Body, bodyAt, type Site, stepAt } from "../../analysis/summary/bodies.js";
import { callGraphOf } from "../../analysis/summary/call-graph.js";
import { lastStatusAt } from "../../analysis/summary/last-status.js";
import { isOn } from "../../analysis/summary/options.js";
import { runsInSubshell } from "../../analysis/tree/scope.js";
import { arithmeticWords } from "../../analysis/tree/variables/arithmetic.js";
import { type Span, spanOf } from "../../source/span.js";
import type { ArithmeticCommand, SimpleCommand } from "../../syntax/nodes.js";
import { defineRule, type FileContext } from "../rule.js";
import { type MayBeZero, zeroes } from "../../analysis/summary/counters.js";

type Note = Span &
  (
    | { shape: "status" | "pipe-status" | "search" | "zero" }
    | { shape: "test"; negated: boolean }
    | { shape: "increment"; name: string; isElement: boolean }
  );

interface Trap {
  /** The command at which bash exits. */
  site: Site;
  needsPipefail: boolean;
  /** What happens, and what to write. */
  cause: string;
  remedy: string;
}

export default defineRule({
  id: "no-accidental-exit",
  kind: "defect",
  summary: "Under `set -e`, a status that means no harm does not end the script.",
  description: `\`set -e\` ends the shell, with no message, at any command whose status is not 0. The rule reports code that
plainly means to go on:

- \`command; status=$?\`, where the status can be read only if it is 0;
- \`((n++))\` or \`let n++\` where \`n\` starts at 0, and \`((n = 0))\`, whose value 0 is a status of 1;
- \`test && action\` as the last thing in \`x=$(…)\`, a subshell or a sourced file, or in a loop that ends one of
  these, a pipeline or a function. [trailing-and](trailing-and.md) covers a function that itself ends so;
- \`x=$(grep …)\`, or another search, just before a test of whether \`x\` is empty.

It reports only where one of the project's scripts gets there with \`set -e\` on, through calls and imports that
are not conditions. The message names that script.`,
  level: "warn",
  examples: {
    bad: [
      `#!/bin/bash\nset -e\ncount=0\nfor file in *.sql; do\n  ((count++))\ndone`,
      `#!/bin/bash\nset -e\ngrep -q users schema.sql\nif [ $? -ne 0 ]; then echo "no users"; fi`,
    ].map((code) => ({ filename: "bin/migrate", code })),
    good: [
      `#!/bin/bash\nset -e\ncount=0\nfor file in *.sql; do\n  count=$((count + 1))\ndone`,
      `#!/bin/bash\nset -e\nif ! grep -q users schema.sql; then echo "no users"; fi`,
    ].map((code) => ({ filename: "bin/migrate", code })),
  },
  check({ note }: FileContext<unknown, Note>) {
    function arithmetic(command: ArithmeticCommand | SimpleCommand): void {
      const text =
        arithmeticWords(command)
          .at(-1)
          ?.text.replace(/["'\s]/g, "") ?? "";
      const [, name, subscript] = /^([A-Za-z_]\w*)(\[.*\])?(\+\+|--)$/.exec(text) ?? [];
      if (name) note({ shape: "increment", name, isElement: subscript !== undefined, ...spanOf(command) });
      else if (/^\w+=0$/.test(text)) note({ shape: "zero", ...spanOf(command) });
    }
    return {
      ArithmeticCommand: arithmetic,
      SimpleCommand(command) {
        arithmetic(command);
        if (isSearch(command) && runsInSubshell(command)) note({ shape: "search", ...spanOf(command) });
      },
      ParameterExpansion(expansion) {
        if (expansion.name === "?") note({ shape: "status", ...spanOf(expansion) });
        if (expansion.name === "PIPESTATUS") note({ shape: "pipe-status", ...spanOf(expansion) });
      },
      AndOrList({ pipelines, operators, parent }) {
        const [first] = pipelines;
        const test = first?.commands.length === 1 ? first.commands[0] : undefined;
        if (!first || !test || operators.at(-1)?.text !== "&&" || parent.statements.at(-1) !== first.parent)
          return;
        if (isTest(test) && !isTest(pipelines.at(-1)?.commands[0]))
          note({ shape: "test", negated: first.negated, ...spanOf(test) });
      },
    };
  },
  linksOnlyNotes: true,
  link({ notes, file, project, report }) {
    const zeroesIn = memoize((body: Body) => zeroes(body, project));
    const reported = new Set<Step>();
    for (const note of notes) {
      const body = bodyAt(file, note.start);
      const isStatus = note.shape === "status" || note.shape === "pipe-status";
      for (const { site, needsPipefail, cause, remedy } of trapsAt(note, body, project, zeroesIn)) {
        const step = stepAt(site);
        const entry = reported.has(step) ? undefined : strictEntry(site, needsPipefail, isStatus, project);
        if (!entry) continue;
        const isHere = site.body.file === file;
        if (site.body === body) reported.add(step);
        const script = entry === file ? "" : `, as in ${entry.path},`;
        const where = isStatus ? step : note;
        const related = { path: site.body.file.path, ...spanOf(isStatus ? note : step) };
        report(spanOf(where), `Under 'set -e'${script} ${cause}; ${remedy}.`, {
          related:
            isHere && related.start === where.start
              ? []
              : [{ ...related, message: isStatus ? "the status is read here" : "the shell exits here" }],
        });
        break;
      }
    }
  },
});

/** A script that is ended by a failure at this step. With `always`, none may get here without `set -e`. */
function strictEntry(
  site: Site,
  needsPipefail: boolean,
  always: boolean,
  project: Project,
): FileFacts | undefined {
  // A test may run a library under options that it is not meant for.
  const contextsAt = (index: number): Context[] =>
    contextsOf(project)
      .contextsAt({ body: site.body, index })
      .filter(({ entry }) => entry.role !== "test" || site.body.file.role === "test");
  const isStrict = ({ options }: Context): boolean => isOn(options, "errexit") === true;
  // A function can switch the option off for its caller, before it fails.
  const afterwards = contextsAt(stepAt(site).fail ?? site.index);
  if (!afterwards.some(isStrict)) return undefined;
  const contexts = contextsAt(site.index);
  if (always && !contexts.every(isStrict)) return undefined;
  return contexts.find(
    (context) => endsOnFailure(context) && (!needsPipefail || isOn(context.options, "pipefail")),
  )?.entry;
}

const stepsByStart = memoize(
  (graph: Graph) => new Map(graph.map((step, index) => [`${step.effect} ${step.start}`, index])),
  1,
);

function trapsAt(note: Note, body: Body, project: Project, zeroesIn: (body: Body) => MayBeZero): Trap[] {
  const { graph } = body;
  if (note.shape === "status" || note.shape === "pipe-status") {
    const index = stepsByStart(graph).get(`${note.shape === "status" ? "use-status" : "read"} ${note.start}`);
    if (index === undefined || onlyPassesOn(graph, index)) return [];
    return (lastStatusAt({ body, index }, project)?.origins ?? [])
      .filter(({ step, failed }) => failed && tripsErrexit(step))
      .map((site) => ({
        site,
        needsPipefail: note.shape === "pipe-status",
        cause: "a failure of this command ends the shell before its status is read",
        remedy: "write 'status=0; command || status=$?'",
      }));
  }
  const index = commandAt(graph, note);
  if (index === undefined) return [];
  const site = { body, index };
  switch (note.shape) {
    case "zero":
      return [
        {
          site,
          needsPipefail: false,
          cause: "this ends the shell, since a value of 0 is a status of 1",
          remedy: "use a plain assignment",
        },
      ];
    case "increment": {
      const { name, isElement } = note;
      if (stepAt(site).tested || !(isElement || zeroesIn(body)(name, index))) return [];
      const cause = `this ends the shell when ${isElement ? "the element" : `'${name}'`} is 0, since that value is a status of 1`;
      return [{ site, needsPipefail: false, cause, remedy: "assign the result of '$((…))'" }];
    }
    case "search": {
      const end = lastToFail(graph, index);
      if (!end || end.isReturned || !isTestedForEmptiness(graph, end.index)) return [];
      const cause = "a search that finds nothing ends the shell before its result is tested";
      return [
        {
          site: { body, index: end.index },
          needsPipefail: end.needsPipefail,
          cause,
          remedy: "add '|| true' after the assignment",
        },
      ];
    }
    case "test": {
      const end = lastToFail(graph, note.negated ? (stepAt(site).next ?? index) : index);
      if (!end || (end.isReturned && body.function && !end.endsLoop)) return [];
      const callers = callGraphOf(project).callersOf(body);
      // A caller that tests it takes the status for an answer.
      if (end.isReturned && callers.some((caller) => stepAt(caller).tested)) return [];
      const sites = end.isReturned
        ? callers.filter(({ how }) => how !== "handed")
        : [{ body, index: end.index }];
      const cause = `this ends the shell when it is false${end.endsLoop ? " in the last round" : ""}, since nothing follows to replace its status`;
      return sites.map((site) => ({ site, needsPipefail: end.needsPipefail, cause, remedy: "use 'if'" }));
    }
  }
}

/** `exit $?`, or `status=$?; exit "$status"`: to end at once comes to the same. */
function onlyPassesOn(graph: Graph, use: number): boolean {
  let index: number | undefined = use;
  for (let step; (step = graph[index ?? -1]); index = step.next) {
    if (step.effect === "return" || step.effect === "exit") return typeof step.status !== "number";
    const isSaving = step.effect === "builtin" && /^(=|local|declare)$/.test(step.name);
    if (!isSaving && !/^(use-status|read|write|declare)$/.test(step.effect)) return false;
    if ((step.next ?? 0) <= (index ?? 0)) return false;
  }
  return false;
}

const LOOK_AHEAD = 20;

/** Whether this is an assignment, and the next use of its variable asks whether that is empty. */
function isTestedForEmptiness(graph: Graph, index: number): boolean {
  const write = effectsOf(graph, index).findLast(({ effect }) => effect === "write");
  if (write?.effect !== "write") return false;
  const read = graph
    .slice(index, index + LOOK_AHEAD)
    .find((step) => "name" in step && step.name === write.name);
  if (read?.effect !== "read") return false;
  return (
    read.use === "emptiness" || (read.use === "guarded" && isTestStep(graph[commandAt(graph, read) ?? -1]))
  );
}
