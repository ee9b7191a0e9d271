import { posix } from "node:path";
import { addTo, memoize, memoizeWeakly } from "./memo.js";
import type { Project } from "./project.js";

/** What this many of a program's libraries do is the program's design, and no slip. */
export const HABIT = 3;

const SHOWS_USE = /(^|\/)(examples?|samples?|demos?)([-_./]|$)/i;

/** The scripts that load the file, or may, and that nothing but a test loads in its turn. */
export function programsLoading(path: string, project: Project): string[] {
  const isLoaded = (script: string): boolean =>
    [...project.loadersOf(script)].some((other) => other !== script && project.file(other)?.role !== "test");
  return [...project.loadersOf(path)].filter(
    (loader) => loader !== path && project.file(loader)?.role === "script" && !isLoaded(loader),
  );
}

/** By folder, the files that load something by a name which only the run can tell. */
const openLoaders = memoizeWeakly((project: Project): Map<string, string[]> => {
  const byFolder = new Map<string, string[]>();
  for (const { path, role } of project.files) {
    if (role === "library" && project.resolvedImports(path).some(({ open }) => open))
      addTo(byFolder, posix.dirname(path), path);
  }
  return byFolder;
});

const owners = memoizeWeakly((project: Project) =>
  memoize((path: string): string | undefined => {
    let programs = programsLoading(path, project);
    if (programs.length === 0) {
      const beside = openLoaders(project).get(posix.dirname(path)) ?? [];
      programs = [...new Set(beside.flatMap((loader) => programsLoading(loader, project)))];
    }
    const [program, other] = programs;
    return program && !other && !SHOWS_USE.test(program) ? program : undefined;
  }),
);

/**
 * The one program of the project that loads a library, directly or through a loader in the library's folder.
 * A library that an example loads is there for others, and has none.
 */
export function owningProgram(path: string, project: Project): string | undefined {
  return owners(project)(path);
}
