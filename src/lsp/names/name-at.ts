import { resolveRequirement } from "../../analysis/project/requirements.js";
import { requirementLists } from "../../analysis/usage/requires.js";
import { type Span, spanOf } from "../../source/span.js";
import { unreadableIn } from "./functions.js";
import { variableUses } from "./variable-uses.js";
import type { View } from "./view.js";

/** What the text at the cursor names. A `function` may turn out to be a program. */
export type Name = Span &
  ({ kind: "function" | "variable"; name: string } | { kind: "files"; paths: readonly string[] });

export function nameAt(view: View, offset: number): Name | undefined {
  const { project, facts } = view;
  const file = view.parsed(facts.path);
  const isHere = ({ start, end }: Span): boolean => start <= offset && offset <= end;

  const variable = variableUses(file).find(isHere);
  if (variable) return { kind: "variable", name: variable.name, ...spanOf(variable) };

  const defined = facts.functions.map(({ name, nameSpan }) => ({ name, ...nameSpan }));
  const fn = defined.find(isHere) ?? project.referencesIn(facts).find(isHere);
  const imported = project.resolvedImports(facts.path).find(({ fact }) => isHere(fact));
  if (imported)
    return { kind: "files", paths: [...imported.paths, ...imported.possible], ...spanOf(imported.fact) };
  if (fn) return { kind: "function", name: fn.name, ...spanOf(fn) };

  const required = requirementLists(file.script.comments, file.text).flat().find(isHere);
  if (!required) return wordAt(view, offset);
  const found = resolveRequirement(required.name, project, facts.path);
  return found.kind === "script"
    ? { kind: "files", paths: [found.path], ...spanOf(required) }
    : { kind: "function", name: required.name, ...spanOf(required) };
}

/** In half-typed code any word will do; in a comment or a string, one that cannot be prose. */
function wordAt(view: View, offset: number): Name | undefined {
  const from = view.text.slice(0, offset).lastIndexOf("\n") + 1;
  const [line = ""] = view.text.slice(from).split("\n", 1);
  const match = [...line.matchAll(/(\$\{?[#!]?)([A-Za-z_]\w*)|[\w@](?:[\w:.@+-]*\w)?/g)].find(
    ({ 0: word, index }) => from + index <= offset && offset <= from + index + word.length,
  );
  if (!match) return undefined;
  const [word, sigil = "", name = word] = match;
  const start = from + match.index + sigil.length;
  const span = { start, end: start + name.length };
  const isUnread = unreadableIn(view, view.facts).some(
    (unread) => unread.start <= offset && offset <= unread.end,
  );
  if (sigil) return isUnread ? { kind: "variable", name, ...span } : undefined;
  return isUnread || /::|_|[a-z][A-Z]/.test(name) ? { kind: "function", name, ...span } : undefined;
}
