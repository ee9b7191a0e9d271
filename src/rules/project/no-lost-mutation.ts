import type { StepOf } from "../../analysis/flow/graph.js";
import { commandAt, stepsFrom } from "../../analysis/flow/paths.js";
import { memoizeWeakly } from "../../analysis/memo.js";
import type { FileFacts } from "../../analysis/project/facts.js";
import type { Project } from "../../analysis/project/project.js";
import { bodiesIn, type Site, siteAt, stepAt } from "../../analysis/summary/bodies.js";
import { outcomesOf } from "../../analysis/summary/outcomes.js";
import { isVariableName } from "../../analysis/tree/variables/reads.js";
import { defineRule } from "../rule.js";

const PLACES: Partial<Record<StepOf<"fork">["kind"], string>> = {
  pipe: "a pipeline",
  "last-in-pipe": "a pipeline",
  background: "the background",
};

const pop = `# Remove the last item and print it.
# Argument: list - Array. Required. Changed in place.
db::pop() { eval "echo \\"\\\${$1[-1]}\\"; unset '$1[-1]'"; }
`;

export default defineRule({
  id: "no-lost-mutation",
  kind: "defect",
  summary: "A function that changes its caller's variable does not run in a subshell.",
  description: `\`$(…)\`, \`( … )\`, each part of a pipeline and a background job work on a copy of the shell's
variables, so a change made there is gone when they end.

A function counts as changing a variable when the comment for that argument says "Changed in place.", when its
framework says so, or when it assigns through the argument with a nameref, \`printf -v\`, \`read\` or \`eval\`,
or unsets one of its items.
Caches and other globals that a function happens to set do not count, and nor does a variable that the same
subshell goes on to use. A test may run such a function in a subshell to read its error message.`,
  level: "warn",
  examples: {
    bad: [`${pop}db::next() { job=$(db::pop queue); }`],
    good: [`${pop}db::next() { db::pop queue >"$1"; }`],
  },
  link({ file, project, text, report }) {
    const reported = new Set<number>();
    for (const reference of project.referencesIn(file)) {
      const changed = reference.args.length > 0 ? project.changedArguments(reference.name) : [];
      const site = changed.length > 0 ? siteAt(file, reference) : undefined;
      const fork = site && subshellAround(site);
      if (!fork || isEvaluated(fork, site)) continue;
      const command = stepAt(site);
      if (file.role === "test" && text().slice(command.start, command.end).includes("2>&1")) continue;
      for (const { name, start, position } of reference.args) {
        if (!changed.includes(position) || !isVariableName(name) || reported.has(start)) continue;
        if (isUsedLater(name, site, project)) continue;
        reported.add(start);
        const place = PLACES[fork.kind] ?? "a subshell";
        report(
          reference,
          `'${reference.name}' changes '${name}', but runs in ${place}, so the change is lost. Call it in the current shell.`,
        );
      }
    }
  },
});

const setsLastpipe = memoizeWeakly((file: FileFacts) =>
  bodiesIn(file).some(({ graph }) =>
    graph.some((step) => step.effect === "option" && step.name === "lastpipe"),
  ),
);

function subshellAround(site: Site): StepOf<"fork"> | undefined {
  const index = stepAt(site).subshell;
  const fork = site.body.graph[index ?? -1];
  if (index === undefined || fork?.effect !== "fork") return undefined;
  const isSameShell = fork.kind === "last-in-pipe" && setsLastpipe(site.body.file);
  return isSameShell ? subshellAround({ body: site.body, index }) : fork;
}

/** What the subshell prints is run, which is a way to carry its changes out. */
function isEvaluated(fork: StepOf<"fork">, { body: { graph } }: Site): boolean {
  const outer = graph[commandAt(graph, fork) ?? -1];
  return outer?.effect === "builtin" && ["eval", "source", "."].includes(outer.name);
}

/** The bare words that each command is given. */
const argumentsByStep = memoizeWeakly(
  (file: FileFacts) =>
    new Map(
      file.calls.flatMap(({ start, args }) => {
        const site = args.length > 0 ? siteAt(file, { start, end: start + 1 }) : undefined;
        return site ? [[stepAt(site), args] as const] : [];
      }),
    ),
);

/** Whether the same subshell can go on to use the variable, or to give its name to another command. */
function isUsedLater(name: string, { body, index }: Site, project: Project): boolean {
  const [, ...later] = stepsFrom(outcomesOf(project).successors(body), [index]);
  return later.some((at) => {
    const step = stepAt({ body, index: at });
    if (step.effect === "read") return step.name === name;
    return (
      step.effect === "unknown" ||
      argumentsByStep(body.file)
        .get(step)
        ?.some((arg) => arg.name === name)
    );
  });
}
