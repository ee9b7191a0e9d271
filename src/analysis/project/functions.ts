import type { FileFacts, FunctionFact } from "./facts.js";
import { addTo, memoizeWeakly } from "../memo.js";

export const functionsByName = memoizeWeakly((file: FileFacts): ReadonlyMap<string, FunctionFact[]> => {
  const groups = new Map<string, FunctionFact[]>();
  for (const fn of file.functions) addTo(groups, fn.name, fn);
  return groups;
});

/** The innermost function around an offset. */
export function functionAt({ functions }: FileFacts, offset: number): FunctionFact | undefined {
  let low = 0;
  for (let high = functions.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((functions[middle]?.start ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  for (let fn = functions[--low]; fn; fn = functions[--low]) {
    if (offset < fn.end) return fn;
    if (!fn.nested) break;
  }
  return undefined;
}
