import { forkOf, readsStatusNext } from "../../analysis/flow/failures.js";
import type { Graph, Step, StepOf } from "../../analysis/flow/graph.js";
import { type Context, contextsOf, endsOnFailure } from "../../analysis/program/contexts.js";
import type { Project } from "../../analysis/project/project.js";
import { bodiesIn, type Site, stepAt } from "../../analysis/summary/bodies.js";
import { lastStatusAt } from "../../analysis/summary/last-status.js";
import { isOn } from "../../analysis/summary/options.js";
import { outcomesOf } from "../../analysis/summary/outcomes.js";
import { spanOf } from "../../source/span.js";
import { defineRule } from "../rule.js";

type Fork = StepOf<"fork">;

export default defineRule({
  id: "no-lost-exit",
  kind: "defect",
  summary: "An `exit` that is meant to end the script does not run in a subshell whose status nobody sees.",
  description: `Inside \`$(…)\`, \`<(…)\` or a pipeline, \`exit\` ends that subshell alone. Unless something then looks at its
status, the script carries on after its fatal error.

The rule reports \`exit\` with a failure, or a function that always exits so, whatever its name. The status is lost
in an argument, after \`local\`, and in \`<(…)\`. After \`x=$(…)\` or a pipeline it is lost if the next command runs
regardless, in a script that is known to be without \`set -e\`, or without \`pipefail\` where that counts.

Left alone: \`( … )\` and \`&\`, which are written to be a shell of their own; \`$(cd dir || exit 1; …)\`, which only
skips the rest; a subshell with an \`EXIT\` trap of its own; and a function that merely may exit.`,
  level: "warn",
  examples: {
    bad: [
      `db::die() {\n  echo "$1" >&2\n  exit 1\n}\ndb::show() {\n  local rows=$(cat "$1" || db::die "no table")\n  echo "$rows"\n}`,
    ],
    good: [
      `db::die() {\n  echo "$1" >&2\n  exit 1\n}\ndb::show() {\n  local rows\n  rows=$(cat "$1") || db::die "no table"\n  echo "$rows"\n}`,
    ],
  },
  link({ file, project, report }) {
    const { givesUpAt } = outcomesOf(project);
    for (const body of bodiesIn(file)) {
      const reported = new Set<number>();
      body.graph.forEach((step, index) => {
        if (step.subshell === undefined || (step.effect !== "exit" && step.effect !== "call")) return;
        const site = { body, index };
        if (reported.has(step.subshell) || !givesUpAt(site) || !isMeantForScript(site, project)) return;
        const fork = losingFork(site, project);
        if (!fork) return;
        reported.add(step.subshell);
        const name = step.effect === "call" ? step.name : "exit";
        const [place, remedy] =
          fork.kind === "substitution"
            ? ["substitution", "assign it on its own, as in 'name=$(…) || exit'"]
            : fork.kind === "process"
              ? ["process substitution", "take its output first, as in 'name=$(…) || exit'"]
              : [
                  "part of the pipeline",
                  fork.kind === "pipe"
                    ? "set pipefail and add '|| exit' after the pipeline"
                    : "add '|| exit' after the pipeline",
                ];
        report(spanOf(step), `'${name}' ends only this ${place}, and the script carries on; ${remedy}.`, {
          related: [{ ...spanOf(fork), message: "nothing sees the status of this subshell" }],
        });
      });
    }
  },
});

function isMeantForScript(site: Site, project: Project): boolean {
  const step = stepAt(site);
  const origins = lastStatusAt(site, project)?.origins;
  if (!origins) return false;
  const inside = origins.filter((origin) => origin.step.subshell === step.subshell);
  // `usage | less` and `$(usage)` are run for their output.
  if (inside.length === 0)
    return step.conditional === true && forkOf(site.body.graph, step)?.kind === "substitution";
  if (step.effect !== "exit") return true;
  // `command; exit $?` passes a status on, and is no answer to a failure.
  if (step.status === "last" && !inside.some(({ failed }) => failed && step.conditional)) return false;
  // In `$(cd dir || exit 1; pwd)` it is there to skip the rest. A piped loop is seldom known to be a subshell.
  const { graph } = site.body;
  if (inside.some((origin) => changesDirectory(origin.step))) return isPipedLoop(graph, step);
  for (
    let index = site.index + 1, later;
    (later = graph[index]) && index < (forkOf(graph, step)?.next ?? 0);
    index++
  ) {
    if (later.effect === "call" || later.effect === "builtin") return isPipedLoop(graph, step);
  }
  return true;
}

function changesDirectory(step: Step): boolean {
  return step.effect === "builtin" && /^(cd|pushd|popd)$/.test(step.name);
}

function hasExitTrap(graph: Graph, fork: Fork): boolean {
  return graph
    .slice(fork.inside, fork.next)
    .some((step) => step.effect === "trap" && step.signals.includes("EXIT") && forkOf(graph, step) === fork);
}

function isPipedLoop(graph: Graph, step: Step): boolean {
  const fork = forkOf(graph, step);
  // A subshell's steps close with its two ends.
  const last = graph[(fork?.next ?? 0) - 3];
  return fork?.kind.endsWith("pipe") === true && last?.effect === "status" && last.of === "loop";
}

/** The subshell at whose end the failure is dropped. */
function losingFork(site: Site, project: Project): Fork | undefined {
  const { body } = site;
  const { graph } = body;
  const inSome = (index: number, holds: (context: Context) => boolean): boolean =>
    contextsOf(project).contextsAt({ body, index }).some(holds);
  for (let fork = forkOf(graph, stepAt(site)); fork;) {
    if (fork.kind === "subshell" || fork.kind === "background" || hasExitTrap(graph, fork)) return undefined;
    const { seenAt } = fork;
    if (seenAt === undefined) return fork;
    const seer = graph[seenAt] as Step;
    const next = seer.fail ?? -1;
    if (readsStatusNext(graph, next) || graph[next]?.effect === "exit") return undefined;
    if (fork.kind === "pipe" && inSome(seenAt, ({ options }) => isOn(options, "pipefail") === false))
      return fork;
    if (seer.tested) return undefined;
    if (graph[next]?.effect === "end") fork = forkOf(graph, seer);
    else {
      const carriesOn = (context: Context): boolean =>
        isOn(context.options, "errexit") === false && !endsOnFailure(context);
      return inSome(seenAt, carriesOn) ? fork : undefined;
    }
  }
  return undefined;
}
