import type { Step } from "../flow/graph.js";
import { isOwnEnd, solve } from "../flow/paths.js";
import { memoize, memoizeWeakly } from "../memo.js";
import type { Project } from "../project/project.js";
import type { Body, Site } from "./bodies.js";
import { callGraphOf } from "./call-graph.js";
import { overCallGraph } from "./fixpoint.js";
import { outcomesOf } from "./outcomes.js";

export const OPTIONS = [
  "errexit",
  "nounset",
  "pipefail",
  "inherit_errexit",
  "allexport",
  "extglob",
  "lastpipe",
] as const;

export type Option = (typeof OPTIONS)[number];

/** What each option may be: on, off, or as it was when the body started. Three rows of flags, in one number. */
export type Options = number;

const ROW = OPTIONS.length;
const ALL = (1 << ROW) - 1;
const [MAY_BE_ON, MAY_BE_OFF, UNCHANGED] = [ALL, ALL << ROW, ALL << (2 * ROW)];

const flagOf = (name: string): number =>
  OPTIONS.includes(name as Option) ? 1 << OPTIONS.indexOf(name as Option) : 0;
const inEveryRow = (flags: number): number => flags | (flags << ROW) | (flags << (2 * ROW));

/** A new shell's, with these on. */
export function startingOptions(on: readonly string[]): Options {
  return on.reduce((options, name) => switched(options, name, true), MAY_BE_OFF);
}

export function switched(options: Options, name: string, on: boolean): Options {
  const flag = flagOf(name);
  return (options & ~inEveryRow(flag)) | (on ? flag : flag << ROW);
}

/** The options after `change` has been made to `before`. */
export function applied(before: Options, change: Options): Options {
  return (change & ~UNCHANGED) | (before & inEveryRow(change >> (2 * ROW)));
}

/** Undefined if it may be either, or depends on the caller. */
export function isOn(options: Options, name: Option): boolean | undefined {
  const flags = options & inEveryRow(flagOf(name));
  return flags === flagOf(name) ? true : flags === flagOf(name) << ROW ? false : undefined;
}

function savesOptions(step: Step): boolean {
  return step.effect === "builtin" && step.subshell !== undefined && /^(set|shopt)$/.test(step.name);
}

export function mayBeOn(options: Options, name: Option): boolean {
  return (options & flagOf(name)) !== 0;
}

export interface OptionSummaries {
  /** What the body has done to the options by this step, with all that it has called and loaded. Undefined if nothing gets there. */
  optionsAt(site: Site): Options | undefined;
}

export const optionsOf = memoizeWeakly((project: Project): OptionSummaries => {
  const { targetsIn } = callGraphOf(project);
  const { successors } = outcomesOf(project);

  function follow(body: Body, changeBy: (other: Body) => Options): (Options | undefined)[] {
    const { graph } = body;
    const targets = targetsIn(body);
    // What the body changes after it has saved the options, as with `saved=$(set +o)`.
    const savedAt = graph.findIndex(savesOptions);
    const restorable = (savedAt === -1 ? [] : graph.slice(savedAt)).reduce(
      (flags, step) => flags | (step.effect === "option" ? flagOf(step.name) : 0),
      0,
    );
    return solve<Options>(successors(body), {
      starts: [[0, UNCHANGED]],
      join: (a, b) => a | b,
      after(before, index) {
        const step = graph[index];
        if (step?.effect === "option") return switched(before, step.name, step.on);
        // A load guard's `return` is taken only once the rest of the file has run.
        if (step?.effect === "return" && !body.function && step.conditional) return undefined;
        if (step?.effect === "unknown" && step.touches === "options") return before | MAY_BE_ON | MAY_BE_OFF;
        // Saved options are put back by running them, as in `$saved` or `eval "$saved"`.
        const isComputed =
          step?.effect === "call" ? !step.name : step?.effect === "unknown" && step.touches === "anything";
        if (isComputed) return before | (restorable << (2 * ROW));
        const runs = targets.get(index);
        if (!runs) return before;
        const { called, loaded, mayLoad, loadsUnknown } = runs;
        let options =
          called.length > 0 ? called.reduce((all, one) => all | applied(before, changeBy(one)), 0) : before;
        for (const file of loaded) options = applied(options, changeBy(file));
        // What it runs never comes back.
        if (options === 0) return undefined;
        for (const file of mayLoad) options |= applied(options, changeBy(file));
        // An unknown file may well switch an option on; hardly any switches one off for its loader.
        return loadsUnknown ? options | MAY_BE_ON : options;
      },
    });
  }

  const changeBy = overCallGraph<Options>({
    inputs: (body) =>
      [...targetsIn(body).values()].flatMap(({ called, loaded, mayLoad }) => [
        ...called,
        ...loaded,
        ...mayLoad,
      ]),
    least: 0,
    evaluate(body, changeByInput) {
      if (body.graph.some((step) => step.effect === "declare" && step.name === "-")) return UNCHANGED;
      return follow(body, changeByInput).reduce<Options>(
        (all, options, index) => (isOwnEnd(body.graph[index]) ? all | (options ?? 0) : all),
        0,
      );
    },
  });
  const statesIn = memoize((body: Body) => follow(body, changeBy), 256);
  return { optionsAt: ({ body, index }) => statesIn(body)[index] };
});
