import type { FileFacts, FunctionFact } from "./facts.js";
import { isBundled } from "./imports/resolve.js";
import { memoizeWeakly } from "./memo.js";
import { hasName } from "./name-list.js";
import type { Project } from "./project.js";

/** What this many of a program's libraries do is the program's design, and no slip. */
export const HABIT = 3;

/** Fewer functions than this say nothing about what a project is for. */
const MIN_FUNCTIONS = 20;
/** A library for others leaves far more of its functions uncalled. */
const USED_SHARE = 0.8;
const SHOWS_USE = /(^|\/)(examples?|samples?|demos?)([-_./]|$)/i;

/** The scripts that load the file, or may, and that nothing but a test loads in its turn. */
export function programsLoading(path: string, project: Project): string[] {
  const isLoaded = (script: string): boolean =>
    [...project.loadersOf(script)].some((other) => other !== script && project.file(other)?.role !== "test");
  return [...project.loadersOf(path)].filter(
    (loader) => loader !== path && project.file(loader)?.role === "script" && !isLoaded(loader),
  );
}

/** The one program of the project that loads a library. One that an example loads is there for others, and has none. */
export function owningProgram(path: string, project: Project): string | undefined {
  const [program, other] = programsLoading(path, project);
  return program && !other && !SHOWS_USE.test(program) ? program : undefined;
}

/**
 * Whether the project's libraries are there for its own programs: it uses nearly all of their public functions
 * itself. This holds however they are loaded, and many programs have a loader of their own.
 */
export const isApplication = memoizeWeakly((project: Project): boolean => {
  const isOwn = ({ role, path }: FileFacts): boolean => role !== "test" && !SHOWS_USE.test(path);
  const files = project.files.filter((file) => isOwn(file) && !isBundled(file.path));
  const libraries = files.filter(({ role }) => role === "library");
  const offeredBy = ({ functions }: FileFacts): FunctionFact[] =>
    functions.filter((fn) => fn.public && !fn.nested);
  const offered = libraries.reduce((count, file) => count + offeredBy(file).length, 0);
  if (offered < MIN_FUNCTIONS || !files.some(({ role }) => role === "script")) return false;
  // Searching the project is slow: the function's own file is tried first, and the count ends once it is decided.
  const doubtful = libraries.flatMap((file) =>
    offeredBy(file).filter(({ name }) => !hasName(file.names.used, name)),
  );
  const needed = offered * USED_SHARE;
  let used = offered - doubtful.length;
  for (let left = doubtful.length; used < needed && used + left >= needed;)
    if (project.filesUsing(doubtful[--left]?.name ?? "").some(isOwn)) used++;
  return used >= needed;
});
