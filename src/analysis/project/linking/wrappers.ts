import { ASSIGNS, READS, RUNS } from "../calls/calls.js";
import type { ArgumentRole } from "../idioms.js";
import { lazy, memoize } from "../../memo.js";
import { nameMatcher } from "../../intent/names.js";
import { positionsFor } from "../calls/arguments.js";
import type { Definition } from "../facts.js";
import type { ProjectInput } from "../input.js";

/** An argument that a function treats in some way, itself or through the functions that it calls. */
export interface ArgumentUse {
  position: number;
  /** For an argument that is run: the later arguments become its own. */
  rest: boolean;
}

export type ArgumentUses = (command: string) => readonly ArgumentUse[];

const NO_USES: readonly ArgumentUse[] = [];

const LONGEST_CHAIN = 64;
/** Keeps a tangle of functions that all call each other from taking exponential time. */
const MOST_STEPS = 2000;

/** Which arguments each command runs, and which name a variable that it changes or reads. */
export function argumentUses(
  { idioms, files }: Pick<ProjectInput, "idioms" | "files">,
  definitions: (name: string) => readonly Definition[],
): Record<"runs" | "changes" | "reads", ArgumentUses> {
  const withFlows = lazy(() => {
    const names = new Set<string>();
    files.forEach((file) => file.functions.forEach((fn) => fn.flows.length > 0 && names.add(fn.name)));
    return names;
  });
  function follow(sink: string, roles: readonly ArgumentRole[]): ArgumentUses {
    const known = new Map<string, ArgumentUse[]>();
    let budget = 0;

    // A cycle is cut where it closes, so results inside one are not kept: they would depend on who asked first.
    function usesOf(command: string, callers: string[]): { uses: ArgumentUse[]; cut: boolean } {
      const remembered = known.get(command);
      if (remembered) return { uses: remembered, cut: false };
      const uses = new Map(positionsFor(roles, command).map((position) => [position, false]));
      let cut = callers.includes(command) || callers.length > LONGEST_CHAIN || budget-- < 0;
      for (const definition of cut ? [] : definitions(command)) {
        for (const flow of definition.function.flows) {
          if (flow.command === sink) uses.set(flow.parameter, flow.rest || uses.get(flow.parameter) === true);
          if (
            flow.command === command ||
            definitions(flow.command).length + positionsFor(roles, flow.command).length === 0
          )
            continue;
          const inner = usesOf(flow.command, [...callers, command]);
          cut ||= inner.cut;
          for (const { position, rest } of inner.uses) {
            if (position !== flow.position && !(flow.rest && position > flow.position)) continue;
            const own = flow.parameter + position - flow.position;
            uses.set(own, (rest && flow.rest) || uses.get(own) === true);
          }
        }
      }
      const result = Array.from(uses, ([position, rest]) => ({ position, rest }));
      if (!cut) known.set(command, result);
      return { uses: result, cut };
    }

    const hasRole = nameMatcher(roles.map(({ command }) => command));
    const usesAtTop = memoize((command: string) => {
      budget = MOST_STEPS;
      return usesOf(command, []).uses;
    });
    return (command) => (withFlows().has(command) || hasRole(command) ? usesAtTop(command) : NO_USES);
  }
  return {
    runs: follow(RUNS, idioms.callbacks),
    changes: follow(ASSIGNS, idioms.mutators),
    reads: follow(READS, []),
  };
}
