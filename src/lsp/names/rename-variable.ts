import type { FileFacts } from "../../analysis/project/facts.js";
import { isStandardVariable } from "../../analysis/tree/variables/well-known.js";
import { type Scope, scopesOf } from "../../analysis/tree/variables/scopes.js";
import { builtinCall } from "../../analysis/tree/commands.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import type { Edit } from "../../source/edit.js";
import { contains } from "../../source/span.js";
import type { Node } from "../../syntax/nodes.js";
import { traverse } from "../../syntax/walk.js";
import { isLocal, subscriptNames, type VariableUse, variableUses } from "./variable-uses.js";
import { globalUses, localUses, sharersOf } from "./variables.js";
import type { View } from "./view.js";

type Outcome = Edit[] | { declined: string };

/** Edits that rename the variable at an offset; or why the text does not show all its uses. */
export function variableRenameEdits(view: View, name: string, offset: number, newName: string): Outcome {
  const locals = localUses(view, name, offset);
  const { linked, possible } = sharersOf(view, name);
  const uses = locals.length > 0 ? locals : globalUses(view, linked, name);
  const files = locals.length > 0 ? [view.facts] : linked;
  const declined =
    (isStandardVariable(name) ? "bash or the system gives that name its meaning" : undefined) ??
    (uses.some(isExported) ? "it is handed to other programs in the environment" : undefined) ??
    (locals.length > 0 ? whyNotLocal(view, locals, name) : whyNotGlobal(view, uses, possible, name)) ??
    files.map((file) => whyNotIn(view, file, uses, name)).find(Boolean) ??
    (isTaken(view, uses, newName) ? `'${newName}' is taken` : undefined);
  return declined ? { declined } : uses.map(({ path, start, end }) => ({ path, start, end, text: newName }));
}

function isExported({ node, write }: VariableUse): boolean {
  const isPrefix =
    node.type === "Assignment" && node.parent.words.length > 0 && node.parent.assignments.includes(node);
  return isPrefix || write?.declaration?.exported === true;
}

/** A local is also seen by every function that its own function calls. */
function whyNotLocal(view: View, uses: VariableUse[], name: string): string | undefined {
  const { project, facts } = view;
  const users = new Set([facts, ...project.filesAssigning(name), ...project.filesReading(name)]);
  const near = [...users].filter(
    (file) => file.role === "library" || project.mayLoadTogether(file.path, facts.path),
  );
  const callee = globalUses(view, near, name).find(({ scope }) => scope.function)?.scope.function;
  if (callee)
    return `${callee.name.text} uses a variable of that name without declaring it, and may mean this one`;
  // In `local x=$x`, the value is that of another variable.
  const [first] = uses;
  const isOuter = !first?.write?.declaration || !startsAfresh(first, uses);
  return isOuter ? "its function uses the name before it declares it" : undefined;
}

/** Whether the value may be there before the code sets it: it has a default, or is read first. */
function mayBeInherited(uses: VariableUse[]): boolean {
  const hasDefault = ({ node }: VariableUse): boolean =>
    node.type === "ParameterExpansion" && /^:?[-=?+]$/.test(node.operator ?? "");
  const atTop = uses.filter(({ scope }) => !scope.function);
  const isSetFirst = ({ path }: VariableUse): boolean =>
    startsAfresh(
      atTop.find((use) => use.path === path),
      uses,
    );
  const writes = uses.filter((use) => use.write);
  return (
    !writes.some((use) => startsAfresh(use, uses)) ||
    uses.some(hasDefault) ||
    !atTop.filter((use) => use.write).every(isSetFirst)
  );
}

/** Whether it sets the variable without reading it, unlike `x=$x:more` or `x+=more`. */
function startsAfresh(use: VariableUse | undefined, uses: VariableUse[]): boolean {
  const assignment = use?.write?.assignment;
  if (!assignment) return use?.write !== undefined;
  return (
    !assignment.append &&
    !uses.some((other) => other !== use && other.path === use.path && contains(assignment, other))
  );
}

function whyNotGlobal(
  view: View,
  uses: VariableUse[],
  possible: FileFacts[],
  name: string,
): string | undefined {
  const { project } = view;
  if (mayBeInherited(uses)) return "its value may come from the environment";
  if (possible[0])
    return `${possible[0].path} has that name too, and is not seen to be loaded with this file`;
  const owner = project
    .filesWithLocal(name)
    .find((file) => uses.some(({ path }) => project.mayLoadTogether(path, file.path)));
  if (owner && uses.some(({ scope }) => scope.function))
    return `a function in ${owner.path} has a local of that name, which this may mean`;
  return project.mayBeUsedUnseen(name) ? "code that was not read has that name" : undefined;
}

function whyNotIn(
  view: View,
  { path, partial }: FileFacts,
  uses: VariableUse[],
  name: string,
): string | undefined {
  if (partial) return `some of ${path} cannot be read`;
  const file = view.parsed(path);
  if (/^[^#\n]*\bset +(-[a-z]*a|-o +allexport)/m.test(file.text))
    return `${path} exports all its variables to the environment`;
  const [first] = uses;
  const scopes =
    first && isLocal(first) ? [first.scope] : scopesOf(file).filter(({ locals }) => !locals.has(name));
  const at = scopes.map((scope) => unclearUse(scope, file, name)).find((start) => start !== undefined);
  return at === undefined ? undefined : `${path}:${file.lines.lineAt(at)} may or may not mean the variable`;
}

/** A place where the name is text that may be taken for a variable, or where a variable's name is computed. */
function unclearUse(scope: Scope, file: ParsedFile, name: string): number | undefined {
  const certain = variableUses(file).filter((use) => use.name === name);
  const [asWord, asCode] = [
    new RegExp(`^["']?${name}(["']?$|\\[|\\+?=)`),
    new RegExp(`\\$\\{?[#!]?${name}\\b`),
  ];
  const isUnclear = (node: Node): boolean => {
    if (node.type === "Literal" || node.type === "SingleQuoted") return asCode.test(node.value);
    if (node.type === "ParameterExpansion")
      return node.prefix === "!" && !/^[@*]$/.test(node.subscript?.text ?? "");
    if (node.type === "SimpleCommand") return builtinCall(node)?.name === "eval";
    if (node.type !== "Word" || !asWord.test(node.text)) return false;
    const isCommand = node.parent.type === "SimpleCommand" && node.parent.words[0] === node;
    return !isCommand && !certain.some(({ start }) => start === node.start || start === node.start + 1);
  };
  let found = subscriptNames(scope).find((bare) => bare.name === name)?.start;
  traverse(scope.function?.body ?? file.script, (node) => {
    if (isUnclear(node)) found ??= node.start;
    return node.type !== "FunctionDefinition";
  });
  return found;
}

function isTaken(view: View, uses: VariableUse[], newName: string): boolean {
  const { project } = view;
  const scopes = new Set(uses.map(({ scope }) => scope));
  const isGlobal = project.filesAssigning(newName).length + project.filesReading(newName).length > 0;
  const isHidden = uses.some((use) => !isLocal(use)) && project.filesWithLocal(newName).length > 0;
  const isInScope = [...scopes].some(({ reads, locals }) => reads.has(newName) || locals.has(newName));
  return isStandardVariable(newName) || isGlobal || isHidden || isInScope;
}
