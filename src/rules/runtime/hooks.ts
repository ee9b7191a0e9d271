import { nearestName } from "../../analysis/intent/nearest.js";
import type { FileFacts, FunctionFact } from "../../analysis/project/facts.js";
import { functionAt } from "../../analysis/project/functions.js";
import type { Project } from "../../analysis/project/project.js";
import type { Reporter } from "../rule.js";

/** Reports a function that nothing refers to, and whose name is nearly that of a hook which is not defined. */
export function reportMisspeltHook(
  fn: FunctionFact,
  missingHooks: readonly string[],
  project: Project,
  report: Reporter,
): void {
  const hook = nearestName(fn.name, missingHooks, 2);
  if (hook && project.filesUsing(fn.name).length === 0)
    report(fn.nameSpan, `Nothing runs '${fn.name}'. Did you mean '${hook}'?`);
}

/** The functions that the file's top level defines only after it has called `runner`. */
export function definedAfter(runner: string, file: FileFacts): FunctionFact[] {
  const call = file.calls.findLast(({ name, kind }) => name === runner && kind === "command");
  if (!call || functionAt(file, call.start)) return [];
  return file.functions.filter(({ start, nested }) => start > call.start && !nested);
}
