import type { Step, StepOf } from "../flow/graph.js";
import { memoizeWeakly } from "../memo.js";
import type { Body } from "./bodies.js";
import { localsOf } from "./variables.js";

/** What a function's own steps say of its parameters. */
export interface Parameters {
  /** The reads, by their index, that `set -u` refuses without the argument, and that no test of the arguments avoids. Each has a higher number than the one before. */
  needed: { number: number; index: number }[];
  /** The numbers of those that it reads. */
  numbers: ReadonlySet<number>;
  /** The highest that it reads. Undefined if it may use any number of them. */
  highest: number | undefined;
  /** The index of the first step after which `$1` may not be the first argument. */
  renumberedAt: number;
}

function parameterNumber(name: string | undefined): number | undefined {
  return name !== undefined && /^\d+$/.test(name) ? Number(name) : undefined;
}

function mayRenumber(step: Step): boolean {
  if (step.effect === "unknown") return step.touches === "anything";
  return step.effect === "builtin" && /^(shift|source|\.)$/.test(step.name);
}

export const parametersOf = memoizeWeakly(({ graph }: Body): Parameters => {
  const needed: Parameters["needed"] = [];
  const numbers = new Set<number>();
  let highest = 0;
  let isOpen = false;
  let renumberedAt = Infinity;
  /** The lowest parameter whose absence the function may have dealt with. */
  let allowedFrom = Infinity;
  graph.forEach((step, index) => {
    const setsParameters =
      step.effect === "builtin" && step.name === "set" && graph[index - 1]?.effect !== "option";
    if (mayRenumber(step) || setsParameters) renumberedAt = Math.min(renumberedAt, index);
    if (step.effect === "builtin" && step.name === "getopts") isOpen = true;
    // One argument may say that the later ones are not needed.
    if (
      (step.effect === "return" || step.effect === "exit") &&
      (step.status === 0 || typeof step.status !== "number")
    )
      allowedFrom = Math.min(allowedFrom, highest > 0 || isOpen ? highest + 1 : Infinity);
    if (step.effect !== "read") return;
    if (/^([@*#]|BASH_ARG[CV])$/.test(step.name)) isOpen = true;
    if (step.name === "#") allowedFrom = 0;
    const number = parameterNumber(step.name);
    if (number === undefined) return;
    numbers.add(number);
    highest = Math.max(highest, number);
    if (step.use === "guarded" || step.use === "mention") allowedFrom = Math.min(allowedFrom, number);
    const isNeeded = !step.conditional && index < renumberedAt && number < allowedFrom;
    if (isNeeded && number > (needed.at(-1)?.number ?? 0)) needed.push({ number, index });
  });
  return { needed, numbers, highest: isOpen || renumberedAt < Infinity ? undefined : highest, renumberedAt };
});

export interface SharedParameter {
  number: number;
  first: StepOf<"write">;
  second: StepOf<"write">;
}

/** The locals that copy the same parameter. One that is changed later is a working copy, and does not count. */
export function boundTwice(body: Body): SharedParameter[] {
  const { renumberedAt } = parametersOf(body);
  const copies = body.graph.filter(
    (step, index): step is StepOf<"write"> =>
      step.effect === "write" &&
      parameterNumber(step.from) !== undefined &&
      !step.conditional &&
      index < renumberedAt,
  );
  if (new Set(copies.map(({ from }) => from)).size === copies.length) return [];
  const writes = new Map<string, number>();
  for (const step of body.graph) {
    // An attribute such as `-n` or `-l` makes another value of it.
    const changes = step.effect === "write" || (step.effect === "declare" && /[^rx]/.test(step.flags));
    if (changes) writes.set(step.name, (writes.get(step.name) ?? 0) + 1);
  }
  const firsts = new Map<number, StepOf<"write">>();
  return copies.flatMap((second) => {
    if (writes.get(second.name) !== 1 || !localsOf(body).has(second.name)) return [];
    const number = Number(second.from);
    const first = firsts.get(number);
    if (!first) firsts.set(number, second);
    return first ? { number, first, second } : [];
  });
}
