import type { Graph, Step } from "../flow/graph.js";
import { lazy, memoizeWeakly } from "../memo.js";
import type { FileFacts } from "../project/facts.js";
import type { Project } from "../project/project.js";
import { type Body, type Site, stepAt, topLevelOf } from "../summary/bodies.js";
import { callGraphOf } from "../summary/call-graph.js";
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
  const { targetsIn } = callGraphOf(project);
  const { optionsAt } = optionsOf(project);

  const inside = (site: Site, { entry, options: outer, tested }: Context): Context | [] => {
    const change = optionsAt(site);
    if (change === undefined) return [];
    const step = stepAt(site);
    let options = applied(outer, change);
    if (isInSubstitution(step, site.body.graph) && isOn(options, "inherit_errexit") !== true)
      options = switched(options, "errexit", false);
    return { entry, options, tested: tested || step.tested === true };
  };

  // A body is entered once for each distinct context, however many programs share it, so this stays linear.
  const onEntry = lazy(() => {
    const found = new Map<Body, Map<number, Context>>();
    const pending: [Body, Context][] = [];
    const enter = (body: Body, context: Context): void => {
      const known = found.get(body) ?? new Map<number, Context>();
      const key = context.options * 2 + Number(context.tested);
      if (known.has(key)) return;
      found.set(body, known.set(key, context));
      pending.push([body, context]);
    };
    const entries = project.files.filter((file) => startsProgram(file, project));
    // Of several definitions, one in another script is that script's own copy.
    const scripts = new Set(entries);
    const isAnotherProgram = (file: FileFacts, { entry }: Context): boolean =>
      file !== entry && scripts.has(file);
    // Tests come last, so that a context is theirs only if no other script has it.
    for (const areTests of [false, true]) {
      for (const entry of entries.filter(({ role }) => (role === "test") === areTests))
        enter(topLevelOf(entry), {
          entry,
          options: startingOptions(entry.shebangOptions ?? []),
          tested: false,
        });
      for (const [body, outer] of pending) {
        for (const [index, { called, loaded, mayLoad }] of targetsIn(body))
          for (const context of [inside({ body, index }, outer)].flat())
            for (const target of [...called, ...loaded, ...mayLoad])
              if (called.length < 2 || !isAnotherProgram(target.file, context)) enter(target, context);
      }
      pending.length = 0;
    }
    return found;
  });

  return {
    contextsAt: (site) =>
      [...(onEntry().get(site.body)?.values() ?? [])].flatMap((outer) => inside(site, outer)),
  };
});

function isInSubstitution({ subshell }: Step, graph: Graph): boolean {
  for (let fork = graph[subshell ?? -1]; fork; fork = graph[fork.subshell ?? -1])
    if (fork.effect === "fork" && fork.kind === "substitution") return true;
  return false;
}
