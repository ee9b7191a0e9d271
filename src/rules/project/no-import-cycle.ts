import { isUnguarded, loadOrder, unguardedImports } from "../../analysis/project/imports/certain.js";
import { reachable } from "../../analysis/project/imports/graph.js";
import { memoizeWeakly } from "../../analysis/memo.js";
import type { Project } from "../../analysis/project/project.js";
import { defineRule } from "../rule.js";

const files = { "lib/log.sh": `source "\${BASH_SOURCE[0]%/*}/db.sh"\n` };

export default defineRule({
  id: "no-import-cycle",
  kind: "defect",
  summary: "Files do not source each other without a load guard.",
  description: `Bash runs a file each time it is sourced, so files that source each other recurse until bash crashes.
One load guard anywhere in the cycle ends it.

A call of a loader function counts as the \`source\` in it. The rule leaves alone any other \`source\` in a function
or a branch, a loader that can skip a file, and a framework's import, which loads a file once.`,
  level: "warn",
  examples: {
    bad: [{ code: `source "\${BASH_SOURCE[0]%/*}/log.sh"`, files }],
    good: [
      {
        code: `[ -z "\${DB_LOADED-}" ] || return 0\nDB_LOADED=1\nsource "\${BASH_SOURCE[0]%/*}/log.sh"`,
        files,
      },
    ],
  },
  link({ file, project, report }) {
    for (const { fact, paths } of project.resolvedImports(file.path).filter(isUnguarded)) {
      const groups = cycleGroups(project);
      const target = paths.find((path) => groups.get(path) === groups.get(file.path));
      if (target === undefined) continue;
      const way =
        target === file.path
          ? "This file sources itself"
          : `${target} sources this file again, directly or not`;
      report(
        fact,
        `${way}, so loading never ends. Add a load guard, or move what is shared to a file of its own.`,
      );
    }
  },
});

/** Kosaraju's algorithm: files get the same group exactly when each leads to the other. */
const cycleGroups = memoizeWeakly((project: Project): Map<string, string> => {
  const { targetsOf, loadersOf } = unguardedImports(project);
  const groups = new Map<string, string>();
  const paths = project.files.map(({ path }) => path);
  for (const first of loadOrder(paths, targetsOf).reverse()) {
    if (groups.has(first)) continue;
    const members = reachable([first], (path) => loadersOf(path).filter((loader) => !groups.has(loader)));
    for (const member of members) groups.set(member, first);
  }
  return groups;
});
