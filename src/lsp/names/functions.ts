// Functions as the index has them, and also in half-typed code, which it could not read.

import { collectFacts } from "../../analysis/project/collect-facts.js";
import type { Definition, FileFacts, FunctionFact } from "../../analysis/project/facts.js";
import type { Span } from "../../source/span.js";
import type { View } from "./view.js";

export interface Place extends Span {
  path: string;
}

/** A definition's first line, after its comment. */
const HEADER = /^((?:[ \t]*#.*\n)*[ \t]*)(?:(function[ \t]+)([^\s(){}]+)|([^\s(){}=#"'$]+)(?=[ \t]*\(\)))/gm;

export function unreadableIn(view: View, { path, partial }: FileFacts): readonly Span[] {
  return partial
    ? (view.indexed.analysis.files.get(path)?.result ?? view.parsed(path).script).unreadable
    : [];
}

function textOf(view: View, { path }: FileFacts): string {
  return path === view.facts.path ? view.text : view.indexed.layout.fileAt(path).source.text;
}

/** Of a function that cannot be read, only the name and the comment are known. */
function unreadableFunctions(view: View, file: FileFacts): FunctionFact[] {
  const spans = unreadableIn(view, file);
  if (spans.length === 0) return [];
  return [...textOf(view, file).matchAll(HEADER)].flatMap((match) => {
    const [, lead = "", keyword = "", afterKeyword, name = afterKeyword ?? ""] = match;
    const start = match.index + lead.length + keyword.length;
    if (!spans.some((span) => span.start <= start && start < span.end)) return [];
    const [fn] = collectFacts(view.parse(file.path, `${lead}${name}() { :; }`)).functions;
    const nameSpan = { start, end: start + name.length };
    return fn ? { ...fn, ...nameSpan, nameSpan } : [];
  });
}

export function functionsIn(view: View, file: FileFacts): FunctionFact[] {
  return [...file.functions, ...unreadableFunctions(view, file)].sort((a, b) => a.start - b.start);
}

/** What the name can mean in the document; else any function of that name. */
export function definitionsOf(view: View, name: string): readonly Definition[] {
  const { project, facts } = view;
  const among = (file: FileFacts): Definition[] =>
    functionsIn(view, file).flatMap((fn) => (fn.name === name ? { file, function: fn } : []));
  const own = among(facts);
  if (own.length > 0) return own;
  const resolved = project.resolve(name, facts);
  if (resolved.length > 0) return resolved;
  const hidden = project.files
    .filter((file) => file.partial && textOf(view, file).includes(name))
    .flatMap(among);
  // A script's function is not at hand in another script, where the name may well mean a program.
  return hidden.length > 0 || facts.role !== "library" ? hidden : project.definitions(name);
}

/** The calls, handlers and `Requires:` tokens that can mean one of these definitions. */
export function referencesTo(view: View, name: string, definitions: readonly Definition[]): Place[] {
  const { project, facts } = view;
  const homes = new Set(definitions.map(({ file }) => file.path));
  const files = new Set([
    facts,
    ...project.filesUsing(name),
    ...project.files.filter((file) => file.partial || file.required.includes(name) || homes.has(file.path)),
  ]);
  const word = new RegExp(`(?<![\\w:.$-])${name.replace(/\W/g, "\\$&")}(?![\\w:.=-]|[ \\t]*\\(\\))`, "g");
  return [...files].flatMap((file) => {
    const meant = project.resolve(name, file);
    const isSame =
      meant.length > 0
        ? meant.some((definition) => homes.has(definition.file.path))
        : file.role === "library" || project.definitions(name).length === 0;
    if (!isSame && file !== facts) return [];
    const starts = [
      ...project.referencesAround(name, file).flatMap((use) => (use.name === name ? use.start : [])),
      ...file.functions
        .flatMap(({ usage }) => usage?.requires ?? [])
        .flatMap((use) => (use.name === name ? use.start : [])),
      ...unreadableIn(view, file).flatMap(({ start, end }) =>
        Array.from(textOf(view, file).slice(start, end).matchAll(word), ({ index }) => start + index),
      ),
    ];
    return [...new Set(starts)]
      .sort((a, b) => a - b)
      .map((start) => ({ path: file.path, start, end: start + name.length }));
  });
}
