import type { FileFacts, FunctionFact } from "../../analysis/facts.js";
import { certainImports, loadOrder } from "../../analysis/imports/certain.js";
import { reachable } from "../../analysis/imports/graph.js";
import { isBundled } from "../../analysis/imports/resolve.js";
import { functionsByName } from "../../analysis/functions.js";
import { lazy, memoize, memoizeWeakly } from "../../analysis/memo.js";

import { nameMatcher } from "../../analysis/names.js";
import type { Project } from "../../analysis/project.js";
import { defineRule } from "../rule.js";

export default defineRule({
  id: "no-duplicate-function",
  summary: "A function is defined once.",
  description: `A second definition silently replaces the first. This rule reports a name defined twice in one file,
and a name defined differently in two files that one program always loads; there it reports the file that is
loaded last.

It leaves alone definitions in branches, in subshells or inside other functions, a function that is removed with
\`unset -f\` first, test doubles, and hooks: a file may load another and then replace one of its functions that libraries call.`,
  level: "error",
  options: {
    allow: { type: "strings", default: [], description: "Globs of functions that are meant to be replaced." },
  },
  examples: {
    bad: [
      "db::open() { echo old; }\ndb::open() { echo new; }",
      {
        code: `source "\${BASH_SOURCE[0]%/*}/log.sh"\ndie() { return 2; }`,
        files: { "lib/log.sh": "die() { exit 1; }\n" },
      },
    ],
    good: [
      `if [ "$OSTYPE" = linux-gnu ]; then\n  db::size() { stat -c %s "$1"; }\nelse\n  db::size() { stat -f %z "$1"; }\nfi`,
    ],
  },
  link({ file, project, options, report }) {
    const isAllowed = nameMatcher(options.allow);
    const isHook = nameMatcher(project.idioms.implicitFunctions);
    const earlierFiles = lazy(() => loadedEarlier(file, project));
    for (const [name, namesakes] of functionsByName(file)) {
      if (project.definitions(name).length < 2 || isAllowed(name)) continue;
      const [first, ...later] = namesakes.filter(isPlain);
      if (!first) continue;
      const isRemovedBefore = (fn: FunctionFact): boolean =>
        project
          .referencesIn(file)
          .some((use) => use.name === name && use.kind === "name" && use.start < fn.start && !use.caller);
      const isDouble = file.role === "test" || (file.imports.length > 0 && overrides(first, file, project));
      // A test file may replace its doubles as it goes, but a second test of one name hides the first.
      for (const fn of !isDouble || /(^|[.:_])test/i.test(name) ? later : []) {
        if (isRemovedBefore(fn)) continue;
        report(
          fn.nameSpan,
          `'${name}' is already defined on line ${first.line}, and this replaces it. Rename or remove one.`,
        );
      }
      if (isDouble || isHook(name) || project.definitions(name).length === namesakes.length) continue;
      for (const [other, program] of earlierFiles()) {
        const rival = functionsByName(other).get(name)?.findLast(isPlain);
        if (!rival || rival.digest === first.digest || isRemovedBefore(first)) continue;
        const loader = program === file.path ? "this file loads" : `${program} also loads`;
        report(
          first.nameSpan,
          `'${name}' is defined differently in ${other.path}, which ${loader}. Rename or remove one.`,
        );
        break;
      }
    }
  },
});

/** Whether the file loads another and then replaces a function of it which libraries call: a hook, or a double. */
function overrides({ name, start }: FunctionFact, file: FileFacts, project: Project): boolean {
  if (!file.imports.some((fact) => fact.start < start)) return false;
  const bases = [...project.loadedBy(file.path).paths]
    .flatMap((path) => (path === file.path || isBundled(path) ? [] : (project.file(path) ?? [])))
    .filter((base) => functionsByName(base).has(name));
  if (bases.length === 0) return false;
  const users = [...project.filesUsing(name), ...project.computedNames(name).flatMap(({ files }) => files)];
  return users.some((user) => bases.includes(user) || (user !== file && user.role === "library"));
}

function isPlain({ nested, conditional, copied }: FunctionFact): boolean {
  return !nested && !conditional && !copied;
}

/** The files that some program always loads before this one ends, each with that program's path. */
function loadedEarlier(file: FileFacts, project: Project): Map<FileFacts, string> {
  const earlier = new Map<FileFacts, string>();
  const loadersOf = (path: string): string[] =>
    certainImports(project)
      .loadersOf(path)
      .filter((loader) => project.file(loader)?.role !== "test");
  // The outermost programs load all that those inside them do.
  const programs = [...reachable([file.path], loadersOf)].filter(
    (path) => path === file.path || loadersOf(path).length === 0,
  );
  for (const program of programs) {
    const order = clashingFilesOf(project)(program);
    const at = order.indexOf(file);
    for (const [index, other] of order.entries()) {
      if ((index < at || isBundled(other.path)) && other !== file && !earlier.has(other))
        earlier.set(other, program);
    }
  }
  return earlier;
}

/** What a program always loads, in order, without the files whose functions all have names of their own. */
const clashingFilesOf = memoizeWeakly((project: Project) => {
  const mayClash = memoize(
    (file: FileFacts) =>
      file.role !== "test" && file.functions.some(({ name }) => project.definitions(name).length > 1),
  );
  return memoize((program: string) =>
    loadOrder([program], certainImports(project).targetsOf)
      .flatMap((path) => project.file(path) ?? [])
      .filter(mayClash),
  );
});
