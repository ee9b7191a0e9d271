import type { Span } from "../../source/span.js";
import { contains } from "../../source/span.js";
import type { FileFacts, FunctionFact } from "./facts.js";
import { reachable } from "./imports/graph.js";
import { functionAt } from "./functions.js";
import { addTo, memoizeWeakly } from "../memo.js";
import { hasName } from "./name-sets.js";
import { nameMatcher } from "../intent/names.js";
import { isInNamespace } from "./namespaces.js";
import type { Project } from "./project.js";

interface ShellCheckFinding extends Span {
  code: number;
  message: string;
}

/** Whether the rest of the project shows that a finding, made by looking at one file, is wrong. */
export function isDisproved(finding: ShellCheckFinding, file: FileFacts, project: Project): boolean {
  const variable = /^\w+/.exec(finding.message)?.[0] ?? "";
  switch (finding.code) {
    case 1090:
    case 1091:
      return true;
    case 2034:
      return isRead(variable, functionAt(file, finding.start), file, project);
    case 2154:
      return isAssigned(variable, file, project);
    case 2317:
    case 2329:
      return isReached(finding, file, project);
    default:
      return false;
  }
}

function isRead(
  variable: string,
  owner: FunctionFact | undefined,
  file: FileFacts,
  project: Project,
): boolean {
  if (nameMatcher(project.idioms.implicitVariables)(variable)) return true;
  const isLocal = owner !== undefined && hasName(owner.locals, variable);
  const isLibraryGlobal = !isLocal && file.role === "library";
  if (isLibraryGlobal && isInNamespace(variable, file.path, { separator: "_", prefix: undefined }))
    return true;
  if (project.variablesChangedByName(file).has(variable) || project.variablesReadByName(file).has(variable))
    return true;
  return project.filesReading(variable).some((reader) => {
    if (reader === file) return false;
    // A reader that also sets the variable may have one of its own; one that does not is waiting for this one.
    const setsItself = project.filesAssigning(variable).includes(reader);
    if (isLocal) return !setsItself && project.mayLoadTogether(reader.path, file.path);
    return !setsItself || mayShare(reader, file, project);
  });
}

function isAssigned(variable: string, file: FileFacts, project: Project): boolean {
  if (nameMatcher(project.idioms.providedVariables)(variable)) return true;
  if (project.filesAssigning(variable).some((setter) => mayShare(setter, file, project))) return true;
  return project.variablesChangedByName(file).has(variable);
}

/** Nothing need show who loads a library, so two libraries of one project count as loaded together. */
function mayShare(a: FileFacts, b: FileFacts, project: Project): boolean {
  return (a.role === "library" && b.role === "library") || project.mayLoadTogether(a.path, b.path);
}

function isReached(finding: Span, file: FileFacts, project: Project): boolean {
  const fn = functionAt(file, finding.start);
  if (!fn || file.deadCode?.some((span) => contains(span, { start: finding.start, end: finding.start })))
    return false;
  return !calledInPlainSight(file).has(fn.name) && project.isUsed({ file, function: fn });
}

/** ShellCheck sees these calls too, so what it finds unreachable in such a function has another cause. */
const calledInPlainSight = memoizeWeakly((file: FileFacts): Set<string> => {
  const callees = new Map<string | undefined, string[]>();
  for (const { name, kind, start } of file.calls) {
    if (kind === "command") addTo(callees, functionAt(file, start)?.name, name);
  }
  return reachable(callees.get(undefined) ?? [], (name) => callees.get(name) ?? []);
});
