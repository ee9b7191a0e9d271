import {
  type DocumentSymbol,
  type SymbolInformation,
  SymbolKind,
  SymbolTag,
} from "vscode-languageserver/node";
import { memoize } from "../../analysis/memo.js";
import type { FunctionFact } from "../../analysis/project/facts.js";
import type { IndexedProject } from "../../runner/workspace/workspace.js";
import { compareText } from "../../source/prose.js";
import type { OpenFiles } from "../files/open-files.js";
import { Positions } from "../files/positions.js";
import { functionsIn } from "./functions.js";
import { isLocal, variableUses } from "./variable-uses.js";
import { definitionsAmong } from "./variables.js";
import type { View } from "./view.js";

const MOST_SYMBOLS = 500;

function tagsOf({ usage }: FunctionFact): SymbolTag[] {
  return usage?.deprecated === undefined ? [] : [SymbolTag.Deprecated];
}

/** The functions, with those inside them, and the globals that the file declares. */
export function documentSymbols(view: View): DocumentSymbol[] {
  const { facts, places } = view;
  const { positions } = places;
  const top: DocumentSymbol[] = [];
  const open: { end: number; children: DocumentSymbol[] }[] = [];
  for (const fn of functionsIn(view, facts)) {
    while ((open.at(-1)?.end ?? Infinity) <= fn.start) open.pop();
    const children: DocumentSymbol[] = [];
    (open.at(-1)?.children ?? top).push({
      name: fn.name,
      detail: fn.usage?.summary ?? "",
      kind: SymbolKind.Function,
      tags: tagsOf(fn),
      range: positions.range(fn),
      selectionRange: positions.range(fn.nameSpan),
      children,
    });
    open.push({ end: fn.end, children });
  }
  const writes = variableUses(view.parsed(facts.path)).filter((use) => use.write && !isLocal(use));
  for (const name of facts.variables.declared) {
    const [use] = definitionsAmong(
      writes.filter((write) => write.name === name),
      facts.path,
    );
    const range = use && positions.range(use);
    if (range) top.push({ name, kind: SymbolKind.Variable, range, selectionRange: range });
  }
  return top.sort((a, b) => a.range.start.line - b.range.start.line);
}

/** For a client that knows no hierarchy. */
export function flattened(symbols: readonly DocumentSymbol[], uri: string): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range } },
    ...flattened(children, uri),
  ]);
}

/** The functions whose names have the query's letters in order; those that have it whole come first. */
export function workspaceSymbols(
  projects: readonly IndexedProject[],
  query: string,
  files: OpenFiles,
): SymbolInformation[] {
  const wanted = query.toLowerCase().replace(/\s/g, "");
  const matches = (name: string): boolean => {
    let at = 0;
    return [...wanted].every((letter) => (at = name.indexOf(letter, at) + 1) > 0);
  };
  const byPath = new Map(
    projects.flatMap(({ analysis }) =>
      Array.from(analysis.files.values(), (one) => [one.file.absolutePath, one]),
    ),
  );
  const found = [...byPath.values()].flatMap(({ file, result }) =>
    result.facts.functions.flatMap((fn) => {
      const name = fn.name.toLowerCase();
      const rank = name === wanted ? 0 : name.includes(wanted) ? 1 : 2;
      return matches(name) ? { file, fn, rank } : [];
    }),
  );
  const positionsIn = memoize(({ source }: (typeof found)[number]["file"]) => new Positions(source));
  return found
    .sort((a, b) => a.rank - b.rank || compareText(a.fn.name, b.fn.name))
    .slice(0, MOST_SYMBOLS)
    .map(({ file, fn }) => ({
      name: fn.name,
      kind: SymbolKind.Function,
      tags: tagsOf(fn),
      containerName: file.path,
      location: { uri: files.uriOf(file.absolutePath), range: positionsIn(file).range(fn.nameSpan) },
    }));
}
