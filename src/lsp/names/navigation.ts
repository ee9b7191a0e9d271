import type { Location } from "vscode-languageserver";
import type { Definition } from "../../analysis/project/facts.js";
import { definitionsOf, type Place, referencesTo } from "./functions.js";
import { nameAt } from "./name-at.js";
import { definitionsAmong, usesOf } from "./variables.js";
import type { View } from "./view.js";

function placeOf({ file, function: fn }: Definition): Place {
  return { path: file.path, ...fn.nameSpan };
}

export function definitionsAt(view: View, offset: number): Location[] {
  const found = nameAt(view, offset);
  if (!found) return [];
  const places: readonly Place[] =
    found.kind === "files"
      ? found.paths.map((path) => ({ path, start: 0, end: 0 }))
      : found.kind === "function"
        ? definitionsOf(view, found.name).map(placeOf)
        : definitionsAmong(usesOf(view, found.name, found.start), view.facts.path);
  return places.map(view.places.location);
}

export function referencesAt(view: View, offset: number, withDefinitions: boolean): Location[] {
  return placesUsing(view, offset, withDefinitions).map(view.places.location);
}

function placesUsing(view: View, offset: number, withDefinitions: boolean): readonly Place[] {
  const { project, facts } = view;
  const found = nameAt(view, offset);
  if (!found) return [];
  if (found.kind === "files") {
    return project.files.flatMap(({ path }) =>
      project
        .resolvedImports(path)
        .filter(({ paths }) => paths.some((target) => found.paths.includes(target)))
        .map(({ fact: { start, end } }) => ({ path, start, end })),
    );
  }
  if (found.kind === "variable") {
    const uses = usesOf(view, found.name, found.start);
    const leftOut = withDefinitions ? [] : definitionsAmong(uses, facts.path);
    return uses.filter((use) => !leftOut.includes(use));
  }
  const definitions = definitionsOf(view, found.name);
  return [
    ...(withDefinitions ? definitions.map(placeOf) : []),
    ...referencesTo(view, found.name, definitions),
  ];
}
