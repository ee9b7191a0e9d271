import { memoizeWeakly } from "../memo.js";
import type { Project } from "./project.js";

/** The commands that the project makes with `alias` or `eval`. They can stand for any syntax, a declaration included. */
export const aliasesOf = memoizeWeakly(
  ({ files }: Project): ReadonlySet<string> =>
    new Set(files.flatMap(({ role, names }) => (role === "test" ? [] : names.created))),
);
