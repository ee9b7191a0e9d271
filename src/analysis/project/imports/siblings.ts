import { posix } from "node:path";
import { didYouMean, nearestName } from "../../intent/nearest.js";
import { isLocalFile, TEMPLATE_SUFFIXES } from "../../intent/paths.js";
import { addTo, memoizeWeakly } from "../../memo.js";
import type { Project } from "../project.js";
import type { ResolvedImport } from "./resolve.js";
import { UNKNOWN } from "./templates.js";

const FEWEST_SIBLINGS = 3;

/** The folder of an import as it is written, if the import has one target with a plain name. */
function writtenFolder({ fact: { command, targets } }: ResolvedImport): string | undefined {
  const [target = ""] = targets;
  const isPlain = /^\$.*\/[\w.+-]+$/.test(target) && !target.includes(UNKNOWN) && !/\$\{\d/.test(target);
  return command === "source" && targets.length === 1 && isPlain ? posix.dirname(target) : undefined;
}

/** For each folder as imports write it, such as `${APP_LIB}`, the files that they find in it. */
const filesByWrittenFolder = memoizeWeakly((project: Project) => {
  const groups = new Map<string, string[]>();
  for (const { path } of project.files) {
    for (const resolved of project.resolvedImports(path)) {
      const folder = writtenFolder(resolved);
      if (folder !== undefined) for (const found of resolved.paths) addTo(groups, folder, found);
    }
  }
  return new Map(Array.from(groups, ([folder, paths]) => [folder, [...new Set(paths)]]));
});

/**
 * Where `"$APP_LIB/db.sh"` would be, going by the other imports from `$APP_LIB`, if it is not there.
 * The folder is a guess, so this is no proof.
 */
export function absentBesideSiblings(
  resolved: ResolvedImport,
  project: Project,
): { path: string; message: string } | undefined {
  const { fact, open, possible, missing } = resolved;
  const written = open && possible.length + missing.length === 0 ? writtenFolder(resolved) : undefined;
  const siblings = (written !== undefined && filesByWrittenFolder(project).get(written)) || [];
  const [folder, ...others] = new Set(siblings.map((sibling) => posix.dirname(sibling)));
  if (folder === undefined || others.length > 0 || siblings.length < FEWEST_SIBLINGS) return undefined;
  const path = posix.join(folder, posix.basename(fact.targets[0] ?? ""));
  const spellings = [path, ...TEMPLATE_SUFFIXES.map((suffix) => `${path}.${suffix}`)];
  if (isLocalFile(path) || spellings.some((spelling) => project.host.kindOf(spelling))) return undefined;
  if (!siblings.some((sibling) => posix.extname(sibling) === posix.extname(path))) return undefined;
  const beside = project.files.flatMap((file) => (posix.dirname(file.path) === folder ? file.path : []));
  const message = `'${path}' does not exist, though the other files that are loaded from this folder do.`;
  return { path, message: message + didYouMean(nearestName(path, beside, 2)) };
}
