import type { FileFacts } from "../project/facts.js";
import { isBundled } from "../project/imports/resolve.js";
import { memoizeWeakly } from "../memo.js";
import type { Project } from "../project/project.js";

/** What this many of a program's libraries do is the program's design, and no slip. */
export const MIN_LIBRARIES_FOR_CONVENTION = 3;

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
  const offered = files.flatMap(({ role, functions }) =>
    role === "library" ? functions.filter((fn) => fn.public && !fn.nested) : [],
  );
  if (offered.length < MIN_FUNCTIONS || !files.some(({ role }) => role === "script")) return false;
  const unused = new Set(offered.map(({ name }) => name));
  // A call from the runtime is a use too.
  for (const { names } of project.files.filter(isOwn)) names.used.forEach((name) => unused.delete(name));
  return offered.filter(({ name }) => !unused.has(name)).length >= offered.length * USED_SHARE;
});
