import { posix } from "node:path";
import type { Host } from "../../../analysis/project/host.js";
import { compareText } from "../../../source/prose.js";
import { findVendored, foldersOf } from "../../discover/vendored.js";

/** A folder or file that the project's authors do not edit. */
export interface Foreign {
  path: string;
  reason: "vendored" | "another repository" | "generated";
}

const OUTPUT_FOLDER = /^(dist|generated)$/;
const GENERATED_NOTE =
  /^#.*(\bgenerated\b.*\bdo not (edit|modify)|\bdo not (edit|modify)\b.*\bgenerated\b|@generated\b)|^#\W*(this (file|script) (is|was|has been) )?(auto-?|automatically )generated\b|^#\W*this (file|script) (is|was|has been) generated\b/im;
const HEADER_LINES = 8;

/** What to ignore among the project's shell files: whole folders where that takes no other file with it. */
export function findForeign(files: readonly { path: string; text: string }[], host: Host): Foreign[] {
  const found = new Map<string, Foreign["reason"]>();
  const submodules = new Set(
    Array.from(host.readText(".gitmodules")?.matchAll(/^\s*path\s*=\s*(.*\S)/gm) ?? [], (match) => match[1]),
  );
  const vendored = new Set(
    findVendored(
      files.map(({ path }) => path),
      host,
    ),
  );
  const reasonFor = (folder: string): Foreign["reason"] | undefined => {
    if (submodules.has(folder) || host.kindOf(`${folder}/.git`)) return "another repository";
    if (vendored.has(folder)) return "vendored";
    return OUTPUT_FOLDER.test(posix.basename(folder)) ? "generated" : undefined;
  };

  const generated: string[] = [];
  const edited = new Set<string>();
  for (const { path, text } of files) {
    const folder = foldersOf(path).find(reasonFor);
    const reason = folder === undefined ? undefined : reasonFor(folder);
    if (folder && reason) found.set(folder, reason);
    else if (vendored.has(path)) found.set(path, "vendored");
    else if (GENERATED_NOTE.test(text.split("\n", HEADER_LINES).join("\n"))) generated.push(path);
    else for (const above of foldersOf(path)) edited.add(above);
  }
  for (const path of generated) {
    const folder = posix.dirname(path);
    const hasMany = generated.some((other) => other !== path && posix.dirname(other) === folder);
    found.set(hasMany && folder !== "." && !edited.has(folder) ? folder : path, "generated");
  }
  return Array.from(found, ([path, reason]) => ({ path, reason })).sort((a, b) =>
    compareText(a.path, b.path),
  );
}
