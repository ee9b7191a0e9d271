import { addTo, memoize, memoizeWeakly } from "../memo.js";
import type { FileFacts } from "../project/facts.js";
import type { Project } from "../project/project.js";
import { type EarlyCall, followProgram, type RefusedWrite } from "./follow.js";

/** What following the scripts shows, by the file that the step is in. */
export interface Programs {
  earlyCallsIn(file: FileFacts): readonly EarlyCall[];
  refusedWritesIn(file: FileFacts): readonly RefusedWrite[];
  /** Whether the file is a script that was not followed to its end. */
  isCutShort(file: FileFacts): boolean;
}

export const CUT_SHORT =
  "This script was not followed to its end, since the project's scripts together run too much code. It may call a function that it has not loaded, or assign a readonly variable.";

/** Scripts share libraries, so following them all can take scripts × libraries. Each brings a share of work, on top of a pool. */
const POOL = 2_000_000;
const SHARE = 500;

export const programsOf = memoizeWeakly((project: Project): Programs => {
  // A script that only tests load is still a program.
  const loaded = new Set(
    project.files
      .filter(({ role }) => role !== "test")
      .flatMap(({ path }) =>
        project
          .resolvedImports(path)
          .flatMap(({ paths, possible }) => [...paths, ...possible].filter((other) => other !== path)),
      ),
  );
  const entries = project.files.filter(
    ({ shebangOptions, role, path }) => shebangOptions && role !== "test" && !loaded.has(path),
  );
  const isEntry = new Set(entries);
  let allowed = POOL;
  const followed = memoize((entry: FileFacts) => {
    allowed += SHARE;
    const program = followProgram(entry, project, allowed);
    allowed = Math.max(0, allowed - program.work);
    const earlyCalls = new Map<FileFacts, EarlyCall[]>();
    const refusedWrites = new Map<FileFacts, RefusedWrite[]>();
    for (const call of program.earlyCalls) addTo(earlyCalls, call.body.file, call);
    for (const write of program.refusedWrites) addTo(refusedWrites, write.body.file, write);
    return { earlyCalls, refusedWrites, isCutShort: program.isCutShort };
  });
  // A script runs only what it loads, so a question about one file need not follow the others.
  const running = memoize((file: FileFacts) => {
    const loaders = project.loadersOf(file.path);
    if (project.idioms.preloadedFiles.some((path) => loaders.has(path))) return entries.map(followed);
    const files = [...loaders].sort().flatMap((path) => project.file(path) ?? []);
    return files.filter((loader) => isEntry.has(loader)).map(followed);
  }, 1);
  return {
    earlyCallsIn: (file) => running(file).flatMap(({ earlyCalls }) => earlyCalls.get(file) ?? []),
    refusedWritesIn: (file) => running(file).flatMap(({ refusedWrites }) => refusedWrites.get(file) ?? []),
    isCutShort: (file) => isEntry.has(file) && followed(file).isCutShort,
  };
});
