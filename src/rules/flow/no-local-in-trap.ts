import type { Step, StepOf } from "../../analysis/flow/graph.js";
import { ownEndsOf, stepsFrom } from "../../analysis/flow/paths.js";
import { reversed } from "../../analysis/flow/successors.js";
import { stepsOn } from "../../analysis/flow/variable-states.js";
import { lazy, memoizeWeakly } from "../../analysis/memo.js";
import type { Project } from "../../analysis/project/project.js";
import { bodiesIn, type Body, type Site, stepAt } from "../../analysis/summary/bodies.js";
import { callGraphOf } from "../../analysis/summary/call-graph.js";
import { overCallGraph } from "../../analysis/summary/fixpoint.js";
import { outcomesOf } from "../../analysis/summary/outcomes.js";
import { localsOf, variablesOf } from "../../analysis/summary/variables.js";
import { defineRule } from "../rule.js";

export default defineRule({
  id: "no-local-in-trap",
  kind: "defect",
  summary: "An `EXIT` trap does not rely on a local that is gone when it fires.",
  description: `Bash expands a trap's text when the trap fires. By then the function that set it has returned, and its locals are
gone: the clean-up gets an empty name, or fails under \`set -u\`. This rule reports an \`EXIT\` trap whose text, or a function
that it runs, reads a local of the function that sets it.

It leaves alone a trap that is replaced or removed before the function returns or by its caller, a function that never returns, a trap
in a subshell that ends inside the function, and a name that is also a global or a caller's local.`,
  level: "warn",
  examples: {
    bad: [`db::load() {\n  local dump\n  dump=$(mktemp)\n  trap 'rm -f "$dump"' EXIT\n  cat >"$dump"\n}`],
    good: [
      `db::load() {\n  db_dump=$(mktemp)\n  trap 'rm -f "$db_dump"' EXIT\n  cat >"$db_dump"\n}`,
      `db::load() (\n  local dump\n  dump=$(mktemp)\n  trap 'rm -f "$dump"' EXIT\n  cat >"$dump"\n)`,
    ],
  },
  link({ file, project, report }) {
    for (const body of bodiesIn(file)) {
      if (!body.function?.locals.length) continue;
      const lasting = lazy(() => stepsThatLeaveTrapSet(body, project));
      body.graph.forEach((step, index) => {
        if (!isExitTrap(step) || step.resets || step.next === undefined || !lasting().has(step.next)) return;
        const name = localsReadBy({ body, index }, step, project).find(
          (local) => !outlives(local, body, project),
        );
        const [declaration] = name === undefined ? [] : stepsOn(body.graph, name, "declare");
        if (!declaration || isReplacedByCaller(body, project)) return;
        report(
          step,
          `This trap reads '${declaration.name}', a local that is gone once '${body.function?.name}' has returned. Keep the value in a global, or remove the trap before returning.`,
          {
            related: [
              {
                start: declaration.start,
                end: declaration.end,
                message: `${declaration.name} is declared local`,
              },
            ],
          },
        );
      });
    }
  },
});

function isExitTrap(step: Step | undefined): step is StepOf<"trap"> {
  return step?.effect === "trap" && step.signals.includes("EXIT") && step.subshell === undefined;
}

/** Whether a step sets or removes the `EXIT` trap, itself or in a callee. */
const changesTrap = memoizeWeakly((project: Project): ((site: Site) => boolean) => {
  const { targetsIn } = callGraphOf(project);
  const calledAt = ({ body, index }: Site): readonly Body[] =>
    body.graph[index]?.subshell === undefined ? (targetsIn(body).get(index)?.called ?? []) : [];
  const inputs = (body: Body): Body[] =>
    [...targetsIn(body).keys()].flatMap((index) => calledAt({ body, index }));
  const changes = overCallGraph<boolean>({
    inputs,
    least: false,
    evaluate: (body, valueOf) => body.graph.some(isExitTrap) || inputs(body).some(valueOf),
  });
  return (site) => isExitTrap(stepAt(site)) || calledAt(site).some(changes);
});

/** The steps from which the function can return without touching the trap again. */
function stepsThatLeaveTrapSet(body: Body, project: Project): Set<number> {
  const before = reversed(outcomesOf(project).successors(body));
  return stepsFrom(before, ownEndsOf(body.graph), (index) => changesTrap(project)({ body, index }));
}

function localsReadBy({ body }: Site, trap: StepOf<"trap">, project: Project): string[] {
  const { readersOf, readsOf } = variablesOf(project);
  const handlers =
    callGraphOf(project)
      .targetsIn(body)
      .get(trap.next ?? -1)?.handed ?? [];
  const locals = localsOf(body);
  const inText = trap.reads.filter((name) => locals.has(name));
  if (handlers.length === 0) return inText;
  const isRead = (name: string): boolean =>
    readsOf(name).length > 0 && handlers.some((handler) => readersOf(name).has(handler));
  return [...inText, ...[...locals].filter(isRead)];
}

/** Another variable of that name may be there when the trap fires. */
function outlives(name: string, body: Body, project: Project): boolean {
  return (
    variablesOf(project)
      .writesOf(name)
      .some((site) =>
        !site.body.function
          ? project.mayLoadTogether(site.body.file.path, body.file.path)
          : site.body.file === body.file,
      ) ||
    callGraphOf(project)
      .callersOf(body)
      .some((caller) => caller.body !== body && localsOf(caller.body).has(name))
  );
}

function isReplacedByCaller(body: Body, project: Project): boolean {
  const callers = callGraphOf(project).callersOf(body);
  const replaces = ({ body: { graph }, index }: Site): boolean => graph.findLastIndex(isExitTrap) > index;
  return callers.length > 0 && callers.every(replaces);
}
