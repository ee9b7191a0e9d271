import { buildGraph, graphOf } from "../../../analysis/flow/build-graph.js";
import { assignsOrDeclares, type Graph } from "../../../analysis/flow/graph.js";
import { introductionOf, stepsByVariable } from "../../../analysis/flow/variable-states.js";
import { type Twin, twinFinder } from "../../../analysis/intent/variable-twins.js";
import { memoize } from "../../../analysis/memo.js";
import type { ParsedFile } from "../../../analysis/tree/file.js";
import { isVariableName } from "../../../analysis/tree/variables/reads.js";
import { scopesOf } from "../../../analysis/tree/variables/scopes.js";
import { isStandardVariable } from "../../../analysis/tree/variables/well-known.js";

/** A name that a function or top level only reads, or only writes, and that is spelt much like another. */
export interface Lookalike {
  /** Where the function starts; -1 for the top level. */
  start: number;
  name: string;
  isRead: boolean;
  /** The twins that the same body assigns or declares. */
  own: Twin[];
  /** Those of the top level, for a read in a function. */
  outer: Twin[];
}

/** A parameter, or a variable that bash or the system sets, is never at fault. */
export function isOwnVariable(name: string): boolean {
  return isVariableName(name) && !isStandardVariable(name);
}

export function lookalikesIn(file: ParsedFile): Lookalike[] {
  const twinsIn = memoize((graph: Graph) =>
    twinFinder(new Set(graph.filter(assignsOrDeclares).map(({ name }) => name))),
  );
  const topLevel = buildGraph(file.script, file.idioms);
  return scopesOf(file).flatMap((scope) => {
    const [fn, graph] = [scope.function, graphOf(scope, file)];
    return [...stepsByVariable(graph)].flatMap(([name, indexes]): Lookalike | [] => {
      const isRead = introductionOf(graph, name) === undefined;
      const isOnlyWritten = indexes.every((index) => graph[index]?.effect === "write");
      if (!(isRead || isOnlyWritten) || !isOwnVariable(name)) return [];
      const looksOutside = fn && isRead && introductionOf(topLevel, name) === undefined;
      const [own, outer] = [twinsIn(graph)(name), looksOutside ? twinsIn(topLevel)(name) : []];
      return own.length + outer.length > 0 ? { start: fn?.start ?? -1, name, isRead, own, outer } : [];
    });
  });
}
