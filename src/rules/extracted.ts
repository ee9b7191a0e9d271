import type { FileFacts } from "../analysis/project/facts.js";
import type { Extension } from "../analysis/project/idioms.js";
import type { Project } from "../analysis/project/project.js";

/** What an extension found in one file. */
export function extractedFrom<Data>(file: FileFacts, extension: Extension<Data>): Data | undefined {
  return file.extensions[extension.key] as Data | undefined;
}

/** The same for each file in which it found anything, by path. */
export function extractedIn<Data>(project: Project, extension: Extension<Data>): Map<string, Data> {
  const found = new Map<string, Data>();
  for (const file of project.files) {
    const data = extractedFrom(file, extension);
    if (data !== undefined) found.set(file.path, data);
  }
  return found;
}

/** Of several things with one name, those that a file means: its own, else the ones it loads, else all. */
export function nearestTo<Item extends { path: string }>(
  path: string,
  items: readonly Item[],
  project: Project,
): readonly Item[] {
  if (items.length < 2) return items;
  const own = items.filter((item) => item.path === path);
  if (own.length > 0) return own;
  const loaded = items.filter((item) => project.loadedBy(path).paths.has(item.path));
  return loaded.length > 0 ? loaded : items;
}
