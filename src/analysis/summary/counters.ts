import type { Step } from "../flow/graph.js";
import { solve } from "../flow/paths.js";
import type { Project } from "../project/project.js";
import { type Body, stepAt } from "./bodies.js";
import { outcomesOf } from "./outcomes.js";
import { localsOf, variablesOf } from "./variables.js";

export type MayBeZero = (name: string, command: number) => boolean;

/** Whether a counter can still have its first value of 0, or none, when a command changes it. */
export function zeroes(body: Body, project: Project): MayBeZero {
  const { graph } = body;
  const bits = new Map<string, bigint>();
  for (const step of graph)
    if (step.effect === "write" && step.how === "arithmetic" && !bits.has(step.name))
      bits.set(step.name, 1n << BigInt(bits.size));
  const isZero = (step: Step): boolean =>
    step.effect === "write" && (step.value === "0" || step.value === "");
  const startsAtZero = (name: string): boolean =>
    localsOf(body).has(name) ||
    variablesOf(project)
      .writesOf(name)
      .some((site) => site.body !== body && isZero(stepAt(site)));
  const first = [...bits].reduce((all, [name, bit]) => (startsAtZero(name) ? all | bit : all), 0n);
  const states = solve<bigint>(outcomesOf(project).successors(body), {
    starts: [[0, first]],
    join: (a, b) => a | b,
    after(state, index) {
      const step = graph[index] as Step;
      const bit = step.effect === "write" ? (bits.get(step.name) ?? 0n) : 0n;
      return bit === 0n ? state : isZero(step) ? state | bit : state & ~bit;
    },
  });
  // The command's own write is the step before it.
  return (name, command) => ((states[command - 1] ?? 0n) & (bits.get(name) ?? 0n)) !== 0n;
}
