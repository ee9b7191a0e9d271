import { compareText } from "../../source/prose.js";
import type { Graph, Step } from "../flow/graph.js";
import { addTo, memoize, memoizeWeakly } from "../memo.js";
import type { FileFacts } from "../project/facts.js";
import { reachable } from "../project/imports/graph.js";
import type { Project } from "../project/project.js";
import { type Body, type Site, stepAt, topLevelOf } from "../summary/bodies.js";
import { type Caller, callGraphOf } from "../summary/call-graph.js";
import { applied, isOn, type Options, optionsOf, startingOptions, switched } from "../summary/options.js";

/** One way in which a program comes to run some code. */
export interface Context {
  /** The script that starts the program. */
  entry: FileFacts;
  /** Ask `isOn` about them. */
  options: Options;
  /** It runs as a condition, here or in some caller, so bash ignores `set -e`. */
  tested: boolean;
}

export interface Contexts {
  /**
   * The distinct contexts in which the project's scripts reach a step through plain calls and imports, those by pattern too, each with
   * the first script that does. Empty for code that only a wrapper, a computed name or another project runs.
   */
  contextsAt(site: Site): Context[];
}

/** Whether a command that fails in this context ends its shell. */
export function endsOnFailure({ options, tested }: Context): boolean {
  return isOn(options, "errexit") === true && !tested;
}

/** A file with a shell's shebang that nothing loads. */
export function startsProgram(file: FileFacts, project: Project): boolean {
  return file.shebangOptions !== undefined && callGraphOf(project).callersOf(topLevelOf(file)).length === 0;
}

export const contextsOf = memoizeWeakly((project: Project): Contexts => {
  const { targetsIn, callersOf } = callGraphOf(project);
  const { optionsAt } = optionsOf(project);

  const inside = (site: Site, { entry, options: outer, tested }: Context): Context | undefined => {
    const change = optionsAt(site);
    if (change === undefined) return undefined;
    const step = stepAt(site);
    let options = applied(outer, change);
    if (isInSubstitution(step, site.body.graph) && isOn(options, "inherit_errexit") !== true)
      options = switched(options, "errexit", false);
    return { entry, options, tested: tested || step.tested === true };
  };

  const isEntry = memoize((file: FileFacts) => startsProgram(file, project));
  const solved = new Map<Body, Map<number, Context>>();

  /**
   * Solves a body, and those that lead to it and are not solved yet. A body is entered once for each distinct context,
   * however many programs share it, so this stays linear.
   */
  function solveUpTo(asked: Body): void {
    const fresh = reachable([asked], (body) =>
      waysInto(body).flatMap((caller) => (solved.has(caller.body) ? [] : caller.body)),
    );
    const starts: [Body, Context][] = [];
    const onward = new Map<Body, [Caller, Body][]>();
    const through = (caller: Caller, target: Body, outer: Context): [Body, Context][] => {
      const context = inside(caller, outer);
      return context && !isAnotherProgramsCopy(caller, target, context) ? [[target, context]] : [];
    };
    for (const body of fresh) {
      const { file } = body;
      if (!body.function && isEntry(file))
        starts.push([
          body,
          { entry: file, options: startingOptions(file.shebangOptions ?? []), tested: false },
        ]);
      for (const caller of waysInto(body)) {
        if (fresh.has(caller.body)) addTo(onward, caller.body, [caller, body]);
        else
          for (const outer of solved.get(caller.body)?.values() ?? [])
            starts.push(...through(caller, body, outer));
      }
    }
    for (const body of fresh) solved.set(body, new Map());
    // One script after another, so that the answer does not depend on what was asked before.
    for (const start of starts.sort(([, a], [, b]) => inTurn(a.entry, b.entry))) {
      const pending = [start];
      for (const [body, context] of pending) {
        const known = solved.get(body) as Map<number, Context>;
        const key = context.options * 2 + Number(context.tested);
        if (known.has(key)) continue;
        known.set(key, context);
        for (const [caller, target] of onward.get(body) ?? [])
          pending.push(...through(caller, target, context));
      }
    }
  }

  const waysInto = (body: Body): Caller[] => callersOf(body).filter(({ how }) => how !== "handed");

  /** Of several definitions, one in another script is that script's own. */
  const isAnotherProgramsCopy = ({ body, index }: Site, { file }: Body, { entry }: Context): boolean =>
    (targetsIn(body).get(index)?.called.length ?? 0) > 1 && file !== entry && isEntry(file);

  return {
    contextsAt(site) {
      if (!solved.has(site.body)) solveUpTo(site.body);
      return [...(solved.get(site.body)?.values() ?? [])].flatMap((outer) => inside(site, outer) ?? []);
    },
  };
});

/** Tests come last, so that a context is theirs only if no other script has it. */
function inTurn(a: FileFacts, b: FileFacts): number {
  return Number(a.role === "test") - Number(b.role === "test") || compareText(a.path, b.path);
}

function isInSubstitution({ subshell }: Step, graph: Graph): boolean {
  for (let fork = graph[subshell ?? -1]; fork; fork = graph[fork.subshell ?? -1])
    if (fork.effect === "fork" && fork.kind === "substitution") return true;
  return false;
}
