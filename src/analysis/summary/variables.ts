import { stepsByVariable } from "../flow/variable-states.js";
import { addTo, memoize, memoizeWeakly, trimmed } from "../memo.js";
import type { FileFacts } from "../project/facts.js";
import type { Project } from "../project/project.js";
import { bodiesIn, type Body, bodyOf, type Site, stepAt } from "./bodies.js";
import { callGraphOf } from "./call-graph.js";

/** The names that a function declares local, anywhere in it. */
export const localsOf = memoizeWeakly((body: Body): ReadonlySet<string> => new Set(body.function?.locals));

function bodiesByName(file: FileFacts, namesOf: (body: Body) => Iterable<string>): Map<string, Body[]> {
  const found = new Map<string, Body[]>();
  for (const body of bodiesIn(file)) for (const name of namesOf(body)) addTo(found, name, body);
  return trimmed(found);
}

const ownersIn = memoizeWeakly((file: FileFacts) => bodiesByName(file, localsOf));

const bodiesSharing = memoizeWeakly((file: FileFacts) =>
  bodiesByName(file, (body) =>
    [...stepsByVariable(body.graph).keys()].filter((name) => !localsOf(body).has(name)),
  ),
);

/**
 * Bash's scope is dynamic: a name that a function does not declare local means its caller's variable. So an access
 * is passed up from callee to caller, until a function has a local of that name.
 */
export interface VariableSummaries {
  /** The steps that write a variable which is not their own function's local. */
  writesOf(name: string): readonly Site[];
  readsOf(name: string): readonly Site[];
  /** The functions that have a local of this name. */
  ownersOf(name: string): readonly Body[];
  /** The bodies that may write their caller's variable, themselves or through others, each with one step that does. A subshell stops a write. */
  writersOf(name: string): ReadonlyMap<Body, Site>;
  readersOf(name: string): ReadonlyMap<Body, Site>;
  /** The functions whose locals a function may see though they do not call it by name: wrappers, and those that run a computed name. */
  hiddenCallersOf(body: Body): readonly Body[];
  /** Whether a search that has reached this many functions may visit another. If not, say `TOO_MANY_CALLERS`. */
  maySearchOn(reached: number): boolean;
}

/**
 * A search up the call graph may visit this many functions, and past that draws on an allowance that all searches share.
 * Without a bound, a deep chain with a name at each link takes quadratic time.
 */
const CALLERS_PER_SEARCH = 200;
const SPARE_CALLERS = 200_000;

export const TOO_MANY_CALLERS =
  "Some variables in this file were not checked, since the project has too many callers to search for them.";

/** Each can be as large as the project, so only the latest are kept. */
const KEPT = 256;

export const variablesOf = memoizeWeakly((project: Project): VariableSummaries => {
  const { callersOf } = callGraphOf(project);
  const sitesOf = (effect: "read" | "write"): ((name: string) => Site[]) =>
    memoize((name: string) =>
      project
        .filesNaming(name)
        .flatMap((file) =>
          (bodiesSharing(file).get(name) ?? []).flatMap((body) =>
            (stepsByVariable(body.graph).get(name) ?? [])
              .filter((index) => body.graph[index]?.effect === effect)
              .map((index) => ({ body, index })),
          ),
        ),
    );
  const [readsOf, writesOf] = [sitesOf("read"), sitesOf("write")];

  const passedUp = (
    name: string,
    sites: readonly Site[],
    passes: (site: Site) => boolean,
  ): Map<Body, Site> => {
    const found = new Map<Body, Site>();
    for (const site of sites) if (passes(site) && !found.has(site.body)) found.set(site.body, site);
    for (const [body, origin] of found) {
      for (const caller of callersOf(body))
        if (passes(caller) && !found.has(caller.body) && !localsOf(caller.body).has(name))
          found.set(caller.body, origin);
    }
    return found;
  };
  const callersByName = memoize((name: string) => project.callersOf(name).map(bodyOf));
  let spare = SPARE_CALLERS;
  return {
    maySearchOn: (reached) => reached <= CALLERS_PER_SEARCH || spare-- > 0,
    writesOf,
    readsOf,
    ownersOf: memoize((name: string) =>
      project.filesWithLocal(name).flatMap((file) => ownersIn(file).get(name) ?? []),
    ),
    writersOf: memoize(
      (name: string) => passedUp(name, writesOf(name), (site) => stepAt(site).subshell === undefined),
      KEPT,
    ),
    readersOf: memoize((name: string) => passedUp(name, readsOf(name), () => true), KEPT),
    hiddenCallersOf: memoize((body: Body) => {
      const plain = new Set(callersOf(body).map((site) => site.body));
      return body.function ? callersByName(body.function.name).filter((caller) => !plain.has(caller)) : [];
    }),
  };
});
