import { compareText } from "../../source/prose.js";
import { addTo, memoize, memoizeWeakly } from "../memo.js";
import type { FileFacts } from "../project/facts.js";
import { reachable } from "../project/imports/graph.js";
import type { Project } from "../project/project.js";
import { type Arrival, type EarlyCall, followProgram, type RefusedWrite } from "./follow.js";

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
  const isLoaded = (path: string): boolean =>
    project.importersOf(path).some((other) => other !== path && project.file(other)?.role !== "test");
  const entries = project.files.filter(
    ({ shebangOptions, role, path }) => shebangOptions && role !== "test" && !isLoaded(path),
  );
  const isEntry = new Set(entries);
  const earlyCalls = new Map<FileFacts, EarlyCall[]>();
  const refusedWrites = new Map<FileFacts, RefusedWrite[]>();
  let allowed = POOL;
  /** Gives whether it was cut short. */
  const follow = memoize((entry: FileFacts): boolean => {
    allowed += SHARE;
    const program = followProgram(entry, project, allowed);
    allowed = Math.max(0, allowed - program.work);
    for (const call of program.earlyCalls) addTo(earlyCalls, call.body.file, call);
    for (const write of program.refusedWrites) addTo(refusedWrites, write.body.file, write);
    return program.isCutShort;
  });

  // A script runs only what it loads, so a question about one file need not follow the others.
  const covered = new Set<string>();
  function followLoadersOf({ path }: FileFacts): void {
    const loaders = reachable([path], (next) => project.importersOf(next).filter((one) => !covered.has(one)));
    for (const loader of loaders) covered.add(loader);
    const isPreloaded = project.idioms.preloadedFiles.some((preloaded) => loaders.has(preloaded));
    for (const file of isPreloaded ? entries : [...loaders].sort().map((one) => project.file(one)))
      if (file && isEntry.has(file)) follow(file);
  }
  function foundIn<Found extends Arrival>(file: FileFacts, byFile: Map<FileFacts, Found[]>): Found[] {
    if (!covered.has(file.path)) followLoadersOf(file);
    return byFile.get(file)?.toSorted((a, b) => compareText(a.entry.path, b.entry.path)) ?? [];
  }
  return {
    earlyCallsIn: (file) => foundIn(file, earlyCalls),
    refusedWritesIn: (file) => foundIn(file, refusedWrites),
    isCutShort: (file) => isEntry.has(file) && follow(file),
  };
});
